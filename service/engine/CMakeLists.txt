# An object library, so that the helper functions, which only drivers call, are all linked.
add_library(wia_engine OBJECT
    application_item.cpp
    call_log.cpp
    connection.cpp
    connection_probes.cpp
    connection_properties.cpp
    device_control.cpp
    device_key.cpp
    device_lock.cpp
    driver_item.cpp
    event_queue.cpp
    event_source.cpp
    ledger.cpp
    loaded_device.cpp
    minidriver.cpp
    property_store.cpp
    service_properties.cpp
    state_lock.cpp
    sti_device.cpp
    variant.cpp
    helpers/attributes.cpp
    helpers/down_sample.cpp
    helpers/endorser.cpp
    helpers/image_data.cpp
    helpers/items.cpp
    helpers/logging.cpp
    helpers/validation.cpp
    helpers/values.cpp
    transfer/band_transfer.cpp
    transfer/delivery.cpp
    transfer/image_layout.cpp
    transfer/stream_transfer.cpp
    transfer/tiff_pages.cpp
    transfer/transfer.cpp
    transfer/transfer_buffer.cpp
    transfer/transfer_file.cpp
    transfer/transfer_stream.cpp)
target_include_directories(wia_engine PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(wia_engine PUBLIC WIAS_IMPLEMENTATION)
target_link_libraries(wia_engine PUBLIC wia_model Threads::Threads)
# Most of the time that a file here takes to compile goes into the standard headers.
set_target_properties(wia_engine PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 9)
