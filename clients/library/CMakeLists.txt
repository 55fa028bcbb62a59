add_library(wia_client STATIC
    device.cpp item.cpp number_setting.cpp pages.cpp service.cpp session.cpp settings.cpp transfer.cpp typed_settings.cpp)
add_library(wiad::client ALIAS wia_client)
# The headers that an installed tree has.
target_include_directories(wia_client PUBLIC
    include ${PROJECT_SOURCE_DIR}/service/system/include ${PROJECT_SOURCE_DIR}/service/protocol/include)
target_include_directories(wia_client PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_link_libraries(wia_client PUBLIC wia_model PRIVATE wia_protocol)
set_target_properties(wia_client PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
if(WIN32)
    # clients/windows has the rest.
    return()
endif()
target_sources(wia_client PRIVATE linux_service.cpp page_collector.cpp scratch_file.cpp sources.cpp)

find_package(PNG REQUIRED)
find_package(JPEG REQUIRED)
find_package(TIFF 4.5 REQUIRED)

add_library(wia_imaging STATIC
    imaging/bmp.cpp imaging/exif.cpp imaging/image.cpp imaging/jpeg.cpp imaging/orientation.cpp imaging/png.cpp
    imaging/raw.cpp imaging/run_lengths.cpp imaging/stored_rows.cpp imaging/tiff.cpp)
add_library(wiad::imaging ALIAS wia_imaging)
target_link_libraries(wia_imaging PUBLIC wia_client PRIVATE PNG::PNG JPEG::JPEG TIFF::TIFF)
set_target_properties(wia_imaging PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
