#include "handles.hpp"

#include <mutex>
#include <unordered_map>

namespace wia::win32 {
namespace {

struct HandleTable {
    std::mutex mutex;
    std::unordered_map<HANDLE, std::shared_ptr<KernelObject>> objects;
    ULONG_PTR last = 0;
};

// Never destroyed: a driver's static destructors may still close handles.
HandleTable& table() {
    static auto* instance = new HandleTable;
    return *instance;
}

thread_local DWORD last_error = ERROR_SUCCESS;

}  // namespace

HANDLE open_handle(std::shared_ptr<KernelObject> object) {
    const std::lock_guard lock(table().mutex);
    auto* handle = reinterpret_cast<HANDLE>(table().last += 4);
    table().objects[handle] = std::move(object);
    return handle;
}

std::shared_ptr<KernelObject> find_object(HANDLE handle) {
    const std::lock_guard lock(table().mutex);
    const auto found = table().objects.find(handle);
    return found == table().objects.end() ? nullptr : found->second;
}

BOOL fail(DWORD code) {
    last_error = code;
    return FALSE;
}

}  // namespace wia::win32

using namespace wia::win32;

DWORD GetLastError() { return last_error; }

void SetLastError(DWORD code) { last_error = code; }

BOOL CloseHandle(HANDLE handle) {
    std::unique_lock lock(table().mutex);
    const auto entry = table().objects.extract(handle);
    lock.unlock();
    if (entry) entry.mapped()->close();
    return entry ? TRUE : fail(ERROR_INVALID_HANDLE);
}
