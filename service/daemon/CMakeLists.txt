find_package(Boost 1.74 REQUIRED CONFIG)
find_package(spdlog REQUIRED)
find_package(CLI11 REQUIRED)

add_executable(wiad
    client.cpp
    event_loop.cpp
    host_command.cpp
    host_process.cpp
    hosted_device.cpp
    line_channel.cpp
    link_process.cpp
    listener.cpp
    log.cpp
    main.cpp
    memory_file.cpp
    options.cpp
    sanitizers.cpp
    service.cpp
    source_lines.cpp
    usb_devices.cpp
    wine.cpp)
target_compile_definitions(wiad PRIVATE WIAD_VERSION="${PROJECT_VERSION}")
target_link_libraries(wiad PRIVATE
    wia_installer wia_modules wia_protocol Boost::headers spdlog::spdlog CLI11::CLI11 Threads::Threads)
set_target_properties(wiad PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(event_loop.cpp log.cpp options.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# It runs once, and CLI11 is slow to optimise. At -O0 its copies of std::string would replace the optimised ones.
set_source_files_properties(options.cpp PROPERTIES COMPILE_OPTIONS -O1)
add_dependencies(wiad wia-host wia-usb wia_flatbed)
