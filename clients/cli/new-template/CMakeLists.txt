cmake_minimum_required(VERSION 3.22)
project(acme LANGUAGES CXX)

find_package(wiad 0.1 REQUIRED)

wia_add_minidriver(acme
    SOURCES src/driver.cpp src/hardware.cpp src/properties.cpp src/server.cpp src/transfer.cpp src/exports.def
    INF acme.inf)
target_compile_features(acme PRIVATE cxx_std_17)
target_compile_definitions(acme PRIVATE NOMINMAX)

# The check settings lie beside the driver.
configure_file(acme.check.json acme.check.json COPYONLY)
configure_file(original.png original.png COPYONLY)

enable_testing()
wia_add_conformance_test(acme)
