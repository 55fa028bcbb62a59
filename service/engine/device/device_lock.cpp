#include "device_lock.hpp"

#include "state_lock.hpp"

namespace wia {

DeviceLock::DeviceLock(LoadedDevice& device, const ApplicationItem& item) : device_(device), item_(item) {
    const Outcome locked = call_wia("drvLockWiaDevice", [&](Call&, LONG* device_error) {
        return device.driver().wia().drvLockWiaDevice(item.context(), 0, device_error);
    });
    if (locked.failed()) release_leaked_lock(device.sti_device(), "drvLockWiaDevice failed");
    device.driver().require(locked.unless_unimplemented());
    expect(lock_01, device.sti_device().held_by_this_thread(), "",
           "drvLockWiaDevice returned without calling IStiDevice::LockDevice");
}

DeviceLock::~DeviceLock() {
    call_wia("drvUnLockWiaDevice", [&](Call&, LONG* device_error) {
        return device_.driver().wia().drvUnLockWiaDevice(item_.context(), 0, device_error);
    });
    release_leaked_lock(device_.sti_device(), "drvUnLockWiaDevice");
}

void ensure_initialized(LoadedDevice& device, ApplicationItem& item) {
    if (const StateLock lock; item.stage() != ApplicationItem::Stage::bare) return;
    device.driver().require(with_device_lock(device, item, [&] { return item.initialize(); }));
}

}  // namespace wia
