#pragma once

#include <functional>
#include <mutex>

#include <stiusd.h>

#include "com.hpp"

namespace wia {

// What IStiUSD::Initialize is lent.
class DeviceControl final : public LentObject<IStiDeviceControl, IID_IStiDeviceControl> {
public:
    explicit DeviceControl(std::string_view port) : port_(to_wide(port)) {}

    HRESULT STDMETHODCALLTYPE Initialize(DWORD, DWORD, LPCWSTR, DWORD) override;
    HRESULT STDMETHODCALLTYPE RawReadData(LPVOID, LPDWORD, LPOVERLAPPED) override;
    HRESULT STDMETHODCALLTYPE RawWriteData(LPVOID, DWORD, LPOVERLAPPED) override;
    HRESULT STDMETHODCALLTYPE RawReadCommand(LPVOID, LPDWORD, LPOVERLAPPED) override;
    HRESULT STDMETHODCALLTYPE RawWriteCommand(LPVOID, DWORD, LPOVERLAPPED) override;
    HRESULT STDMETHODCALLTYPE RawDeviceControl(USD_CONTROL_CODE, LPVOID, DWORD, LPVOID, DWORD, LPDWORD) override;
    HRESULT STDMETHODCALLTYPE GetLastError(LPDWORD error) override;
    HRESULT STDMETHODCALLTYPE GetMyDevicePortName(LPWSTR name, DWORD size) override;
    HRESULT STDMETHODCALLTYPE GetMyDeviceHandle(LPHANDLE) override;
    HRESULT STDMETHODCALLTYPE GetMyDeviceOpenMode(LPDWORD mode) override;
    HRESULT STDMETHODCALLTYPE WriteToErrorLog(DWORD type, LPCWSTR message, DWORD error) override;

    // The text of the last error that the driver logged.
    std::string last_error_text() const;

private:
    HRESULT use_port(const char* name, const std::function<BOOL(HANDLE port)>& use);
    HRESULT read(const char* name, LPVOID buffer, LPDWORD size, LPOVERLAPPED overlapped);
    HRESULT write(const char* name, LPCVOID data, DWORD size, LPOVERLAPPED overlapped);

    std::wstring port_;
    std::atomic<DWORD> last_error_ = 0;
    mutable std::mutex mutex_;
    std::string last_error_text_;
    OwnedHandle handle_;
};

}  // namespace wia
