// The system's flatbed minidriver, which presents a microdriver as a WIA 1.0 scanner.
#pragma once

#include "driver-base/com_server.hpp"

namespace drivers {

extern const DriverClass flatbed_class;

}  // namespace drivers
