// The host's end of the USB link that the daemon has started.
#pragma once

#include "daemon_channel.hpp"

namespace wia {

// `link` is the "usb" member of the request to load, or null. Throws an Error with the cause.
void set_up_usb(const Json& link, const Installation& installation, DaemonChannel& channel);
// Adds the remedy if what the driver lacks may be a USB device.
Error with_usb_remedy(const Error& error, bool inf_needs_usb);

}  // namespace wia
