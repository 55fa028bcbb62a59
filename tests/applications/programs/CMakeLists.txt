add_compile_options(-O0)
add_compile_definitions(UNICODE _UNICODE)

# With MinGW's headers and libraries alone.
add_executable(wia1_application wia1_application.cpp)
target_link_options(wia1_application PRIVATE -static -municode)
set_target_properties(wia1_application PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${WIAD_TEST_DRIVERS_FOLDER})

wia_add_application(wia2_application SOURCES wia2_application.cpp DESTINATION ${WIAD_TEST_DRIVERS_FOLDER})
wia_add_library(filters SOURCES filters.cpp DESTINATION ${WIAD_TEST_DRIVERS_FOLDER})
wia_add_minidriver(filtered SOURCES filtered.cpp INF filtered.inf DESTINATION ${WIAD_TEST_DRIVERS_FOLDER})
target_link_libraries(filtered PRIVATE sample_scanner)
