// The WIA code of the scanner sample, with hardware that is reached through usbscan. simulator.py plays that hardware.
#pragma once

#include "driver-base/com_server.hpp"

namespace drivers {

extern const DriverClass usb_class;

}  // namespace drivers
