#include "usbscan_port.hpp"

#include <winioctl.h>
#include <usbscan.h>

#include <string>

#include "driver-base/failure.hpp"

namespace drivers {
namespace {

constexpr ULONG timeout_seconds = 20;
constexpr int most_empty_reads = 3;

[[noreturn]] void fail(const std::string& what) { throw DeviceFault(WIA_ERROR_DEVICE_COMMUNICATION, what); }

}  // namespace

Handle make_manual_event() {
    Handle event(CreateEventW(nullptr, TRUE, FALSE, nullptr));
    if (!event) throw Failure(E_OUTOFMEMORY, "cannot create an event");
    return event;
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

// Even after a cancel it waits for the end, since until then the buffer and the OVERLAPPED are in use.
DWORD UsbscanPort::finish(const std::function<BOOL(OVERLAPPED*)>& start, HANDLE cancel) const {
    const Handle ended = make_manual_event();
    OVERLAPPED overlapped{};
    overlapped.hEvent = ended.get();
    DWORD count = 0;
    if (start(&overlapped) || GetLastError() == ERROR_IO_PENDING) {
        const HANDLE either[] = {cancel, ended.get()};
        const bool cancelled = cancel && WaitForMultipleObjects(2, either, FALSE, INFINITE) == WAIT_OBJECT_0;
        if (cancelled) CancelIoEx(device_.get(), &overlapped);
        const BOOL succeeded = GetOverlappedResult(device_.get(), &overlapped, &count, TRUE);
        if (cancelled) throw Failure(S_FALSE);
        if (succeeded) return count;
    }
    fail("a USB transfer failed with Windows error " + std::to_string(GetLastError()));
}

DWORD UsbscanPort::control(DWORD code, LPVOID in, DWORD in_size, std::span<BYTE> out, HANDLE cancel) const {
    return finish(
        [&](OVERLAPPED* overlapped) {
            return DeviceIoControl(device_.get(), code, in, in_size, out.data(), static_cast<DWORD>(out.size()),
                                   nullptr, overlapped);
        },
        cancel);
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
    if (finish(start) != data.size()) fail("the scanner took only part of a command");
}

// A read may succeed with fewer bytes than were asked for, or with none.
void UsbscanPort::read(std::span<BYTE> data, HANDLE cancel) const {
    const auto start = [&](OVERLAPPED* overlapped) {
        return ReadFile(device_.get(), data.data(), static_cast<DWORD>(data.size()), nullptr, overlapped);
    };
    for (int empty_reads = 0; !data.empty();) {
        const DWORD count = finish(start, cancel);
        if (count == 0 && ++empty_reads > most_empty_reads) fail("the scanner stopped sending the page");
        data = data.subspan(count);
    }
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
