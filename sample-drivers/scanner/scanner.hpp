// A WIA 2.0 scanner: a flatbed and a duplex feeder, stream transfers, and events by interrupt.
#pragma once

#include "driver-base/com_server.hpp"
#include "simulation/controlled_scanner.hpp"

namespace drivers {

extern const DriverClass scanner_class;

// The same driver for other hardware.
using OpenHardware =
    std::function<std::unique_ptr<ControlledScanner>(IStiDeviceControl&, HKEY device_key, ControlledScanner::Listener)>;
std::unique_ptr<ComObject> make_scanner(OpenHardware open);

}  // namespace drivers
