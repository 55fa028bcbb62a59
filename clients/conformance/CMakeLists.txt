add_library(wia_conformance STATIC
    baseline.cpp
    check.cpp
    documented_properties.cpp
    images.cpp
    scan.cpp
    snapshot.cpp
    subject.cpp
    survey.cpp
    trial.cpp
    verdict.cpp
    reports/html.cpp
    reports/json.cpp
    reports/junit.cpp
    reports/rule_reference.cpp
    reports/text.cpp
    scenarios/area.cpp
    scenarios/events.cpp
    scenarios/feeder.cpp
    scenarios/formats.cpp
    scenarios/lifecycle.cpp
    scenarios/properties.cpp
    scenarios/storage.cpp
    scenarios/transfers.cpp
    scenarios/tree.cpp
    scenarios/validation.cpp
    scenarios/walk.cpp)
target_include_directories(wia_conformance PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wia_conformance PUBLIC wia_imaging PRIVATE wia_protocol Threads::Threads)
# It spends its time waiting for the driver, and optimising it fully takes three times as long.
target_compile_options(wia_conformance PRIVATE -Og)
set_target_properties(wia_conformance PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16)
set_source_files_properties(documented_properties.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
