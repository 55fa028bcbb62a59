// A WIA 1.0 scanner: one child item, a feeder that is driven from the root, and polled events.
#pragma once

#include "driver-base/com_server.hpp"

namespace drivers {

extern const DriverClass legacy_class;

}  // namespace drivers
