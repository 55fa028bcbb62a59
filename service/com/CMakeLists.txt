# COM's strings, memory and variants, for the engine and for the DLL of applications.
add_library(wia_com STATIC variant.cpp)
target_include_directories(wia_com PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wia_com PUBLIC wia_model)
