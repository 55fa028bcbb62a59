# An object library, so that the helper functions, which only drivers call, are all linked.
add_library(wia_engine OBJECT
    calls/call_log.cpp
    checking/ledger.cpp
    checking/probes.cpp
    connection/connection.cpp
    connection/connection_properties.cpp
    device/device_control.cpp
    device/device_key.cpp
    device/device_lock.cpp
    device/loaded_device.cpp
    device/minidriver.cpp
    device/sti_device.cpp
    events/event_queue.cpp
    events/event_source.cpp
    helpers/attributes.cpp
    helpers/down_sample.cpp
    helpers/endorser.cpp
    helpers/image_data.cpp
    helpers/items.cpp
    helpers/logging.cpp
    helpers/validation.cpp
    helpers/values.cpp
    helpers/variant.cpp
    items/application_item.cpp
    items/driver_item.cpp
    items/image_layout.cpp
    items/property_store.cpp
    items/service_properties.cpp
    items/state_lock.cpp
    transfer/acquire_bands.cpp
    transfer/acquire_streams.cpp
    transfer/delivery.cpp
    transfer/tiff_pages.cpp
    transfer/transfer.cpp
    transfer/transfer_buffer.cpp
    transfer/transfer_file.cpp
    transfer/transfer_stream.cpp)
target_include_directories(wia_engine PUBLIC calls items events device transfer helpers connection checking)
target_compile_definitions(wia_engine PUBLIC WIAS_IMPLEMENTATION)
target_link_libraries(wia_engine PUBLIC wia_model Threads::Threads)
# Most of the time that a file here takes to compile goes into the standard headers.
set_target_properties(wia_engine PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 9)
