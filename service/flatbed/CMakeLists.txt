# The minidriver that hosts microdrivers, which Windows ships as part of its service.
wia_add_minidriver(wia_flatbed SOURCES exports.cpp flatbed.cpp interrupt_watch.cpp microdriver.cpp
    DESTINATION ${WIAD_LIBRARY_FOLDER})
set_target_properties(wia_flatbed PROPERTIES OUTPUT_NAME flatbed)
target_link_libraries(wia_flatbed PRIVATE wia_driver_base)
