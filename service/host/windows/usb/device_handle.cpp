#include "device_handle.hpp"

#include <array>

#include "../exported.hpp"
#include "com.hpp"

namespace wia {
namespace {

struct HandleTable {
    usb::Mutex mutex;
    std::map<ULONG_PTR, std::shared_ptr<DeviceHandle>> handles;
    std::array<std::atomic<std::uint16_t>, 4096> counts{};  // Of those that share these bits.

    // The lowest two bits of a handle are the caller's.
    static ULONG_PTR key_of(HANDLE handle) { return reinterpret_cast<ULONG_PTR>(handle) >> 2; }
    std::atomic<std::uint16_t>& count_like(HANDLE handle) { return counts[key_of(handle) % counts.size()]; }
};

// Never destroyed: the hooks run until the process is gone.
HandleTable& handle_table = *new HandleTable;
// The bus ends one transfer at a time.
std::atomic<HANDLE> being_signalled = nullptr;

NTSTATUS nt_status(usb::Status status) {
    const auto failure = [](ULONG code) { return static_cast<NTSTATUS>(0xC0000000 | code); };
    switch (status) {
    case usb::Status::success: return 0;
    case usb::Status::pending: return STATUS_PENDING;
    case usb::Status::cancelled: return failure(0x120);
    case usb::Status::timed_out: return failure(0xB5);
    case usb::Status::gone: return failure(0x9D);
    case usb::Status::invalid: return failure(0x0D);
    case usb::Status::too_small: return failure(0x23);
    case usb::Status::unsupported: return failure(0xBB);
    case usb::Status::failed: break;
    }
    return failure(0x01);
}

// Wine turns STATUS_DEVICE_NOT_CONNECTED into ERROR_NOT_READY in some versions, and the Linux host has no NTSTATUS.
// One that wraps the Win32 error gives the same on all.
NTSTATUS status_for(usb::Status status) {
    const NTSTATUS usual = nt_status(status);
    const auto error = static_cast<ULONG>(status);
    return usual >= 0 || RtlNtStatusToDosError(usual) == error ? usual : static_cast<NTSTATUS>(0xC0070000 | error);
}

}  // namespace

std::shared_ptr<DeviceHandle> DeviceHandle::find(HANDLE handle) {
    if (handle_table.count_like(handle) == 0) return nullptr;
    const std::lock_guard lock(handle_table.mutex);
    const auto found = handle_table.handles.find(HandleTable::key_of(handle));
    return found == handle_table.handles.end() ? nullptr : found->second;
}

HANDLE DeviceHandle::open(std::string_view name, bool overlapped) {
    auto file = usb::Port::instance().open(name);
    if (!file) return nullptr;
    const auto device = std::make_shared<DeviceHandle>(std::move(file), overlapped);
    HANDLE handle = nullptr;
    if (DuplicateHandle(GetCurrentProcess(), device->event_, GetCurrentProcess(), &handle, 0, FALSE,
                        DUPLICATE_SAME_ACCESS))
        device->add_duplicate(handle);
    return handle;
}

void DeviceHandle::await_signal(HANDLE event) {
    while (event && being_signalled == event) SwitchToThread();
}

void DeviceHandle::add_duplicate(HANDLE handle) {
    const std::lock_guard lock(handle_table.mutex);
    handle_table.handles[HandleTable::key_of(handle)] = shared_from_this();
    ++handle_table.count_like(handle);
    ++handles_;
}

void DeviceHandle::remove(HANDLE handle) {
    {
        const std::lock_guard lock(handle_table.mutex);
        if (handle_table.handles.erase(HandleTable::key_of(handle)) == 0) return;
        --handle_table.count_like(handle);
    }
    if (--handles_ == 0) file_->close();
}

DeviceHandle::DeviceHandle(std::shared_ptr<usb::UsbscanFile> file, bool overlapped)
    : file_(std::move(file)), is_overlapped_(overlapped), event_(CreateEventW(nullptr, TRUE, TRUE, nullptr)) {}

DeviceHandle::~DeviceHandle() { CloseHandle(event_); }

// Events cost a call to Wine's server, so a plain call on a plain handle touches none.
NTSTATUS DeviceHandle::run(const Notice& notice, const Start& start) {
    using QueueApc = NTSTATUS NTAPI(HANDLE thread, PIO_APC_ROUTINE routine, PVOID, PVOID, ULONG_PTR);
    static QueueApc* const queue_apc = exported<QueueApc>(L"ntdll.dll", "NtQueueApcThread");
    const HANDLE signal = notice.event ? notice.event : is_overlapped_ ? event_ : nullptr;
    await_signal(signal);
    if (signal) ResetEvent(signal);
    std::shared_ptr<OwnedHandle> thread;
    if (notice.routine)
        thread = std::make_shared<OwnedHandle>(OpenThread(THREAD_SET_CONTEXT, FALSE, GetCurrentThreadId()));
    const auto complete = [self = shared_from_this(), notice, signal, thread](usb::Result result, bool at_once) {
        IO_STATUS_BLOCK status{};
        status.Status = status_for(result.status);
        notice.status->Information = status.Information = result.count;
        if (!at_once) being_signalled = signal;
        InterlockedExchange(&notice.status->Status, status.Status);
        if (signal) SetEvent(signal);
        if (!at_once) being_signalled = nullptr;
        if (at_once && status.Status < 0) return;
        if (thread)
            queue_apc(thread->get(), notice.routine, notice.context, notice.status, 0);
        else if (self->listener_ && notice.context && !(at_once && self->skips_listener_))
            self->listener_(notice.context, status);
    };
    usb::Caller caller{.overlapped = notice.status};
    if (is_overlapped_) {
        notice.status->Status = STATUS_PENDING;
        caller.on_done = [complete](usb::Result result) { complete(result, false); };
    }
    const usb::Result result = start(std::move(caller));
    if (result.status != usb::Status::pending) complete(result, true);
    return status_for(result.status);
}

}  // namespace wia
