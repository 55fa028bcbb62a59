add_library(wia_pictures STATIC
    pictures/diagnosis.cpp pictures/likeness.cpp pictures/original.cpp pictures/raster.cpp pictures/view.cpp)
target_include_directories(wia_pictures PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wia_pictures PUBLIC wia_imaging PRIVATE wia_protocol)
# It reads every pixel of every scan.
target_compile_options(wia_pictures PRIVATE -O3)
set_target_properties(wia_pictures PROPERTIES UNITY_BUILD ON)

add_library(wia_conformance STATIC
    baseline.cpp
    bench.cpp
    check.cpp
    documented_properties.cpp
    hardware_actions.cpp
    images.cpp
    promises.cpp
    scan.cpp
    snapshot.cpp
    studio.cpp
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
    scenarios/filters.cpp
    scenarios/formats.cpp
    scenarios/inf.cpp
    scenarios/lifecycle.cpp
    scenarios/micro.cpp
    scenarios/pictures.cpp
    scenarios/properties.cpp
    scenarios/readers.cpp
    scenarios/sizes.cpp
    scenarios/storage.cpp
    scenarios/transfers.cpp
    scenarios/tree.cpp
    scenarios/usb.cpp
    scenarios/validation.cpp
    scenarios/walk.cpp)
target_include_directories(wia_conformance PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wia_conformance PUBLIC wia_pictures PRIVATE wia_application wia_protocol Threads::Threads)
# It spends its time waiting for the driver, and optimising it fully takes three times as long.
target_compile_options(wia_conformance PRIVATE -Og)
set_target_properties(wia_conformance PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16)
set_source_files_properties(documented_properties.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
