# Reads driver files without loading them.
add_library(wia_modules STATIC pe_file.cpp)
if(NOT WIN32)
    target_sources(wia_modules PRIVATE elf_file.cpp)
endif()
target_include_directories(wia_modules PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wia_modules PUBLIC wia_model)
set_target_properties(wia_modules PROPERTIES UNITY_BUILD ON)
