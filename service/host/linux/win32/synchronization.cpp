#include "handles.hpp"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

using namespace wia::win32;

namespace {

// One lock and one condition serve all events, which makes waiting for several of them simple.
struct Signals {
    std::mutex mutex;
    std::condition_variable changed;
};

Signals& signals() {
    static auto* instance = new Signals;
    return *instance;
}

HANDLE create_event(BOOL manual_reset, BOOL signalled, bool named) {
    if (!named) return open_handle(std::make_shared<Event>(manual_reset, signalled));
    SetLastError(ERROR_NOT_SUPPORTED);
    return nullptr;
}

BOOL change_event(HANDLE handle, bool signalled) {
    const auto event = object_of<Event>(handle);
    if (event) event->change(signalled);
    return event != nullptr;
}

}  // namespace

void Event::change(bool set, const std::function<void()>& also) {
    const std::lock_guard lock(signals().mutex);
    if (also) also();
    signalled = set;
    if (set) signals().changed.notify_all();
}

void InitializeCriticalSection(LPCRITICAL_SECTION section) {
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&section->mutex, &attributes);
    pthread_mutexattr_destroy(&attributes);
}

BOOL InitializeCriticalSectionAndSpinCount(LPCRITICAL_SECTION section, DWORD) {
    InitializeCriticalSection(section);
    return TRUE;
}

void DeleteCriticalSection(LPCRITICAL_SECTION section) { pthread_mutex_destroy(&section->mutex); }
void EnterCriticalSection(LPCRITICAL_SECTION section) { pthread_mutex_lock(&section->mutex); }
BOOL TryEnterCriticalSection(LPCRITICAL_SECTION section) { return pthread_mutex_trylock(&section->mutex) == 0; }
void LeaveCriticalSection(LPCRITICAL_SECTION section) { pthread_mutex_unlock(&section->mutex); }

HANDLE CreateEventA(LPSECURITY_ATTRIBUTES, BOOL manual_reset, BOOL signalled, LPCSTR name) {
    return create_event(manual_reset, signalled, name != nullptr);
}

HANDLE CreateEventW(LPSECURITY_ATTRIBUTES, BOOL manual_reset, BOOL signalled, LPCWSTR name) {
    return create_event(manual_reset, signalled, name != nullptr);
}

BOOL SetEvent(HANDLE event) { return change_event(event, true); }
BOOL ResetEvent(HANDLE event) { return change_event(event, false); }

DWORD WaitForMultipleObjects(DWORD count, const HANDLE* events, BOOL all, DWORD milliseconds) {
    std::vector<std::shared_ptr<Event>> awaited;
    for (DWORD i = 0; i < count; ++i) {
        awaited.push_back(object_of<Event>(events[i]));
        if (!awaited.back()) return WAIT_FAILED;
    }
    const auto is_set = [](const auto& event) { return event->signalled; };
    const auto ready = [&] {
        return all ? std::all_of(awaited.begin(), awaited.end(), is_set)
                   : std::any_of(awaited.begin(), awaited.end(), is_set);
    };
    std::unique_lock lock(signals().mutex);
    if (milliseconds == INFINITE) {
        signals().changed.wait(lock, ready);
    } else if (!ready() && (milliseconds == 0 ||
                            !signals().changed.wait_for(lock, std::chrono::milliseconds(milliseconds), ready))) {
        return WAIT_TIMEOUT;
    }
    const auto first = std::find_if(awaited.begin(), awaited.end(), is_set);
    std::for_each(first, all ? awaited.end() : first + 1,
                  [](const auto& event) { event->signalled = event->manual_reset; });
    return WAIT_OBJECT_0 + static_cast<DWORD>(first - awaited.begin());
}

DWORD WaitForSingleObject(HANDLE event, DWORD milliseconds) {
    return WaitForMultipleObjects(1, &event, FALSE, milliseconds);
}

void Sleep(DWORD milliseconds) { std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds)); }
