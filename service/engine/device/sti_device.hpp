#pragma once

#include <stiusd.h>

#include <condition_variable>
#include <mutex>
#include <thread>

#include "com.hpp"

namespace wia {

// The IStiDevice that a driver caches, and with it the device-wide lock.
class StiDevice final : public LentObject<IStiDevice, IID_IStiDevice> {
public:
    // `driver` is null before the driver object exists and after it is gone.
    void attach(IStiUSD* driver, DWORD capabilities);

    // As LockDevice and UnLockDevice, for the service's own use.
    HRESULT lock(std::chrono::milliseconds timeout);
    HRESULT unlock();
    bool held_by_this_thread();
    // Has LockDevice time out at once, as it would behind another holder.
    void refuse_locks(bool refuse) { refusing_ = refuse; }

    HRESULT STDMETHODCALLTYPE Initialize(HINSTANCE, LPCWSTR, DWORD, DWORD) override;
    HRESULT STDMETHODCALLTYPE GetCapabilities(PSTI_DEV_CAPS capabilities) override;
    HRESULT STDMETHODCALLTYPE GetStatus(PSTI_DEVICE_STATUS status) override;
    HRESULT STDMETHODCALLTYPE DeviceReset() override;
    HRESULT STDMETHODCALLTYPE Diagnostic(LPSTI_DIAG buffer) override;
    HRESULT STDMETHODCALLTYPE Escape(STI_RAW_CONTROL_CODE code, LPVOID in, DWORD in_size, LPVOID out, DWORD out_size,
                                     LPDWORD actual) override;
    HRESULT STDMETHODCALLTYPE GetLastError(LPDWORD error) override;
    HRESULT STDMETHODCALLTYPE LockDevice(DWORD timeout) override;
    HRESULT STDMETHODCALLTYPE UnLockDevice() override;
    HRESULT STDMETHODCALLTYPE RawReadData(LPVOID buffer, LPDWORD size, LPOVERLAPPED overlapped) override;
    HRESULT STDMETHODCALLTYPE RawWriteData(LPVOID buffer, DWORD size, LPOVERLAPPED overlapped) override;
    HRESULT STDMETHODCALLTYPE RawReadCommand(LPVOID buffer, LPDWORD size, LPOVERLAPPED overlapped) override;
    HRESULT STDMETHODCALLTYPE RawWriteCommand(LPVOID buffer, DWORD size, LPOVERLAPPED overlapped) override;
    HRESULT STDMETHODCALLTYPE Subscribe(LPSTISUBSCRIBE) override;
    HRESULT STDMETHODCALLTYPE GetLastNotificationData(LPSTINOTIFY) override;
    HRESULT STDMETHODCALLTYPE UnSubscribe() override;
    HRESULT STDMETHODCALLTYPE GetLastErrorInfo(STI_ERROR_INFO* info) override;

private:
    enum class Needs { nothing, lock };

    template <class... Arguments>
    HRESULT forward(const char* name, const char* driver_name, Needs needs,
                    HRESULT (STDMETHODCALLTYPE IStiUSD::*method)(Arguments...), Arguments... arguments);
    void drop();

    std::atomic<IStiUSD*> driver_ = nullptr;
    std::atomic<DWORD> capabilities_ = 0;
    std::atomic<bool> refusing_ = false;
    std::mutex mutex_;
    std::condition_variable released_;
    std::thread::id holder_;
    int depth_ = 0;
};

// Holds the lock at the level of IStiUSD.
class StiLock {
public:
    // Throws if the lock cannot be had.
    explicit StiLock(StiDevice& device, std::chrono::milliseconds timeout = std::chrono::seconds(10));
    StiLock(const StiLock&) = delete;
    StiLock& operator=(const StiLock&) = delete;
    ~StiLock();

private:
    StiDevice& device_;
};

// Gives back whatever this thread still holds after `call`, so that one unbalanced path does not block the device.
void release_leaked_lock(StiDevice& device, std::string_view call);

}  // namespace wia
