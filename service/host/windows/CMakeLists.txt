set(usb_sources usb/device_handle.cpp usb/discovery.cpp usb/file_hooks.cpp usb/winusb.cpp)
add_library(wiaservc SHARED ${portable_host_sources}
    backtrace.cpp crash_report.cpp function_names.cpp loading.cpp package_files.cpp platform.cpp redirect.cpp sockets.cpp
    ${usb_sources})
target_link_libraries(wiaservc PRIVATE wia_engine wia_modules wia_protocol wia_usb_port -lntdll)
add_executable(wia-host main.cpp)
target_link_libraries(wia-host PRIVATE wiaservc)
set_target_properties(wiaservc PROPERTIES PREFIX "" UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 9)
# Winsock's header must come before windows.h.
set_source_files_properties(sockets.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(wiaservc wia-host PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${WIAD_LIBRARY_FOLDER})
target_link_options(wiaservc PRIVATE -static)
target_link_options(wia-host PRIVATE -static)
configure_file(start-wine ${WIAD_LIBRARY_FOLDER}/start-wine COPYONLY)
