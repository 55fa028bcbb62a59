wiad_add_tests(client_tests SOURCES command_line.cpp images.cpp scan_output.cpp shell.cpp LIBRARIES scripted_driver)
add_dependencies(client_tests wia samples unruly unresolved walk_trees follow_events)
