// The system's flatbed minidriver, which presents a microdriver as a WIA 1.0 scanner.
#pragma once

#include "common/com_server.hpp"

namespace sample {

extern const DriverClass flatbed_class;

}  // namespace sample
