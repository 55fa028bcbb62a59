# find_package(wiad [COMPONENTS client imaging]) gives wia_add_minidriver(), wia_add_conformance_test() and:
#
#   wiad::abi      the headers that a driver compiles against, for Linux or for Windows
#   wiad::wia      the command
#   wiad::client   the client library, and
#   wiad::imaging  its image decoders and encoders: each if it is named as a component
if(CMAKE_VERSION VERSION_LESS 3.22)
    set(wiad_FOUND FALSE)
    set(wiad_NOT_FOUND_MESSAGE "wiad needs CMake 3.22 or newer")
    return()
endif()
cmake_policy(VERSION 3.22)

# Where /lib is a link to /usr/lib, this file may have been found through it.
file(REAL_PATH ${CMAKE_CURRENT_LIST_DIR} _wiad_prefix)
cmake_path(SET _wiad_prefix NORMALIZE ${_wiad_prefix}/../../..)

if(NOT TARGET wiad::abi)
    add_library(wiad::abi INTERFACE IMPORTED)
    target_include_directories(wiad::abi INTERFACE ${_wiad_prefix}share/wiad/minidriver-abi/include)
    if(NOT WIN32)
        target_include_directories(wiad::abi INTERFACE ${_wiad_prefix}share/wiad/minidriver-abi/posix)
    endif()
    add_executable(wiad::wia IMPORTED)
    set_target_properties(wiad::wia PROPERTIES IMPORTED_LOCATION ${_wiad_prefix}bin/wia)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/minidriver.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/conformance.cmake)
if(wiad_FIND_COMPONENTS AND NOT WIN32)
    include(${CMAKE_CURRENT_LIST_DIR}/wiad-client.cmake OPTIONAL)
endif()

foreach(_wiad_component IN LISTS wiad_FIND_COMPONENTS)
    if(TARGET wiad::${_wiad_component})
        set(wiad_${_wiad_component}_FOUND TRUE)
    elseif(wiad_FIND_REQUIRED_${_wiad_component})
        set(wiad_FOUND FALSE)
        string(CONCAT wiad_NOT_FOUND_MESSAGE "There is no component ${_wiad_component} here. An installed wiad has "
            "client and imaging, for Linux; imaging needs the development files of libpng, libjpeg and libtiff.")
    endif()
endforeach()
