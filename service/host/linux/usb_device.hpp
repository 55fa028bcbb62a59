#pragma once

#include "win32/devices.hpp"

namespace wia {

// For win32::open_device.
std::optional<std::shared_ptr<win32::Device>> open_usb_device(std::string_view name, bool overlapped);

}  // namespace wia
