#include "device_control.hpp"

#include "call_log.hpp"

namespace wia {

HRESULT DeviceControl::Initialize(DWORD, DWORD, LPCWSTR, DWORD) {
    return serve("IStiDeviceControl::Initialize", [](Call&) { return STIERR_ALREADY_INITIALIZED; });
}

// The port is opened at the first call that needs it.
HRESULT DeviceControl::use_port(const char* name, const std::function<BOOL(HANDLE port)>& use) {
    return serve(name, [&](Call&) {
        if (!lowercase(to_utf8(port_)).starts_with(R"(\\.\usbscan)")) return STIERR_UNSUPPORTED;
        std::unique_lock lock(mutex_);
        const HANDLE port = handle_
                                ? handle_.get()
                                : CreateFileW(port_.c_str(), GENERIC_READ | GENERIC_WRITE,
                                              FILE_SHARE_READ | FILE_SHARE_WRITE, nullptr, OPEN_EXISTING, 0, nullptr);
        if (!handle_ && port != INVALID_HANDLE_VALUE) handle_.reset(port);
        lock.unlock();
        if (port != INVALID_HANDLE_VALUE && use(port)) return S_OK;
        const DWORD error = last_error_ = ::GetLastError();
        return HRESULT_FROM_WIN32(error);
    });
}

HRESULT DeviceControl::read(const char* name, LPVOID buffer, LPDWORD size, LPOVERLAPPED overlapped) {
    return use_port(name, [&](HANDLE port) {
        return ReadFile(port, buffer, required(size, "lpdwNumberOfBytes"), size, overlapped);
    });
}

HRESULT DeviceControl::write(const char* name, LPCVOID data, DWORD size, LPOVERLAPPED overlapped) {
    return use_port(name, [&](HANDLE port) { return WriteFile(port, data, size, &size, overlapped); });
}

HRESULT DeviceControl::RawReadData(LPVOID buffer, LPDWORD size, LPOVERLAPPED overlapped) {
    return read("IStiDeviceControl::RawReadData", buffer, size, overlapped);
}
HRESULT DeviceControl::RawWriteData(LPVOID data, DWORD size, LPOVERLAPPED overlapped) {
    return write("IStiDeviceControl::RawWriteData", data, size, overlapped);
}
HRESULT DeviceControl::RawReadCommand(LPVOID buffer, LPDWORD size, LPOVERLAPPED overlapped) {
    return read("IStiDeviceControl::RawReadCommand", buffer, size, overlapped);
}
HRESULT DeviceControl::RawWriteCommand(LPVOID data, DWORD size, LPOVERLAPPED overlapped) {
    return write("IStiDeviceControl::RawWriteCommand", data, size, overlapped);
}

HRESULT DeviceControl::RawDeviceControl(USD_CONTROL_CODE code, LPVOID in, DWORD in_size, LPVOID out, DWORD out_size,
                                        LPDWORD actual) {
    return use_port("IStiDeviceControl::RawDeviceControl", [&](HANDLE port) {
        return DeviceIoControl(port, code, in, in_size, out, out_size, actual ? actual : &out_size, nullptr);
    });
}

HRESULT DeviceControl::GetMyDeviceHandle(LPHANDLE handle) {
    return use_port("IStiDeviceControl::GetMyDeviceHandle",
                    [&](HANDLE port) { return (required(handle, "lph") = port) != nullptr; });
}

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
        if (const std::lock_guard lock(mutex_); type & STI_TRACE_ERROR) last_error_text_ = text_of(message);
        const LogLevel level = type & STI_TRACE_ERROR     ? LogLevel::error
                               : type & STI_TRACE_WARNING ? LogLevel::warning
                                                          : LogLevel::trace;
        CallLog::log(level, cat(text_of(message), " (code ", error, ")"));
        return S_OK;
    });
}

std::string DeviceControl::last_error_text() const {
    const std::lock_guard lock(mutex_);
    return last_error_text_;
}

}  // namespace wia
