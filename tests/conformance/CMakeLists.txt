wiad_add_tests(conformance_tests SOURCES checker.cpp checking.cpp endings.cpp faults.cpp inf.cpp micro.cpp pictures.cpp rules.cpp
    ../usb/rules.cpp LIBRARIES wia_conformance)
add_dependencies(conformance_tests wia samples broken guide broken_micro partial_micro usb_micro)

# These tests are about an ordinary host.
if(NOT WIAD_SANITIZE AND CMAKE_C_COMPILER_ID STREQUAL GNU)
    wia_add_minidriver(sanitized SOURCES sanitized.c)
    target_link_libraries(sanitized PRIVATE sample_minimal)
    target_include_directories(sanitized PRIVATE ${PROJECT_SOURCE_DIR}/sample-drivers)
    target_compile_options(sanitized PRIVATE -O0 -g -fsanitize=address,undefined --coverage)
    target_link_options(sanitized PRIVATE -fsanitize=address,undefined --coverage)
    target_compile_definitions(conformance_tests PRIVATE WIAD_SANITIZED_DRIVER="$<TARGET_FILE:sanitized>")
    add_dependencies(conformance_tests sanitized)
endif()
