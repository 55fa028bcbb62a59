# The Windows host, and the samples and test drivers as DLLs, come from a second build of this project with MinGW-w64.
# That build is told where the first one keeps its files and finds its libraries.

# Cross-compiling must not see the rest of /usr/include.
function(_wiad_expose_headers target folder name)
    set(links ${PROJECT_BINARY_DIR}/headers)
    file(MAKE_DIRECTORY ${links})
    file(CREATE_LINK ${folder}/${name} ${links}/${name} SYMBOLIC)
    add_library(${target} INTERFACE IMPORTED)
    target_include_directories(${target} INTERFACE ${links})
endfunction()

if(WIN32)
    set(WIAD_LIBRARY_FOLDER ${WIAD_LINUX_BUILD}/lib/wiad/windows)
    set(WIAD_SAMPLES_FOLDER ${WIAD_LINUX_BUILD}/lib/wiad/samples-windows)
    set(WIAD_TEST_DRIVERS_FOLDER ${WIAD_LINUX_BUILD}/tests/drivers-windows)
    _wiad_expose_headers(Boost::headers ${WIAD_BOOST_HEADERS} boost)
    _wiad_expose_headers(nlohmann_json::nlohmann_json ${WIAD_JSON_HEADERS} nlohmann)
    return()
endif()

if(WIAD_WINDOWS)
    find_program(WIAD_MINGW_CXX NAMES x86_64-w64-mingw32-g++-posix x86_64-w64-mingw32-g++)
    if(NOT WIAD_MINGW_CXX)
        message(STATUS "MinGW-w64 was not found, so this wiad will not run Windows DLLs")
    endif()
endif()
if(NOT WIAD_WINDOWS OR NOT WIAD_MINGW_CXX)
    return()
endif()

find_path(WIAD_BOOST_HEADERS boost/version.hpp REQUIRED)
find_path(WIAD_JSON_HEADERS nlohmann/json.hpp REQUIRED)
include(ExternalProject)
ExternalProject_Add(windows
    SOURCE_DIR ${PROJECT_SOURCE_DIR}
    PREFIX ${PROJECT_BINARY_DIR}/windows/steps
    BINARY_DIR ${PROJECT_BINARY_DIR}/windows
    CMAKE_ARGS
        --toolchain ${CMAKE_CURRENT_LIST_DIR}/windows-toolchain.cmake
        -DWIAD_WINDOWS_COMPILER=gcc
        -DWIAD_LINUX_BUILD=${PROJECT_BINARY_DIR}
        -DWIAD_BOOST_HEADERS=${WIAD_BOOST_HEADERS}
        -DWIAD_JSON_HEADERS=${WIAD_JSON_HEADERS}
        -DWIAD_TESTS=${WIAD_TESTS}
        -DWIAD_WARNINGS_AS_ERRORS=${WIAD_WARNINGS_AS_ERRORS}
    BUILD_ALWAYS ON
    INSTALL_COMMAND "")
