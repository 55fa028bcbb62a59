#pragma once

#include <mutex>

#include "observer.hpp"

namespace wia {

// Passes the driver's events to the observer in order. Any thread may use it.
class EventQueue {
public:
    explicit EventQueue(Observer& observer) : observer_(observer) {}

    void declare(std::vector<Capability> events);
    bool has_declarations();
    // False, with a finding, if the driver did not declare the event.
    bool queue(const GUID& guid, std::string item);

    // Between these, events wait. A client that hears of a change therefore finds it complete.
    void hold();
    void release();

private:
    Observer& observer_;
    std::mutex mutex_;
    std::vector<Capability> declared_;
    std::vector<Event> waiting_;
    std::uint64_t missed_ = 0;
    bool held_ = false;
};

}  // namespace wia
