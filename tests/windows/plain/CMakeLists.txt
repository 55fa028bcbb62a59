# Not through wia_add_minidriver, which would bring in wiad's headers and import library.
add_library(plain MODULE faults.cpp plain.cpp)
target_link_libraries(plain PRIVATE -lwiaservc)
target_link_options(plain PRIVATE -static ${CMAKE_CURRENT_SOURCE_DIR}/plain.def)
set_target_properties(plain PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${WIAD_TEST_DRIVERS_FOLDER})
configure_file(plain.inf ${WIAD_TEST_DRIVERS_FOLDER}/plain.inf COPYONLY)
