# What the programs need from Linux. Its objects go into the archive of wia_protocol, which is what clients link.
add_library(wia_system OBJECT json.cpp plain_json.cpp)
if(NOT WIN32)
    target_sources(wia_system PRIVATE json_file.cpp locations.cpp process.cpp text_file.cpp wine_command.cpp)
    # The JSON library is slow to compile, so its users share one unit.
    set_target_properties(wia_system PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    set_source_files_properties(json.cpp json_file.cpp plain_json.cpp PROPERTIES UNITY_GROUP json)
    set_source_files_properties(locations.cpp process.cpp text_file.cpp wine_command.cpp PROPERTIES UNITY_GROUP linux)
    find_package(nlohmann_json 3.11 REQUIRED)
endif()
target_include_directories(wia_system PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wia_system PUBLIC wia_model nlohmann_json::nlohmann_json)
