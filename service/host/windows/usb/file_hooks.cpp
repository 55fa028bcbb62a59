// Every way to use a file ends in one of these functions of ntdll.
#include <wia/error.hpp>
#include <wia/text.hpp>

#include "../exported.hpp"
#include "device_handle.hpp"
#include "hooks.hpp"
#include "../redirect.hpp"

namespace wia {
namespace {

constexpr auto name_not_found = static_cast<NTSTATUS>(0xC0000034);
constexpr auto nothing_found = static_cast<NTSTATUS>(0xC0000225);
constexpr std::wstring_view probe_name = LR"(\??\UsbscanIsHooked)";

std::atomic<bool> probe_arrived = false;

NTSTATUS answer(IO_STATUS_BLOCK* status, NTSTATUS result, ULONG_PTR information = 0) {
    status->Information = information;
    return status->Status = result;
}

// Nothing for the name of anything else.
std::optional<NTSTATUS> open_device(HANDLE* handle, const OBJECT_ATTRIBUTES* object, IO_STATUS_BLOCK* status,
                                    ULONG options) {
    if (!object || !object->ObjectName) return std::nullopt;
    const std::wstring_view wide(object->ObjectName->Buffer, object->ObjectName->Length / sizeof(WCHAR));
    if (wide == probe_name) return probe_arrived = true, answer(status, name_not_found);
    const std::string name = to_utf8(wide);
    if (!usb::Port::is_usb_name(name)) return std::nullopt;
    *handle = DeviceHandle::open(cat(R"(\\.\)", name.substr(4)),
                                 !(options & (FILE_SYNCHRONOUS_IO_ALERT | FILE_SYNCHRONOUS_IO_NONALERT)));
    return answer(status, *handle ? 0 : name_not_found, FILE_OPENED);
}

NTSTATUS NTAPI create_file(HANDLE* handle, ACCESS_MASK access, OBJECT_ATTRIBUTES* object, IO_STATUS_BLOCK* status,
                           LARGE_INTEGER* size, ULONG attributes, ULONG sharing, ULONG disposition, ULONG options,
                           PVOID extended, ULONG extended_size) {
    if (const auto result = open_device(handle, object, status, options)) return *result;
    return original<create_file>(handle, access, object, status, size, attributes, sharing, disposition, options,
                                 extended, extended_size);
}

NTSTATUS NTAPI open_file(HANDLE* handle, ACCESS_MASK access, OBJECT_ATTRIBUTES* object, IO_STATUS_BLOCK* status,
                         ULONG sharing, ULONG options) {
    if (const auto result = open_device(handle, object, status, options)) return *result;
    return original<open_file>(handle, access, object, status, sharing, options);
}

template <bool reads>
NTSTATUS NTAPI move_data(HANDLE handle, HANDLE event, PIO_APC_ROUTINE routine, PVOID context, IO_STATUS_BLOCK* status,
                         BYTE* data, ULONG size, LARGE_INTEGER* offset, ULONG* key) {
    const auto device = DeviceHandle::find(handle);
    if (!device) return original<move_data<reads>>(handle, event, routine, context, status, data, size, offset, key);
    return device->run({event, routine, context, status}, [&](usb::Caller caller) {
        return reads ? device->file().read({data, size}, std::move(caller))
                     : device->file().write({data, size}, std::move(caller));
    });
}

NTSTATUS NTAPI control_file(HANDLE handle, HANDLE event, PIO_APC_ROUTINE routine, PVOID context,
                            IO_STATUS_BLOCK* status, ULONG code, BYTE* in, ULONG in_size, BYTE* out, ULONG out_size) {
    const auto device = DeviceHandle::find(handle);
    if (!device)
        return original<control_file>(handle, event, routine, context, status, code, in, in_size, out, out_size);
    return device->run({event, routine, context, status}, [&](usb::Caller caller) {
        return device->file().control(code, {in, in_size}, {out, out_size}, std::move(caller));
    });
}

NTSTATUS NTAPI flush_file(HANDLE handle, IO_STATUS_BLOCK* status) {
    return DeviceHandle::find(handle) ? answer(status, 0) : original<flush_file>(handle, status);
}

NTSTATUS NTAPI cancel_own(HANDLE handle, IO_STATUS_BLOCK* status) {
    const auto device = DeviceHandle::find(handle);
    if (!device) return original<cancel_own>(handle, status);
    device->file().cancel(GetCurrentThreadId(), nullptr);
    return answer(status, 0);
}

NTSTATUS NTAPI cancel_any(HANDLE handle, IO_STATUS_BLOCK* victim, IO_STATUS_BLOCK* status) {
    const auto device = DeviceHandle::find(handle);
    if (!device) return original<cancel_any>(handle, victim, status);
    return answer(status, device->file().cancel(std::nullopt, victim) ? 0 : nothing_found);
}

NTSTATUS NTAPI cancel_waiting(HANDLE thread, IO_STATUS_BLOCK* victim, IO_STATUS_BLOCK* status) {
    const usb::Port& port = usb::Port::instance();
    const auto is_its = [id = GetThreadId(thread)](const usb::Transfer&, const usb::Caller& caller) {
        return caller.thread == id && !caller.on_done;
    };
    return port.is_attached() && port.bus().cancel(is_its) > 0 ? answer(status, 0)
                                                               : original<cancel_waiting>(thread, victim, status);
}

NTSTATUS NTAPI close_handle(HANDLE handle) {
    if (const auto device = DeviceHandle::find(handle)) device->remove(handle);
    DeviceHandle::await_signal(handle);
    return original<close_handle>(handle);
}

NTSTATUS NTAPI duplicate_handle(HANDLE from_process, HANDLE handle, HANDLE to_process, HANDLE* copy, ACCESS_MASK access,
                                ULONG attributes, ULONG options) {
    const auto device = DeviceHandle::find(handle);
    const auto is_ours = [](HANDLE process) { return GetProcessId(process) == GetCurrentProcessId(); };
    if (!device || !is_ours(from_process))
        return original<duplicate_handle>(from_process, handle, to_process, copy, access, attributes, options);
    const NTSTATUS result = original<duplicate_handle>(from_process, handle, to_process, copy, 0, attributes,
                                                       (options & ~DUPLICATE_CLOSE_SOURCE) | DUPLICATE_SAME_ACCESS);
    if (result == 0 && copy && is_ours(to_process)) device->add_duplicate(*copy);
    if (options & DUPLICATE_CLOSE_SOURCE) close_handle(handle);
    return result;
}

// GetFileType asks this, and the C library asks that.
NTSTATUS NTAPI query_volume(HANDLE handle, IO_STATUS_BLOCK* status, FILE_FS_DEVICE_INFORMATION* facts, ULONG size,
                            FS_INFORMATION_CLASS kind) {
    if (kind != FileFsDeviceInformation || size < sizeof *facts || !DeviceHandle::find(handle))
        return original<query_volume>(handle, status, facts, size, kind);
    *facts = {FILE_DEVICE_UNKNOWN, 0};
    return answer(status, 0, sizeof *facts);
}

union FileSetting {
    static constexpr ULONG port_kind = 30, modes_kind = 41;

