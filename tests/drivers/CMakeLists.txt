# The Windows build includes this folder too, and sets the variable itself.
if(NOT WIAD_TEST_DRIVERS_FOLDER)
    set(WIAD_TEST_DRIVERS_FOLDER ${PROJECT_BINARY_DIR}/tests/drivers)
endif()

wia_add_minidriver(guide SOURCES guide.cpp DESTINATION ${WIAD_TEST_DRIVERS_FOLDER})
wia_add_minidriver(awkward_micro SOURCES awkward_micro.c DESTINATION ${WIAD_TEST_DRIVERS_FOLDER})
