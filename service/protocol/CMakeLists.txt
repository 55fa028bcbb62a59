# Values, names and records. It has no JSON, so the engine may use it.
add_library(wia_model STATIC error.cpp names.cpp symbol_tables.cpp text.cpp value.cpp)
target_include_directories(wia_model PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(wia_model PUBLIC cxx_std_20)
target_link_libraries(wia_model PUBLIC wia_abi)

add_library(wia_protocol STATIC messages.cpp shared_memory.cpp)
if(NOT WIN32)
    find_package(Boost 1.74 REQUIRED CONFIG)
    find_package(nlohmann_json 3.11 REQUIRED)
    target_sources(wia_protocol PRIVATE json_file.cpp locations.cpp process.cpp text_file.cpp unix_socket.cpp)
    # The JSON library is slow to compile, so its two users share one unit.
    set_target_properties(wia_protocol PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    set_source_files_properties(json_file.cpp messages.cpp PROPERTIES UNITY_GROUP json)
endif()
target_include_directories(wia_protocol PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_link_libraries(wia_protocol
    PUBLIC wia_model $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
    PRIVATE $<BUILD_INTERFACE:Boost::headers>)
