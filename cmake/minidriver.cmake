# wia_add_minidriver(<name> SOURCES <file>... [INF <file>] [DESTINATION <folder>])
#
# Makes the target <name>, which builds <name>.so in DESTINATION, by default the current build folder. The INF is copied
# beside it.
function(wia_add_minidriver name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "INF;DESTINATION" "SOURCES")
    if(arg_UNPARSED_ARGUMENTS OR NOT arg_SOURCES)
        message(FATAL_ERROR "usage: wia_add_minidriver(<name> SOURCES <file>... [INF <file>] [DESTINATION <folder>])")
    endif()
    if(NOT arg_DESTINATION)
        set(arg_DESTINATION .)
    endif()
    cmake_path(ABSOLUTE_PATH arg_DESTINATION BASE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} NORMALIZE)

    add_library(${name} MODULE ${arg_SOURCES})
    target_link_libraries(${name} PRIVATE wiad::abi)
    set_target_properties(${name} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${arg_DESTINATION})
    if(arg_INF)
        cmake_path(GET arg_INF FILENAME inf_name)
        configure_file(${arg_INF} ${arg_DESTINATION}/${inf_name} COPYONLY)
    endif()
endfunction()
