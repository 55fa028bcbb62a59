#include "usbscan_port.hpp"

#include <winioctl.h>
#include <usbscan.h>

#include <string>

#include "driver-base/failure.hpp"

namespace drivers {
namespace {

constexpr ULONG timeout_seconds = 20;

[[noreturn]] void fail(const std::string& what) { throw DeviceFault(WIA_ERROR_DEVICE_COMMUNICATION, what); }

}  // namespace

Handle make_manual_event() {
    Handle event(CreateEventW(nullptr, TRUE, FALSE, nullptr));
    if (!event) throw Failure(E_OUTOFMEMORY, "cannot create an event");
    return event;
}

PendingCall::PendingCall(HANDLE device, const std::function<BOOL(OVERLAPPED*)>& start) : device_(device) {
    overlapped_.hEvent = ended_.get();
    if (!start(&overlapped_) && GetLastError() != ERROR_IO_PENDING) error_ = GetLastError();
}

PendingCall::~PendingCall() {
    if (error_ != ERROR_SUCCESS || HasOverlappedIoCompleted(&overlapped_)) return;
    DWORD count = 0;
    CancelIoEx(device_, &overlapped_);
    GetOverlappedResult(device_, &overlapped_, &count, TRUE);
}

DWORD PendingCall::finish(HANDLE cancel) {
    if (error_ == ERROR_SUCCESS) {
        const HANDLE either[] = {cancel, ended_.get()};
        if (cancel && WaitForMultipleObjects(2, either, FALSE, INFINITE) == WAIT_OBJECT_0) throw Failure(S_FALSE);
        if (DWORD count = 0; GetOverlappedResult(device_, &overlapped_, &count, TRUE)) return count;
        error_ = GetLastError();
    }
    fail("a USB transfer failed with Windows error " + std::to_string(error_));
}

UsbscanPort::UsbscanPort(IStiDeviceControl& service) {
    WCHAR name[MAX_PATH] = {};
    check(service.GetMyDevicePortName(name, MAX_PATH));
    const HANDLE device = CreateFileW(name, GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE, nullptr,
                                      OPEN_EXISTING, FILE_FLAG_OVERLAPPED, nullptr);
    if (device == INVALID_HANDLE_VALUE) throw DeviceFault(E_FAIL, "the scanner's port cannot be opened");
    device_.reset(device);
    USBSCAN_TIMEOUT timeouts{timeout_seconds, timeout_seconds, 0};
    control(IOCTL_SET_TIMEOUT, &timeouts, sizeof timeouts);
}

DWORD UsbscanPort::control(DWORD code, LPVOID in, DWORD in_size, std::span<BYTE> out, HANDLE cancel) const {
    const auto start = [&](OVERLAPPED* overlapped) {
        return DeviceIoControl(device_.get(), code, in, in_size, out.data(), static_cast<DWORD>(out.size()), nullptr,
                               overlapped);
    };
    return PendingCall(device_.get(), start).finish(cancel);
}

void UsbscanPort::tell(BYTE request, std::span<const BYTE> data) const {
    IO_BLOCK_EX block{0, static_cast<UINT>(data.size()), const_cast<BYTE*>(data.data()), 0, request, 0x40, FALSE};
    control(IOCTL_SEND_USB_REQUEST, &block, sizeof block);
}

void UsbscanPort::ask(BYTE request, std::span<BYTE> answer) const {
    IO_BLOCK_EX block{0, static_cast<UINT>(answer.size()), answer.data(), 0, request, 0xC0, TRUE};
    if (control(IOCTL_SEND_USB_REQUEST, &block, sizeof block, answer) != answer.size())
        fail("the scanner's answer is too short");
}

void UsbscanPort::write(std::span<const BYTE> data) const {
    const auto start = [&](OVERLAPPED* overlapped) {
        return WriteFile(device_.get(), data.data(), static_cast<DWORD>(data.size()), nullptr, overlapped);
    };
    if (PendingCall(device_.get(), start).finish() != data.size()) fail("the scanner took only part of a command");
}

std::unique_ptr<PendingCall> UsbscanPort::begin_read(std::span<BYTE> data) const {
    return std::make_unique<PendingCall>(device_.get(), [&](OVERLAPPED* overlapped) {
        return ReadFile(device_.get(), data.data(), static_cast<DWORD>(data.size()), nullptr, overlapped);
    });
}

std::optional<BYTE> UsbscanPort::await_event(HANDLE stop) const {
    try {
        BYTE packet[1] = {};
        while (control(IOCTL_WAIT_ON_DEVICE_EVENT, nullptr, 0, packet, stop) == 0) {
        }
        return packet[0];
    } catch (const Failure&) {
        return std::nullopt;
    }
}

void UsbscanPort::reset_pipes() const {
    for (PIPE_TYPE pipe : {READ_DATA_PIPE, WRITE_DATA_PIPE}) control(IOCTL_RESET_PIPE, &pipe, sizeof pipe);
}

}  // namespace drivers
