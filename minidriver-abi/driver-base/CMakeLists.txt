# The C++ classes on which wiad's own drivers are built: the flatbed driver and the samples. It is not installed.
add_library(wia_driver_base STATIC
    band_pages.cpp com_server.cpp device_data.cpp event_line.cpp image.cpp item.cpp minidriver.cpp scan_source.cpp
    scanner_device.cpp stream_transfer.cpp text.cpp wia1_scanner.cpp)
target_include_directories(wia_driver_base PUBLIC ..)
target_link_libraries(wia_driver_base PUBLIC wiad::abi Threads::Threads)
set_target_properties(wia_driver_base PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
