find_package(Catch2 REQUIRED)
include(Catch)

# wiad_add_tests(<name> SOURCES <file>... [LIBRARIES <target>...]) makes a test program and gives its cases to CTest.
function(wiad_add_tests name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
    add_executable(${name} ${arg_SOURCES})
    target_link_libraries(${name} PRIVATE wiad_test_support ${arg_LIBRARIES})
    # Tests spend their time waiting for other processes, and Catch2's macros take long to optimise or to parse twice.
    target_compile_options(${name} PRIVATE -O0)
    set_target_properties(${name} PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    catch_discover_tests(${name} PROPERTIES TIMEOUT 600)
endfunction()

add_subdirectory(support)
add_subdirectory(drivers)
add_subdirectory(engine)
add_subdirectory(service)
add_subdirectory(clients)
add_subdirectory(fuzz)
add_subdirectory(benchmarks)
add_subdirectory(windows)
add_subdirectory(samples)
add_subdirectory(usb)
add_subdirectory(conformance)
# These load or link the build's libraries into programs that have no sanitizer.
if(NOT WIAD_SANITIZE)
    add_subdirectory(product)
    add_subdirectory(sane)
endif()
