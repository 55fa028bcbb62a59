# The Windows build includes this folder too, and sets the variable itself.
if(NOT WIAD_TEST_DRIVERS_FOLDER)
    set(WIAD_TEST_DRIVERS_FOLDER ${PROJECT_BINARY_DIR}/tests/drivers)
endif()

wia_add_minidriver(guide SOURCES guide.cpp DESTINATION ${WIAD_TEST_DRIVERS_FOLDER})
wia_add_minidriver(awkward_micro SOURCES awkward_micro.c DESTINATION ${WIAD_TEST_DRIVERS_FOLDER})

wia_add_minidriver(broken_micro SOURCES broken_micro.cpp DESTINATION ${WIAD_TEST_DRIVERS_FOLDER})
wia_add_minidriver(partial_micro SOURCES broken_micro.cpp DESTINATION ${WIAD_TEST_DRIVERS_FOLDER})
target_compile_definitions(partial_micro PRIVATE WITHOUT_SET_PIXEL_WINDOW)
# Its bugs must survive the compiler.
target_compile_options(broken_micro PRIVATE -O0)
target_compile_options(partial_micro PRIVATE -O0)

add_library(scripted_driver STATIC scripted_driver.cpp)
target_include_directories(scripted_driver PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(scripted_driver PUBLIC wia_driver_base)

wia_add_minidriver(unruly SOURCES unruly.cpp DESTINATION ${WIAD_TEST_DRIVERS_FOLDER})
target_link_libraries(unruly PRIVATE scripted_driver)

wia_add_library(otterlow SOURCES helper.cpp helper.def DESTINATION ${WIAD_TEST_DRIVERS_FOLDER})
foreach(name courier helped_courier)
    wia_add_minidriver(${name} SOURCES courier.cpp DESTINATION ${WIAD_TEST_DRIVERS_FOLDER})
    target_link_libraries(${name} PRIVATE scripted_driver)
endforeach()
target_link_libraries(helped_courier PRIVATE otterlow)
target_compile_definitions(helped_courier PRIVATE WITH_HELPER)

if(NOT WIN32)
    wia_add_minidriver(unresolved SOURCES unresolved.cpp DESTINATION ${WIAD_TEST_DRIVERS_FOLDER})
endif()

add_library(abi_layout OBJECT abi_layout.c)
target_link_libraries(abi_layout PRIVATE wiad::abi)

add_subdirectory(../conformance/broken broken)
add_subdirectory(../usb/drivers usb)
