set(sources exercise.cpp usbscan_calls.cpp)
if(WIN32)
    list(APPEND sources windows_calls.cpp winusb_calls.cpp)
endif()
wia_add_minidriver(usb_calls SOURCES ${sources} DESTINATION ${WIAD_TEST_DRIVERS_FOLDER})
target_link_libraries(usb_calls PRIVATE Threads::Threads "$<$<BOOL:${WIN32}>:-lwinusb;-lcfgmgr32;-lntdll>")
set_target_properties(usb_calls PROPERTIES UNITY_BUILD ON)

wia_add_minidriver(usb_micro SOURCES usb_micro.cpp DESTINATION ${WIAD_TEST_DRIVERS_FOLDER})
# Its bugs must survive the compiler.
target_compile_options(usb_micro PRIVATE -O0)
