# The minidriver that hosts microdrivers, which Windows ships as part of its service.
wia_add_minidriver(wia_flatbed
    SOURCES commands.cpp entry_points.cpp exports.cpp flatbed.cpp guarded_pages.cpp interrupt_watch.cpp microdriver.cpp
        monitor.cpp scan_buffer.cpp
    DESTINATION ${WIAD_LIBRARY_FOLDER})
set_target_properties(wia_flatbed PROPERTIES OUTPUT_NAME flatbed UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(wia_flatbed PRIVATE wia_driver_base wia_model)
# For flatbed_link.hpp, whose functions are the host's. The kit's import library has only the public ones.
target_include_directories(wia_flatbed PRIVATE ../com ../engine/calls)
if(WIN32)
    target_link_libraries(wia_flatbed PRIVATE wiaservc)
endif()
