// What makes a USB device appear under Wine. Each throws an Error with the cause if this Wine does not allow it.
#pragma once

#include <wia/installation.hpp>

namespace wia {

// CreateFile and all that works on its handle.
void hook_files();
void hook_winusb();
// SetupAPI and CfgMgr then know this host's device, if it has one, and no other.
void hook_discovery(const Installation& installation);

}  // namespace wia
