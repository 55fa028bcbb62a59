# wia_add_minidriver(<name> SOURCES <file>... [INF <file>] [DESTINATION <folder>])
#
# Makes the target <name>, which builds <name>.so, or <name>.dll under windows-toolchain.cmake, in DESTINATION: by
# default the current build folder. The INF is copied beside it. SOURCES may include .rc and .def files, which count for
# a DLL only.
include_guard(GLOBAL)
include(${CMAKE_CURRENT_LIST_DIR}/minidriver-windows.cmake)

function(wia_add_minidriver name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "INF;DESTINATION" "SOURCES")
    if(arg_UNPARSED_ARGUMENTS OR NOT arg_SOURCES)
        message(FATAL_ERROR "usage: wia_add_minidriver(<name> SOURCES <file>... [INF <file>] [DESTINATION <folder>])")
    endif()
    if(NOT arg_DESTINATION)
        set(arg_DESTINATION .)
    endif()
    cmake_path(ABSOLUTE_PATH arg_DESTINATION BASE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} NORMALIZE)

    set(code ${arg_SOURCES})
    list(FILTER code EXCLUDE REGEX "\\.([Rr][Cc]|[Dd][Ee][Ff])$")
    add_library(${name} MODULE ${code})
    target_link_libraries(${name} PRIVATE wiad::abi)
    set_target_properties(${name} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${arg_DESTINATION})
    if(WIN32)
        _wia_make_dll(${name} ${arg_SOURCES})
    endif()
    if(arg_INF)
        cmake_path(GET arg_INF FILENAME inf_name)
        configure_file(${arg_INF} ${arg_DESTINATION}/${inf_name} COPYONLY)
    endif()
endfunction()
