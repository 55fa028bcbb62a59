#pragma once

#include "bus.hpp"

namespace wia::usb {

struct AttachedDevice {
    Speed speed;
    Descriptors descriptors;
};

// What an operating system does when a device is plugged in: it reads the descriptors, and chooses the first
// configuration. Throws an Error with the cause.
AttachedDevice enumerate(Bus& bus, Clock::time_point deadline);

}  // namespace wia::usb
