find_package(Boost 1.74 REQUIRED CONFIG)

add_library(wia_inspector STATIC
    actions.cpp board.cpp gallery.cpp http_server.cpp inspection.cpp inspector.cpp journal.cpp views.cpp)
target_include_directories(wia_inspector PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wia_inspector PRIVATE wia_conformance wia_protocol Boost::headers Threads::Threads)
# It waits for a person.
target_compile_options(wia_inspector PRIVATE -Og)
set_target_properties(wia_inspector PROPERTIES UNITY_BUILD ON)
set_source_files_properties(http_server.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
