// The table behind HANDLE. Handles are small numbers that are never reused, so a stale one is always noticed.
#pragma once

#include <windows.h>

#include <functional>
#include <memory>

namespace wia::win32 {

struct KernelObject {
    virtual ~KernelObject() = default;
    // Its handle is gone, though calls in progress may still hold it.
    virtual void close() {}
};

struct Event : KernelObject {
    Event(bool manual, bool set) : manual_reset(manual), signalled(set) {}

    // No other thread sees or changes an event between `also` and the change.
    void change(bool set, const std::function<void()>& also = {});

    const bool manual_reset;
    bool signalled;
};

HANDLE open_handle(std::shared_ptr<KernelObject> object);
std::shared_ptr<KernelObject> find_object(HANDLE handle);

// Null, with ERROR_INVALID_HANDLE set, unless the handle is open and of this kind.
template <class Object>
std::shared_ptr<Object> object_of(HANDLE handle) {
    auto object = std::dynamic_pointer_cast<Object>(find_object(handle));
    if (!object) SetLastError(ERROR_INVALID_HANDLE);
    return object;
}

// Sets the last error and returns FALSE.
BOOL fail(DWORD code);

}  // namespace wia::win32
