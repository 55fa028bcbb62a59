#pragma once

#include <thread>

#include "com.hpp"

namespace wia {

class LoadedDevice;

// The thread that fetches hardware events from the driver, when it signals them or by polling.
class EventSource {
public:
    enum class Model { interrupts, polling };

    EventSource(LoadedDevice& device, Model model);
    EventSource(const EventSource&) = delete;
    EventSource& operator=(const EventSource&) = delete;
    ~EventSource();

    // Polling pauses while the machine sleeps.
    void set_suspended(bool suspended) { suspended_ = suspended; }

private:
    void await_interrupts();
    void poll();
    void poll_once();
    void fetch_event();

    LoadedDevice& device_;
    OwnedHandle stop_;
    OwnedHandle interrupt_;
    std::atomic<bool> suspended_ = false;
    std::thread thread_;
};

}  // namespace wia
