// A WIA 2.0 scanner: a flatbed and a duplex feeder, stream transfers, and events by interrupt.
#pragma once

#include "driver-base/com_server.hpp"

namespace drivers {

extern const DriverClass scanner_class;

}  // namespace drivers
