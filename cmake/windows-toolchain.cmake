# Builds for 64-bit Windows on Linux:  cmake -B build-windows --toolchain <this file>
#
# The headers and libraries are MinGW-w64's. The compiler is Clang if it and lld are installed, because only Clang has
# Microsoft's extensions, and GCC otherwise. -DWIAD_WINDOWS_COMPILER=clang or gcc chooses one.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES WIAD_WINDOWS_COMPILER)

set(_wiad_target x86_64-w64-mingw32)
find_program(WIAD_MINGW_C NAMES ${_wiad_target}-gcc-posix ${_wiad_target}-gcc)
find_program(WIAD_MINGW_CXX NAMES ${_wiad_target}-g++-posix ${_wiad_target}-g++)
if(NOT WIAD_MINGW_CXX)
    message(FATAL_ERROR "Building for Windows needs MinGW-w64. On Debian: apt install g++-mingw-w64-x86-64-posix")
endif()
find_program(WIAD_CLANG_C clang)
find_program(WIAD_CLANG_CXX clang++)
find_program(WIAD_LLD ld.lld)

if(WIAD_WINDOWS_COMPILER STREQUAL "clang" AND NOT (WIAD_CLANG_CXX AND WIAD_LLD))
    message(FATAL_ERROR "WIAD_WINDOWS_COMPILER=clang needs Clang and lld. On Debian: apt install clang lld")
elseif(WIAD_WINDOWS_COMPILER STREQUAL "gcc" OR NOT (WIAD_CLANG_CXX AND WIAD_LLD))
    set(CMAKE_C_COMPILER ${WIAD_MINGW_C})
    set(CMAKE_CXX_COMPILER ${WIAD_MINGW_CXX})
else()
    set(CMAKE_C_COMPILER ${WIAD_CLANG_C})
    set(CMAKE_CXX_COMPILER ${WIAD_CLANG_CXX})
    set(CMAKE_C_COMPILER_TARGET ${_wiad_target})
    set(CMAKE_CXX_COMPILER_TARGET ${_wiad_target})
    # Clang does not recognise the folder in which Debian keeps GCC's libraries and C++ headers, such as 12-posix.
    execute_process(COMMAND ${WIAD_MINGW_CXX} -print-libgcc-file-name OUTPUT_VARIABLE _wiad_gcc)
    cmake_path(GET _wiad_gcc PARENT_PATH _wiad_gcc)
    set(CMAKE_CXX_STANDARD_INCLUDE_DIRECTORIES ${_wiad_gcc}/include/c++ ${_wiad_gcc}/include/c++/${_wiad_target})
    foreach(kind EXE SHARED MODULE)
        set(CMAKE_${kind}_LINKER_FLAGS_INIT "-fuse-ld=lld -L${_wiad_gcc} -pthread")
    endforeach()
endif()
find_program(CMAKE_RC_COMPILER ${_wiad_target}-windres)
