#include "sti_device.hpp"

#include "call_log.hpp"

namespace wia {

void StiDevice::attach(IStiUSD* driver, DWORD capabilities) {
    driver_ = driver;
    capabilities_ = capabilities;
}

HRESULT StiDevice::lock(std::chrono::milliseconds timeout) {
    IStiUSD* driver = driver_;
    if (!driver) return STIERR_NOT_INITIALIZED;
    {
        std::unique_lock guard(mutex_);
        const auto self = std::this_thread::get_id();
        if (!released_.wait_for(guard, timeout, [&] { return depth_ == 0 || holder_ == self; }))
            return STIERR_DEVICE_LOCKED;
        holder_ = self;
        if (++depth_ > 1) return S_OK;
    }
    const HRESULT result = call_driver("IStiUSD::LockDevice", [&](Call&) { return driver->LockDevice(); });
    if (!expect(lifecycle_11, result != E_NOTIMPL, "", "IStiUSD::LockDevice returns E_NOTIMPL")) return S_OK;
    if (FAILED(result)) drop();
    return result;
}

HRESULT StiDevice::unlock() {
    if (!expect(lock_02, held_by_this_thread(), "",
                "IStiDevice::UnLockDevice was called by a thread that does not hold the lock"))
        return STIERR_NEEDS_LOCK;
    // Only the holder changes the depth, so it reads it without the mutex.
    IStiUSD* driver = depth_ == 1 ? driver_.load() : nullptr;
    const HRESULT result =
        driver ? call_driver("IStiUSD::UnLockDevice", [&](Call&) { return driver->UnLockDevice(); }) : S_OK;
    drop();
    return expect(lifecycle_11, result != E_NOTIMPL, "", "IStiUSD::UnLockDevice returns E_NOTIMPL") ? result : S_OK;
}

void StiDevice::drop() {
    const std::lock_guard guard(mutex_);
    if (--depth_ == 0) released_.notify_all();
}

bool StiDevice::held_by_this_thread() {
    const std::lock_guard guard(mutex_);
    return depth_ > 0 && holder_ == std::this_thread::get_id();
}

template <class... Arguments>
HRESULT StiDevice::forward(const char* name, const char* driver_name, Needs needs,
                           HRESULT (STDMETHODCALLTYPE IStiUSD::*method)(Arguments...), Arguments... arguments) {
    return serve(name, [&](Call&) {
        IStiUSD* driver = driver_;
        if (!driver) return STIERR_NOT_INITIALIZED;
        if (needs == Needs::lock && !held_by_this_thread()) return STIERR_NEEDS_LOCK;
        return call_driver(driver_name, [&](Call&) { return (driver->*method)(arguments...); });
    });
}

#define FORWARD(method, needs, ...) \
    forward("IStiDevice::" #method, "IStiUSD::" #method, Needs::needs, &IStiUSD::method __VA_OPT__(, ) __VA_ARGS__)

HRESULT StiDevice::GetStatus(PSTI_DEVICE_STATUS status) { return FORWARD(GetStatus, lock, status); }
HRESULT StiDevice::DeviceReset() { return FORWARD(DeviceReset, lock); }
HRESULT StiDevice::Diagnostic(LPSTI_DIAG buffer) { return FORWARD(Diagnostic, lock, buffer); }
HRESULT StiDevice::Escape(STI_RAW_CONTROL_CODE code, LPVOID in, DWORD in_size, LPVOID out, DWORD out_size,
                          LPDWORD actual) {
    return FORWARD(Escape, lock, code, in, in_size, out, out_size, actual);
}
HRESULT StiDevice::GetLastError(LPDWORD error) { return FORWARD(GetLastError, nothing, error); }
HRESULT StiDevice::RawReadData(LPVOID buffer, LPDWORD size, LPOVERLAPPED overlapped) {
    return FORWARD(RawReadData, lock, buffer, size, overlapped);
}
HRESULT StiDevice::RawWriteData(LPVOID buffer, DWORD size, LPOVERLAPPED overlapped) {
    return FORWARD(RawWriteData, lock, buffer, size, overlapped);
}
HRESULT StiDevice::RawReadCommand(LPVOID buffer, LPDWORD size, LPOVERLAPPED overlapped) {
    return FORWARD(RawReadCommand, lock, buffer, size, overlapped);
}
HRESULT StiDevice::RawWriteCommand(LPVOID buffer, DWORD size, LPOVERLAPPED overlapped) {
    return FORWARD(RawWriteCommand, lock, buffer, size, overlapped);
}
HRESULT StiDevice::GetLastErrorInfo(STI_ERROR_INFO* info) { return FORWARD(GetLastErrorInfo, nothing, info); }

HRESULT StiDevice::Initialize(HINSTANCE, LPCWSTR, DWORD, DWORD) {
    return serve("IStiDevice::Initialize", [](Call&) { return STIERR_ALREADY_INITIALIZED; });
}

HRESULT StiDevice::GetCapabilities(PSTI_DEV_CAPS capabilities) {
    return serve("IStiDevice::GetCapabilities", [&](Call&) {
        required(capabilities, "pDevCaps").dwGeneric = capabilities_;
        return S_OK;
    });
}

HRESULT StiDevice::LockDevice(DWORD timeout) {
    return serve("IStiDevice::LockDevice", [&](Call& call) {
        call.note("timeout", timeout);
        return refusing_ ? STIERR_DEVICE_LOCKED : lock(std::chrono::milliseconds(timeout));
    });
}

HRESULT StiDevice::UnLockDevice() {
    return serve("IStiDevice::UnLockDevice", [&](Call&) { return unlock(); });
}

HRESULT StiDevice::Subscribe(LPSTISUBSCRIBE) {
    return serve("IStiDevice::Subscribe", [](Call&) { return STIERR_UNSUPPORTED; });
}

HRESULT StiDevice::GetLastNotificationData(LPSTINOTIFY) {
    return serve("IStiDevice::GetLastNotificationData", [](Call&) { return STIERR_UNSUPPORTED; });
}

HRESULT StiDevice::UnSubscribe() {
    return serve("IStiDevice::UnSubscribe", [](Call&) { return STIERR_UNSUPPORTED; });
}

StiLock::StiLock(StiDevice& device, std::chrono::milliseconds timeout) : device_(device) {
    if (const HRESULT result = device.lock(timeout); FAILED(result))
        throw Error::from_call("IStiUSD::LockDevice", result);
}

StiLock::~StiLock() {
    device_.unlock();
    release_leaked_lock(device_, "a call between IStiUSD::LockDevice and UnLockDevice");
}

void release_leaked_lock(StiDevice& device, std::string_view call) {
    while (!expect(lock_02, !device.held_by_this_thread(), "", "the device was still locked after ", call))
        device.unlock();
}

}  // namespace wia
