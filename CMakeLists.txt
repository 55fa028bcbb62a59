cmake_minimum_required(VERSION 3.22)
project(wiad VERSION 0.1.0 LANGUAGES C CXX
    DESCRIPTION "The Windows Image Acquisition service, for running and checking minidrivers on Linux")

option(WIAD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(WIAD_WINDOWS "Build the Windows host if MinGW-w64 is installed" ON)
option(WIAD_WARNINGS_AS_ERRORS "Fail the build on a warning" OFF)
set(WIAD_SANITIZE "" CACHE STRING "Sanitizers for everything, such as address,undefined or thread")

include(cmake/minidriver.cmake)
if(WIN32 AND NOT WIAD_LINUX_BUILD)
    # A driver's project is building its DLL, and needs only the headers.
    add_subdirectory(minidriver-abi)
    return()
endif()
include(cmake/settings.cmake)
include(cmake/windows-host.cmake)

add_subdirectory(minidriver-abi)
add_subdirectory(service)
if(NOT WIN32)
    add_subdirectory(clients)
endif()
add_subdirectory(sample-drivers)

if(WIAD_TESTS AND WIN32)
    add_subdirectory(tests/drivers)
    add_subdirectory(tests/windows/plain)
elseif(WIAD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
