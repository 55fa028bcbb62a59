#pragma once

#include "application_item.hpp"
#include "loaded_device.hpp"

namespace wia {

// The bracket of drvLockWiaDevice and drvUnLockWiaDevice.
class DeviceLock {
public:
    // Throws if the driver refuses. Then nothing is unlocked.
    DeviceLock(LoadedDevice& device, const ApplicationItem& item);
    DeviceLock(const DeviceLock&) = delete;
    DeviceLock& operator=(const DeviceLock&) = delete;
    ~DeviceLock();

private:
    LoadedDevice& device_;
    const ApplicationItem& item_;
};

// The lock has been dropped by the time that the caller asks the driver about a failure.
template <class Body>
Outcome with_device_lock(LoadedDevice& device, const ApplicationItem& item, Body body) {
    const DeviceLock lock(device, item);
    return body();
}

// Calls drvInitItemProperties under the lock, if the item has not had it yet. Throws if it fails.
void ensure_initialized(LoadedDevice& device, ApplicationItem& item);

}  // namespace wia
