foreach(example walk_trees follow_events)
    add_executable(${example} ${example}.cpp)
    target_link_libraries(${example} PRIVATE wiad::client)
endforeach()
