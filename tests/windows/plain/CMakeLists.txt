# Not through wia_add_minidriver, which would bring in wiad's headers and import library.
add_library(plain_driver OBJECT plain.cpp)

function(add_plain name)
    add_library(${name} MODULE ${ARGN})
    target_link_libraries(${name} PRIVATE plain_driver -lwiaservc)
    target_link_options(${name} PRIVATE -static ${CMAKE_CURRENT_SOURCE_DIR}/plain.def)
    set_target_properties(${name} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${WIAD_TEST_DRIVERS_FOLDER})
endfunction()

add_plain(plain faults.cpp)
configure_file(plain.inf ${WIAD_TEST_DRIVERS_FOLDER}/plain.inf COPYONLY)

add_library(usbscan_helper SHARED usbscan_helper.cpp)
target_link_options(usbscan_helper PRIVATE -static)
set_target_properties(usbscan_helper PROPERTIES PREFIX "" RUNTIME_OUTPUT_DIRECTORY ${WIAD_TEST_DRIVERS_FOLDER})
add_plain(plain_usbscan through_usbscan.cpp)
target_link_libraries(plain_usbscan PRIVATE usbscan_helper)
add_plain(plain_winusb through_winusb.cpp)
target_link_libraries(plain_winusb PRIVATE -lwinusb -lsetupapi)
configure_file(plain_usb.inf ${WIAD_TEST_DRIVERS_FOLDER}/plain_usb.inf COPYONLY)

add_plain(plain_setupapi through_setupapi.cpp)
target_link_libraries(plain_setupapi PRIVATE -lsetupapi)
