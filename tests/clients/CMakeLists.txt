find_package(TIFF REQUIRED)
wiad_add_tests(client_tests SOURCES command_line.cpp images.cpp scan_output.cpp shell.cpp unusual_images.cpp
    LIBRARIES scripted_driver TIFF::TIFF)
add_dependencies(client_tests wia samples courier unruly unresolved walk_trees follow_events)
