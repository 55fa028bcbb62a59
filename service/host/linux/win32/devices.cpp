#include "devices.hpp"

namespace wia::win32 {

void begin_overlapped(OVERLAPPED& overlapped, Event& signal) {
    signal.change(false);
    overlapped.InternalHigh = 0;
    overlapped.Internal = STATUS_PENDING;
}

// The OVERLAPPED may be gone as soon as it has its status, which is a Win32 error in the form of an NTSTATUS.
void end_overlapped(OVERLAPPED& overlapped, Event& signal, DWORD error, DWORD count) {
    signal.change(true, [&] {
        overlapped.InternalHigh = count;
        __atomic_store_n(&overlapped.Internal, error == ERROR_SUCCESS ? 0 : 0xC0070000 | error, __ATOMIC_RELEASE);
    });
}

}  // namespace wia::win32

using namespace wia::win32;

BOOL DeviceIoControl(HANDLE handle, DWORD code, LPVOID in, DWORD in_size, LPVOID out, DWORD out_size, LPDWORD done,
                     LPOVERLAPPED overlapped) {
    if (done) *done = 0;
    const auto device = object_of<Device>(handle);
    return device && device->control(code, {static_cast<BYTE*>(in), in_size}, {static_cast<BYTE*>(out), out_size}, done,
                                     overlapped);
}

BOOL CancelIo(HANDLE handle) {
    const auto device = object_of<Device>(handle);
    if (device) device->cancel(true, nullptr);
    return device != nullptr;
}

BOOL CancelIoEx(HANDLE handle, LPOVERLAPPED overlapped) {
    const auto device = object_of<Device>(handle);
    return device && (device->cancel(false, overlapped) || fail(ERROR_NOT_FOUND));
}

BOOL GetOverlappedResult(HANDLE handle, LPOVERLAPPED overlapped, LPDWORD done, BOOL wait) {
    while (!HasOverlappedIoCompleted(overlapped)) {
        if (!wait) return fail(ERROR_IO_INCOMPLETE);
        if (WaitForSingleObject(overlapped->hEvent ? overlapped->hEvent : handle, INFINITE) == WAIT_FAILED)
            return FALSE;
    }
    if (done) *done = static_cast<DWORD>(overlapped->InternalHigh);
    return overlapped->Internal == 0 || fail(LOWORD(overlapped->Internal));
}
