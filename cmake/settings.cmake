# How wiad's own code is compiled, and where it lands. The build tree has the shape of an installed tree.

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
    set(CMAKE_C_FLAGS_RELEASE -O2 CACHE STRING "" FORCE)
    set(CMAKE_CXX_FLAGS_RELEASE -O2 CACHE STRING "" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(WIAD_LIBRARY_FOLDER ${PROJECT_BINARY_DIR}/lib/wiad)
set(WIAD_SAMPLES_FOLDER ${WIAD_LIBRARY_FOLDER}/samples)

find_program(WIAD_CCACHE ccache)
if(WIAD_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_C_COMPILER_LAUNCHER ${WIAD_CCACHE})
    set(CMAKE_CXX_COMPILER_LAUNCHER ${WIAD_CCACHE})
endif()

# Fields that a designated initialiser leaves out keep their defaults on purpose.
add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion -Wno-missing-field-initializers)
if(WIAD_WARNINGS_AS_ERRORS)
    add_compile_options(-Werror)
endif()
if(WIAD_SANITIZE)
    # A driver in C has vtables without the type information that the vptr check looks for.
    add_compile_options(-fsanitize=${WIAD_SANITIZE} -fno-sanitize=vptr -fno-sanitize-recover=all
        -fno-omit-frame-pointer -g1)
    add_link_options(-fsanitize=${WIAD_SANITIZE})
endif()

set(THREADS_PREFER_PTHREAD_FLAG ON)
find_package(Threads REQUIRED)
