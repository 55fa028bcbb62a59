# Each layer sees the headers of those before it, and no others.
add_library(wia_engine INTERFACE)
set(below wia_com Threads::Threads)
foreach(layer calls items events device transfer helpers connection checking)
    file(GLOB sources CONFIGURE_DEPENDS ${layer}/*.cpp)
    # Objects, so that the helper functions, which only drivers call, are all linked.
    add_library(wia_engine_${layer} OBJECT ${sources})
    target_include_directories(wia_engine_${layer} PUBLIC ${layer})
    target_compile_definitions(wia_engine_${layer} PUBLIC WIAS_IMPLEMENTATION)
    target_link_libraries(wia_engine_${layer} PUBLIC ${below})
    # Most of the time that a file here takes to compile goes into the standard headers.
    set_target_properties(wia_engine_${layer} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    target_link_libraries(wia_engine INTERFACE wia_engine_${layer} $<TARGET_OBJECTS:wia_engine_${layer}>)
    set(below wia_engine_${layer})
endforeach()
