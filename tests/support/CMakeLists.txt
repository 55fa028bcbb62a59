add_library(wiad_test_support STATIC daemon.cpp files.cpp hosts.cpp main.cpp program.cpp transfers.cpp)
target_include_directories(wiad_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(wiad_test_support PRIVATE -O0)
target_compile_definitions(wiad_test_support PRIVATE
    WIAD_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}" WIAD_BUILD_FOLDER="${PROJECT_BINARY_DIR}")
target_link_libraries(wiad_test_support PUBLIC wia_imaging wia_protocol Catch2::Catch2 Threads::Threads)
set_target_properties(wiad_test_support PROPERTIES UNITY_BUILD ON)
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
