wiad_add_tests(service_tests
    SOURCES client_faults.cpp configuration.cpp connections.cpp driver_faults.cpp during_transfer.cpp events.cpp
        limits.cpp protocol.cpp raw_client.cpp workload.cpp
    LIBRARIES wia_installer scripted_driver)
add_dependencies(service_tests wia samples guide unruly)
