# The engine in the test's own process, with no daemon, socket or JSON.
wiad_add_tests(engine_tests
    SOURCES bench.cpp image_helpers.cpp items.cpp properties.cpp service_role.cpp transfers.cpp utility_library.cpp
        validation.cpp win32_subset.cpp
    LIBRARIES wia_engine wia_win32 scripted_driver)
