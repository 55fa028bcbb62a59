find_package(CLI11 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libedit REQUIRED IMPORTED_TARGET libedit)
pkg_check_modules(libqpdf REQUIRED IMPORTED_TARGET libqpdf)

add_executable(wia
    check.cpp
    command_line.cpp
    commands.cpp
    device_commands.cpp
    inspect.cpp
    invocation.cpp
    item_commands.cpp
    main.cpp
    new.cpp
    page_output.cpp
    page_review.cpp
    pdf_document.cpp
    pdf_file.cpp
    run.cpp
    scan.cpp
    scan_notes.cpp
    scan_options.cpp
    shell.cpp
    standard_output.cpp
    terminal.cpp
    trace_file.cpp
    trace_printer.cpp)
add_executable(wiad::wia ALIAS wia)
target_compile_definitions(wia PRIVATE WIAD_VERSION="${PROJECT_VERSION}")
# Keeps qpdf 11 from warning of a class that is not used here.
target_compile_definitions(wia PRIVATE POINTERHOLDER_TRANSITION=4)
set_source_files_properties(pdf_file.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -std=c++17)
target_link_libraries(wia PRIVATE wia_application wia_conformance wia_imaging wia_inspector wia_modules wia_protocol
    CLI11::CLI11 PkgConfig::libedit PkgConfig::libqpdf)
set_target_properties(wia PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
# It runs once, and CLI11 is slow to optimise. At -O0 its copies of std::string would replace the optimised ones.
set_source_files_properties(command_line.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O1)
add_dependencies(wia wiad)

# The workflow of `wia new` pins these. Each build asks git for what is not given.
set(WIAD_SOURCE_URL "" CACHE STRING "Where others clone this wiad from")
set(WIAD_SOURCE_COMMIT "" CACHE STRING "The commit of this wiad")
set(origin ${PROJECT_BINARY_DIR}/share/wiad/origin)
add_custom_target(wiad-origin BYPRODUCTS ${origin} VERBATIM
    COMMAND ${CMAKE_COMMAND} -Dsource=${PROJECT_SOURCE_DIR} -Durl=${WIAD_SOURCE_URL} -Dcommit=${WIAD_SOURCE_COMMIT}
        -Dfile=${origin} -P ${PROJECT_SOURCE_DIR}/cmake/origin.cmake)
add_dependencies(wia wiad-origin)
