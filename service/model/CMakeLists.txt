# WIA's vocabulary. It does no I/O and has no JSON, so the engine may use it.
add_library(wia_model STATIC error.cpp installation.cpp names.cpp rules.cpp setbacks.cpp symbol_tables.cpp text.cpp value.cpp)
target_include_directories(wia_model PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_compile_features(wia_model PUBLIC cxx_std_20)
target_link_libraries(wia_model PUBLIC wia_abi)
