// Each serves one device to the client until that leaves or the device is unplugged, or throws an Error with the cause.
#pragma once

#include "socket_stream.hpp"

namespace wia::usb {

// Relays for a USB/IP server.
void serve_remote_device(SocketStream& client, const std::string& host, const std::string& port,
                         const std::string& bus_id);
// Through libusb.
void serve_local_device(Stream& client, DeviceIds ids);

}  // namespace wia::usb
