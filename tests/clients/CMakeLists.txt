find_package(TIFF REQUIRED)
wiad_add_tests(client_tests SOURCES
    browser.cpp command_line.cpp habits.cpp images.cpp inspector.cpp pdf.cpp scan_output.cpp shell.cpp unusual_images.cpp
    LIBRARIES scripted_driver TIFF::TIFF)
add_dependencies(client_tests wia samples broken courier unruly unresolved walk_trees follow_events)
