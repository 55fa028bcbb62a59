wia_add_minidriver(broken SOURCES bugs.cpp pictures.cpp wrapper.cpp INF broken.inf DESTINATION ${WIAD_TEST_DRIVERS_FOLDER}/broken)
target_link_libraries(broken PRIVATE sample_scanner sample_legacy sample_camera sample_usb)
target_compile_options(broken PRIVATE -O0)
set_source_files_properties(pictures.cpp PROPERTIES COMPILE_OPTIONS -O2)
