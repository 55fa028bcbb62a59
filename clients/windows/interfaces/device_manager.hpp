#pragma once

#include <wia/records.hpp>

#include "com_object.hpp"

namespace wia::windows {

// An IWiaDevMgr or an IWiaDevMgr2.
ComPtr<IUnknown> make_device_manager(DriverModel version);

}  // namespace wia::windows
