# WIA's vocabulary. It does no I/O and has no JSON, so the engine may use it.
add_library(wia_model STATIC error.cpp installation.cpp names.cpp rules.cpp setbacks.cpp symbol_tables.cpp text.cpp value.cpp)
target_include_directories(wia_model PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_compile_features(wia_model PUBLIC cxx_std_20)
target_link_libraries(wia_model PUBLIC wia_abi)
set_target_properties(wia_model PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
