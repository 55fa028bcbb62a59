// An item for a file on the card: its properties, and its data. A picture is offered as it is, and as BMP.
#pragma once

#include "driver-base/stream_transfer.hpp"
#include "simulated_camera.hpp"

namespace drivers {

std::vector<GUID> file_formats(const CardEntry& file);
void declare_file(Item item, const CardEntry& file);
// Updates the properties that follow WIA_IPA_FORMAT.
void describe_file(Item item, const CardEntry& file);
void download_file(StreamTransfer& transfer, Item item, const SimulatedCamera& camera, EntryId id);

// An item that a client has made in order to upload to it.
void declare_upload(Item item);
// Nothing if the client skips the item.
std::optional<Bytes> receive_upload(StreamTransfer& transfer, Item item);

}  // namespace drivers
