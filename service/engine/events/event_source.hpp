#pragma once

#include <functional>
#include <thread>

#include "com.hpp"

namespace wia {

// The thread that notices when the driver may have a hardware event.
class EventSource {
public:
    // Wakes when the driver signals. `set_handle` gives it the handle for that, and null at the end.
    EventSource(std::function<void(HANDLE)> set_handle, std::function<void()> on_signal);
    // Wakes at each period.
    EventSource(std::chrono::milliseconds period, std::function<void()> poll);
    EventSource(const EventSource&) = delete;
    EventSource& operator=(const EventSource&) = delete;
    ~EventSource();

    // Polling pauses while the machine sleeps.
    void set_suspended(bool suspended) { suspended_ = suspended; }

private:
    std::function<void(HANDLE)> set_handle_;
    OwnedHandle stop_;
    OwnedHandle interrupt_;
    std::atomic<bool> suspended_ = false;
    std::thread thread_;
};

}  // namespace wia
