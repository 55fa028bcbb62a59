// What differs between the Linux host and the Windows one. Each defines these in its own folder.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include <wia/error.hpp>
#include <wia/installation.hpp>

#include "host_descriptors.hpp"
#include "stream.hpp"

namespace wia::platform {

// Blocks for at least one byte from the daemon. 0 means that the channel is closed.
std::size_t read_channel(std::span<char> buffer);
// One thread at a time writes, while another reads. False if the channel is closed.
bool write_channel(std::string_view bytes);

std::unique_ptr<usb::Stream> inherited_stream(HostDescriptor descriptor);
// Lets the driver find the USB port, once any link is attached to it. Throws an Error if a device cannot be reached.
void offer_usb(const Installation& installation);

// The name by which this host opens the file that has this name on Linux.
std::string host_path(const std::string& linux_path);
// Comes before LoadLibraryW. Gives the reason if the driver must not be loaded.
std::optional<Error> prepare_load(const Installation& installation);
// Why LoadLibraryW has just failed on this thread.
Error load_failure(const std::string& path);

}  // namespace wia::platform
