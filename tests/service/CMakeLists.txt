wiad_add_tests(service_tests SOURCES connections.cpp)
add_dependencies(service_tests wia guide)
