# USB's vocabulary, and the formats of USB/IP and of recordings.
add_library(wia_usb_wire STATIC wire/descriptors.cpp wire/recorder.cpp wire/usbip.cpp)
target_include_directories(wia_usb_wire PUBLIC wire)
target_link_libraries(wia_usb_wire PUBLIC wia_model)

# The driver's side, in each host.
add_library(wia_usb_port STATIC port/bus.cpp port/enumeration.cpp port/port.cpp port/usbscan_file.cpp)
target_include_directories(wia_usb_port PUBLIC port)
target_link_libraries(wia_usb_port PUBLIC wia_usb_wire wia_engine_calls)
set_target_properties(wia_usb_wire wia_usb_port PROPERTIES UNITY_BUILD ON)
if(WIN32)
    return()
endif()

# The device's side: a program that makes a capture, a server or a local device look like a simulator.
add_library(wia_usb_link STATIC
    link/capture_file.cpp link/device_server.cpp link/exchanges.cpp link/recorded_device.cpp
    link/recorded_transfers.cpp link/replay.cpp)
target_include_directories(wia_usb_link PUBLIC link)
target_link_libraries(wia_usb_link PUBLIC wia_usb_wire wia_protocol Threads::Threads)
add_executable(wia-usb link/local_device.cpp link/main.cpp link/remote_device.cpp)
target_link_libraries(wia-usb PRIVATE wia_usb_link)
set_target_properties(wia_usb_link wia-usb PROPERTIES UNITY_BUILD ON)
set_target_properties(wia-usb PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${WIAD_LIBRARY_FOLDER})

find_package(PkgConfig REQUIRED)
pkg_check_modules(libusb QUIET IMPORTED_TARGET libusb-1.0)
if(libusb_FOUND)
    target_compile_definitions(wia-usb PRIVATE WIAD_HAS_LIBUSB)
    target_link_libraries(wia-usb PRIVATE PkgConfig::libusb)
else()
    message(STATUS "libusb was not found, so this wiad will not reach local USB devices")
endif()

configure_file(wiad_usb.py ${WIAD_LIBRARY_FOLDER}/python/wiad_usb.py COPYONLY)
