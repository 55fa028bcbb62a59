add_subdirectory(modules)
if(WIN32)
    return()
endif()

# What turns files into devices. It runs nothing, so tests and fuzzers link it too.
add_library(wia_installer STATIC
    configuration.cpp
    installer.cpp
    module_file.cpp
    usb_link.cpp
    files/host_paths.cpp
    files/package_file.cpp
    files/stage.cpp
    inf/inf_file.cpp
    inf/inf_models.cpp
    inf/inf_package.cpp
    inf/inf_registry.cpp
    inf/rules/com_classes.cpp
    inf/rules/copied_files.cpp
    inf/rules/device_rules.cpp
    inf/rules/file_rules.cpp
    inf/rules/inf_judge.cpp
    inf/rules/inf_review.cpp
    inf/rules/reference_rules.cpp
    inf/rules/registry_rules.cpp
    inf/rules/version_rules.cpp)
target_include_directories(wia_installer PUBLIC . files inf)
find_package(PkgConfig REQUIRED)
pkg_check_modules(mspack REQUIRED IMPORTED_TARGET libmspack)
target_link_libraries(wia_installer PUBLIC wia_protocol wia_usb_wire PRIVATE wia_modules PkgConfig::mspack)
set_target_properties(wia_installer PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 11)
