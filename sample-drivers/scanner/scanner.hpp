// A WIA 2.0 scanner: a flatbed and a duplex feeder, stream transfers, and events by interrupt.
#pragma once

#include "common/com_server.hpp"

namespace sample {

extern const DriverClass scanner_class;

}  // namespace sample
