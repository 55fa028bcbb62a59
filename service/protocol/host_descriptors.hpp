#pragma once

namespace wia {

// What a host inherits from the daemon. The last two come only with a USB link.
enum class HostDescriptor { channel = 3, usb_link, usb_recording };

}  // namespace wia
