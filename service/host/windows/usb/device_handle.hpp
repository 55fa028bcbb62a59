// An open USB device as Windows sees it: behind a handle, with all the ways in which a transfer can announce its end.
#pragma once

#include <windows.h>
#include <winternl.h>

#include "usbscan_file.hpp"

namespace wia {

// The handles that the driver has are those of an event, so that it can wait for them.
class DeviceHandle : public std::enable_shared_from_this<DeviceHandle> {
public:
    // The arguments that NtReadFile and its like have in common.
    struct Notice {
        HANDLE event;
        PIO_APC_ROUTINE routine;
        PVOID context;
        IO_STATUS_BLOCK* status;
    };
    // For a completion port or a thread pool. It must not wait.
    using Listener = std::function<void(PVOID context, const IO_STATUS_BLOCK& status)>;
    using Start = std::function<usb::Result(usb::Caller)>;

    // Null if the handle is another kind. All the process's I/O asks this, so that case takes no lock.
    static std::shared_ptr<DeviceHandle> find(HANDLE handle);
    // Null if there is no such device.
    static HANDLE open(std::string_view name, bool overlapped);
    // A driver may see a transfer's status just before its event is set. This comes before it resets or closes one.
    static void await_signal(HANDLE event);
    void add_duplicate(HANDLE handle);
    // Comes before the handle itself is closed. The last one cancels what is pending.
    void remove(HANDLE handle);

    DeviceHandle(std::shared_ptr<usb::UsbscanFile> file, bool overlapped);
    DeviceHandle(const DeviceHandle&) = delete;
    DeviceHandle& operator=(const DeviceHandle&) = delete;
    ~DeviceHandle();

    usb::UsbscanFile& file() const { return *file_; }
    // It is set when a transfer ends that has no event of its own.
    HANDLE event() const { return event_; }
    NTSTATUS run(const Notice& notice, const Start& start);
    // Before the first transfer.
    void set_listener(Listener listener) { listener_ = std::move(listener); }
    void skip_listener_on_success() { skips_listener_ = true; }

private:
    const std::shared_ptr<usb::UsbscanFile> file_;
    const bool is_overlapped_;
    const HANDLE event_;
    std::atomic<int> handles_ = 0;
    Listener listener_;
    bool skips_listener_ = false;
};

}  // namespace wia
