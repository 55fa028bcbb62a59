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

class UsbscanPort {
public:
    explicit UsbscanPort(IStiDeviceControl& control);

    // Vendor requests.
    void tell(BYTE request, std::span<const BYTE> data = {}) const;
    void ask(BYTE request, std::span<BYTE> answer) const;

    void write(std::span<const BYTE> data) const;
    // Throws Failure(S_FALSE) once `cancel` is set.
    void read(std::span<BYTE> data, HANDLE cancel) const;
    // The next packet of the interrupt pipe. Nothing once `stop` is set, or if the device has gone.
    std::optional<BYTE> await_event(HANDLE stop) const;
    // Clears stalls, and drops what has not been read.
    void reset_pipes() const;

private:
    // Gives the bytes that were moved.
    DWORD finish(const std::function<BOOL(OVERLAPPED*)>& start, HANDLE cancel = nullptr) const;
    DWORD control(DWORD code, LPVOID in, DWORD in_size, std::span<BYTE> out = {}, HANDLE cancel = nullptr) const;

    Handle device_;
};

}  // namespace drivers
