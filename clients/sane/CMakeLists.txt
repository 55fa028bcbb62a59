find_path(WIAD_SANE_HEADERS sane/sane.h)
if(NOT WIAD_SANE_HEADERS)
    message(STATUS "No SANE backend is built: its header is missing. On Debian: apt install libsane-dev")
    return()
endif()

add_library(sane-wia MODULE area.cpp backend.cpp frame.cpp options.cpp scanner.cpp status.cpp)
target_include_directories(sane-wia SYSTEM PRIVATE ${WIAD_SANE_HEADERS})
target_link_libraries(sane-wia PRIVATE wia_imaging ${CMAKE_DL_LIBS})
# It shares a process with someone else's program and libraries.
target_link_options(sane-wia PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_target_properties(sane-wia PROPERTIES
    SUFFIX .so.1 LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/sane UNITY_BUILD ON)
add_dependencies(sane-wia wiad)

file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/share/wiad/sane/dll.conf CONTENT "wia\n")
