# Each driver is a library, sample_<name>, and a module that adds only the DLL's exports and the INF.

find_path(WIAD_STB_FOLDER stb_image.h PATHS /usr/include/stb NO_CMAKE_FIND_ROOT_PATH REQUIRED)

add_library(sample_simulation STATIC
    simulation/controls.cpp simulation/drawing.cpp simulation/picture.cpp simulation/sensor.cpp
    simulation/simulated_scanner.cpp simulation/stb_image.c simulation/test_page.cpp)
target_include_directories(sample_simulation PUBLIC .)
target_include_directories(sample_simulation SYSTEM PRIVATE ${WIAD_STB_FOLDER})
target_link_libraries(sample_simulation PUBLIC wia_driver_base)
set_target_properties(sample_simulation PROPERTIES UNITY_BUILD ON)

add_custom_target(samples)

function(add_sample name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "EXPORTS;USES" "SOURCES")
    list(TRANSFORM arg_SOURCES PREPEND ${name}/)
    add_library(sample_${name} STATIC ${arg_SOURCES})
    target_link_libraries(sample_${name} PUBLIC ${arg_USES})
    set_target_properties(sample_${name} PROPERTIES UNITY_BUILD ON)
    # A project that fetches wiad may have a target called scanner of its own.
    set(module sample_${name}_module)
    wia_add_minidriver(${module} SOURCES ${name}/${arg_EXPORTS} INF ${name}/${name}.inf DESTINATION ${WIAD_SAMPLES_FOLDER})
    set_target_properties(${module} PROPERTIES OUTPUT_NAME ${name})
    target_link_libraries(${module} PRIVATE sample_${name})
    add_dependencies(samples ${module})
    if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${name}/${name}.check.json)
        configure_file(${name}/${name}.check.json ${WIAD_SAMPLES_FOLDER}/ COPYONLY)
    endif()
endfunction()

add_sample(scanner EXPORTS exports.cpp USES sample_simulation SOURCES page_size.cpp scanner.cpp stream_pages.cpp)
add_sample(legacy EXPORTS exports.cpp USES sample_simulation SOURCES legacy.cpp)
add_sample(camera EXPORTS exports.cpp USES sample_simulation
    SOURCES camera.cpp picture_item.cpp scenery.cpp simulated_camera.cpp)
add_sample(minimal EXPORTS exports.c USES wiad::abi SOURCES properties.c server.c sti_usd.c transfer.c wia_minidrv.c)
add_sample(micro EXPORTS exports.cpp USES sample_simulation SOURCES control_file.cpp micro.cpp)
add_sample(usb EXPORTS exports.cpp USES sample_scanner SOURCES usb_scanner.cpp usbscan_port.cpp)
foreach(file usb.png usb_page.py usb_simulator.py)
    configure_file(usb/${file} ${WIAD_SAMPLES_FOLDER}/ COPYONLY)
endforeach()

# What lies on the glass, for the check settings.
configure_file(simulation/test-page.png ${WIAD_SAMPLES_FOLDER}/ COPYONLY)
configure_file(minimal/minimal.png ${WIAD_SAMPLES_FOLDER}/ COPYONLY)

# C must name every parameter of a vtable's slot.
target_compile_options(sample_minimal PRIVATE -Wno-unused-parameter)
# Its two interfaces have static functions of the same names.
set_target_properties(sample_minimal PROPERTIES UNITY_BUILD OFF)

set(device_list ${PROJECT_SOURCE_DIR}/config/devices.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${device_list})
file(READ ${device_list} devices)
string(REPLACE ".so\"" "${CMAKE_SHARED_MODULE_SUFFIX}\"" devices "${devices}")
file(CONFIGURE OUTPUT ${WIAD_SAMPLES_FOLDER}/devices.json CONTENT "${devices}" @ONLY)
