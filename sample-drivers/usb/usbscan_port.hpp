// A scanner's pipes. Every call is overlapped, so that it can be cancelled. Trouble throws DeviceFault.
#pragma once

#include <stiusd.h>

#include <functional>
#include <memory>
#include <optional>
#include <span>

namespace drivers {

struct CloseWin32Handle {
    void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, CloseWin32Handle>;

// It stays set until it is reset.
Handle make_manual_event();

// An overlapped call. Its buffer is in use until it has ended, so it is cancelled and waited for if it is dropped.
class PendingCall {
public:
    PendingCall(HANDLE device, const std::function<BOOL(OVERLAPPED*)>& start);
    PendingCall(const PendingCall&) = delete;
    PendingCall& operator=(const PendingCall&) = delete;
    ~PendingCall();

    // Gives the bytes that were moved. Throws Failure(S_FALSE) once `cancel` is set.
    DWORD finish(HANDLE cancel = nullptr);

private:
    const HANDLE device_;
    const Handle ended_ = make_manual_event();
    OVERLAPPED overlapped_{};
    DWORD error_ = ERROR_SUCCESS;  // If it could not be started.
};

class UsbscanPort {
public:
    explicit UsbscanPort(IStiDeviceControl& control);

    // Vendor requests.
    void tell(BYTE request, std::span<const BYTE> data = {}) const;
    void ask(BYTE request, std::span<BYTE> answer) const;

    void write(std::span<const BYTE> data) const;
    // It may end with fewer bytes than were asked for, or with none.
    std::unique_ptr<PendingCall> begin_read(std::span<BYTE> data) const;
    // The next packet of the interrupt pipe. Nothing once `stop` is set, or if the device has gone.
    std::optional<BYTE> await_event(HANDLE stop) const;
    // Clears stalls, and drops what has not been read.
    void reset_pipes() const;

private:
    DWORD control(DWORD code, LPVOID in, DWORD in_size, std::span<BYTE> out = {}, HANDLE cancel = nullptr) const;

    Handle device_;
};

}  // namespace drivers
