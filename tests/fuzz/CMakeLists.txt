# scripts/sanitize builds this with Clang. Any other build compiles it too, for the warnings and the linter.
add_library(fuzz_targets OBJECT targets.cpp)
target_compile_options(fuzz_targets PRIVATE -O0)
target_include_directories(fuzz_targets PRIVATE ${PROJECT_SOURCE_DIR}/service/host)
target_link_libraries(fuzz_targets PUBLIC wia_engine_checking wia_imaging wia_installer wia_usb_link wia_usb_port
    scripted_driver)

if(WIAD_SANITIZE MATCHES fuzzer)
    add_executable(fuzzer ${PROJECT_SOURCE_DIR}/service/host/requests.cpp)
    target_link_libraries(fuzzer PRIVATE fuzz_targets wia_engine wia_win32)
    target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