    struct {
        HANDLE port;
        ULONG_PTR key;
    } completion;
    ULONG modes;
};

NTSTATUS NTAPI set_information(HANDLE handle, IO_STATUS_BLOCK* status, FileSetting* setting, ULONG size, ULONG kind) {
    const auto device = DeviceHandle::find(handle);
    if (!device) return original<set_information>(handle, status, setting, size, kind);
    if (kind == FileSetting::modes_kind && (setting->modes & FILE_SKIP_COMPLETION_PORT_ON_SUCCESS))
        device->skip_listener_on_success();
    if (kind == FileSetting::port_kind) {
        using Post = NTSTATUS NTAPI(HANDLE port, ULONG_PTR key, PVOID context, NTSTATUS status, SIZE_T count);
        device->set_listener([post = exported<Post>(L"ntdll.dll", "NtSetIoCompletion"), to = setting->completion](
                                 PVOID context, const IO_STATUS_BLOCK& result) {
            post(to.port, to.key, context, result.Status, result.Information);
        });
    }
    return answer(status, 0);
}

// ---- Thread pools, which ntdll binds to a file without going through a table. ----

void run_in_pool(std::function<void(PTP_CALLBACK_INSTANCE)> work, PTP_CALLBACK_ENVIRON environment) {
    using Work = decltype(work);
    const auto run = [](PTP_CALLBACK_INSTANCE instance, PVOID context) {
        (*std::unique_ptr<Work>(static_cast<Work*>(context)))(instance);
    };
    TrySubmitThreadpoolCallback(run, new Work(std::move(work)), environment);
}

NTSTATUS NTAPI bind_callback(HANDLE handle, LPOVERLAPPED_COMPLETION_ROUTINE routine, ULONG flags) {
    const auto device = DeviceHandle::find(handle);
    if (!device) return original<bind_callback>(handle, routine, flags);
    device->set_listener([routine](PVOID context, const IO_STATUS_BLOCK& result) {
        run_in_pool(
            [=](PTP_CALLBACK_INSTANCE) {
                routine(RtlNtStatusToDosError(result.Status), static_cast<DWORD>(result.Information),
                        static_cast<LPOVERLAPPED>(context));
            },
            nullptr);
    });
    return 0;
}

using PoolCallback = void(NTAPI*)(PTP_CALLBACK_INSTANCE, PVOID owner, PVOID context, IO_STATUS_BLOCK*, PTP_IO);

// The pool's object is bound to a file that stays silent, and still counts the operations that are outstanding.
NTSTATUS NTAPI bind_pool(PTP_IO* made, HANDLE handle, PoolCallback callback, PVOID owner,
                         PTP_CALLBACK_ENVIRON environment) {
    const auto device = DeviceHandle::find(handle);
    if (!device) return original<bind_pool>(made, handle, callback, owner, environment);
    const HANDLE silent = CreateFileW(L"NUL", GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE, nullptr, OPEN_EXISTING,
                                      FILE_FLAG_OVERLAPPED, nullptr);
    const NTSTATUS result = original<bind_pool>(made, silent, callback, owner, environment);
    CloseHandle(silent);
    if (result != 0) return result;
    device->set_listener([callback, owner, io = *made](PVOID context, const IO_STATUS_BLOCK& ended) {
        run_in_pool(
            [=, status = ended](PTP_CALLBACK_INSTANCE instance) mutable {
                callback(instance, owner, context, &status, io);
                CancelThreadpoolIo(io);
            },
            nullptr);
    });
    return 0;
}

}  // namespace

void hook_files() {
    const HMODULE ntdll = GetModuleHandleW(L"ntdll.dll");
    const bool has_all =
        redirect<close_handle>(ntdll, "NtClose") && redirect<move_data<true>>(ntdll, "NtReadFile") &&
        redirect<move_data<false>>(ntdll, "NtWriteFile") && redirect<control_file>(ntdll, "NtDeviceIoControlFile") &&
        redirect<cancel_own>(ntdll, "NtCancelIoFile") && redirect<cancel_any>(ntdll, "NtCancelIoFileEx") &&
        redirect<duplicate_handle>(ntdll, "NtDuplicateObject") && redirect<open_file>(ntdll, "NtOpenFile") &&
        redirect<create_file>(ntdll, "NtCreateFile");
    redirect<flush_file>(ntdll, "NtFlushBuffersFile");
    redirect<cancel_waiting>(ntdll, "NtCancelSynchronousIoFile");
    redirect<query_volume>(ntdll, "NtQueryVolumeInformationFile");
    redirect<set_information>(ntdll, "NtSetInformationFile");
    redirect<bind_callback>(ntdll, "RtlSetIoCompletionCallback");
    redirect<bind_pool>(ntdll, "TpAllocIoCompletion");
    CreateFileW(probe_name.data(), 0, 0, nullptr, OPEN_EXISTING, 0, nullptr);
    if (!has_all || !probe_arrived) throw Error(E_FAIL, "its CreateFile does not go through the imports of ntdll");
}

}  // namespace wia
