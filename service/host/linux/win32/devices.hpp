// What a handle can be besides a plain file.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "handles.hpp"

namespace wia::win32 {

// It can be waited for, like an event. Each call behaves as its Win32 function does.
struct Device : Event {
    using Buffer = std::span<BYTE>;
    using View = std::span<const BYTE>;

    Device() : Event(true, true) {}

    virtual BOOL read(Buffer buffer, LPDWORD done, LPOVERLAPPED overlapped) = 0;
    virtual BOOL write(View data, LPDWORD done, LPOVERLAPPED overlapped) = 0;
    virtual BOOL control(DWORD code, View in, Buffer out, LPDWORD done, LPOVERLAPPED overlapped) = 0;
    // False if there was nothing to cancel.
    virtual bool cancel(bool only_this_thread, LPOVERLAPPED overlapped) = 0;
};

// Nothing for a name that is not a device's, and null for one that is not there. The host sets it.
inline std::optional<std::shared_ptr<Device>> (*open_device)(std::string_view name, bool overlapped) = nullptr;

// Sets the OVERLAPPED's fields and signals its event, or else the device.
void begin_overlapped(OVERLAPPED& overlapped, Event& signal);
void end_overlapped(OVERLAPPED& overlapped, Event& signal, DWORD error, DWORD count);

}  // namespace wia::win32
