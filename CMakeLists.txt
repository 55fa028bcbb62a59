cmake_minimum_required(VERSION 3.22)
project(wiad VERSION 0.1.0 LANGUAGES C CXX
    DESCRIPTION "The Windows Image Acquisition service, for running and checking minidrivers on Linux")

option(WIAD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(WIAD_WARNINGS_AS_ERRORS "Fail the build on a warning" OFF)
set(WIAD_SANITIZE "" CACHE STRING "Sanitizers for everything, such as address,undefined or thread")

include(cmake/settings.cmake)
include(cmake/minidriver.cmake)

add_subdirectory(minidriver-abi)
add_subdirectory(service)
add_subdirectory(clients)
add_subdirectory(sample-drivers)

if(WIAD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
