if(NOT WIN32)
    # What starts an application, on the Linux side.
    add_library(wia_application STATIC application.cpp)
    target_include_directories(wia_application PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
    target_link_libraries(wia_application PUBLIC wia_client PRIVATE wia_protocol)
    return()
endif()

file(GLOB sources CONFIGURE_DEPENDS device/*.cpp transfer/*.cpp interfaces/*.cpp)
add_library(wia_interfaces STATIC ${sources})
target_include_directories(wia_interfaces PUBLIC . device transfer interfaces)
target_link_libraries(wia_interfaces PUBLIC wia_com wia_client -lshlwapi)
# It mostly waits for the daemon.
target_compile_options(wia_interfaces PUBLIC -Og)
set_target_properties(wia_interfaces PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
# This needs the JSON library, as the client library's one unit does.
target_sources(wia_client PRIVATE wine_service.cpp)

add_library(wiad-client MODULE class_factory.cpp exports.def)
add_executable(wia-filters checking/probe.cpp checking/error_handler.cpp checking/image_filter.cpp checking/segmentation.cpp)
target_link_libraries(wiad-client PRIVATE wia_interfaces)
target_link_libraries(wia-filters PRIVATE wia_interfaces)

add_executable(wia-run launcher/class_service.cpp launcher/main.cpp launcher/message_boxes.cpp)
target_include_directories(wia-run PRIVATE . ${PROJECT_SOURCE_DIR}/service/protocol)
target_link_libraries(wia-run PRIVATE wia_com -lshlwapi)

foreach(target wiad-client wia-filters wia-run)
    target_link_options(${target} PRIVATE -static -s)
    set_target_properties(${target} PROPERTIES PREFIX "" UNITY_BUILD ON
        RUNTIME_OUTPUT_DIRECTORY ${WIAD_LIBRARY_FOLDER} LIBRARY_OUTPUT_DIRECTORY ${WIAD_LIBRARY_FOLDER})
endforeach()
