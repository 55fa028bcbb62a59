#include "device_control.hpp"

#include "call_log.hpp"

namespace wia {
namespace {

HRESULT refuse(const char* name, HRESULT result = STIERR_UNSUPPORTED) {
    return serve(name, [result](Call&) { return result; });
}

}  // namespace

HRESULT DeviceControl::Initialize(DWORD, DWORD, LPCWSTR, DWORD) {
    return refuse("IStiDeviceControl::Initialize", STIERR_ALREADY_INITIALIZED);
}
HRESULT DeviceControl::RawReadData(LPVOID, LPDWORD, LPOVERLAPPED) { return refuse("IStiDeviceControl::RawReadData"); }
HRESULT DeviceControl::RawWriteData(LPVOID, DWORD, LPOVERLAPPED) { return refuse("IStiDeviceControl::RawWriteData"); }
HRESULT DeviceControl::RawReadCommand(LPVOID, LPDWORD, LPOVERLAPPED) {
    return refuse("IStiDeviceControl::RawReadCommand");
}
HRESULT DeviceControl::RawWriteCommand(LPVOID, DWORD, LPOVERLAPPED) {
    return refuse("IStiDeviceControl::RawWriteCommand");
}
HRESULT DeviceControl::RawDeviceControl(USD_CONTROL_CODE, LPVOID, DWORD, LPVOID, DWORD, LPDWORD) {
    return refuse("IStiDeviceControl::RawDeviceControl");
}
HRESULT DeviceControl::GetMyDeviceHandle(LPHANDLE) { return refuse("IStiDeviceControl::GetMyDeviceHandle"); }

HRESULT DeviceControl::GetLastError(LPDWORD error) {
    return serve("IStiDeviceControl::GetLastError", [&](Call&) {
        required(error, "lpdwLastError") = last_error_;
        return S_OK;
    });
}

HRESULT DeviceControl::GetMyDevicePortName(LPWSTR name, DWORD size) {
    return serve("IStiDeviceControl::GetMyDevicePortName", [&](Call& call) {
        call.note("port", port_.c_str());
        required(name, "lpszDevicePath");
        if (size <= port_.size()) return HRESULT_FROM_WIN32(ERROR_INSUFFICIENT_BUFFER);
        name[port_.copy(name, port_.size())] = L'\0';
        return S_OK;
    });
}

HRESULT DeviceControl::GetMyDeviceOpenMode(LPDWORD mode) {
    return serve("IStiDeviceControl::GetMyDeviceOpenMode", [&](Call&) {
        required(mode, "pdwOpenMode") = STI_DEVICE_CREATE_BOTH;
        return S_OK;
    });
}

HRESULT DeviceControl::WriteToErrorLog(DWORD type, LPCWSTR message, DWORD error) {
    return serve("IStiDeviceControl::WriteToErrorLog", [&](Call& call) {
        call.note("text", message).note("code", error);
        last_error_ = error;
        if (const std::lock_guard lock(text_mutex_); type & STI_TRACE_ERROR) last_error_text_ = text_of(message);
        const LogLevel level = type & STI_TRACE_ERROR     ? LogLevel::error
                               : type & STI_TRACE_WARNING ? LogLevel::warning
                                                          : LogLevel::trace;
        CallLog::log(level, cat(text_of(message), " (code ", error, ")"));
        return S_OK;
    });
}

std::string DeviceControl::last_error_text() const {
    const std::lock_guard lock(text_mutex_);
    return last_error_text_;
}

}  // namespace wia
