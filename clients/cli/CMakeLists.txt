find_package(CLI11 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libedit REQUIRED IMPORTED_TARGET libedit)

add_executable(wia
    check.cpp
    command_line.cpp
    commands.cpp
    device_commands.cpp
    invocation.cpp
    item_commands.cpp
    main.cpp
    new.cpp
    page_output.cpp
    page_review.cpp
    run.cpp
    scan.cpp
    shell.cpp
    standard_output.cpp
    terminal.cpp
    trace_file.cpp)
add_executable(wiad::wia ALIAS wia)
target_compile_definitions(wia PRIVATE WIAD_VERSION="${PROJECT_VERSION}")
target_link_libraries(wia PRIVATE wia_application wia_conformance wia_imaging wia_modules wia_protocol CLI11::CLI11 PkgConfig::libedit)
set_target_properties(wia PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
# It runs once, and CLI11 is slow to optimise. At -O0 its copies of std::string would replace the optimised ones.
set_source_files_properties(command_line.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O1)
add_dependencies(wia wiad)
