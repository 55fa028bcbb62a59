#include "event_line.hpp"

namespace drivers {

void EventLine::raise(const GUID& event) {
    const std::lock_guard lock(mutex_);
    events_.push_back(event);
    signal_if_pending();
}

bool EventLine::pending() const {
    const std::lock_guard lock(mutex_);
    return !events_.empty();
}

std::optional<GUID> EventLine::take() {
    const std::lock_guard lock(mutex_);
    if (events_.empty()) return std::nullopt;
    const GUID event = events_.front();
    events_.pop_front();
    // The service fetches one event for each signal, and signals that come close together merge.
    signal_if_pending();
    return event;
}

void EventLine::set_handle(HANDLE handle) {
    const std::lock_guard lock(mutex_);
    handle_ = handle;
    signal_if_pending();
}

void EventLine::set_asleep(bool asleep) {
    const std::lock_guard lock(mutex_);
    asleep_ = asleep;
    signal_if_pending();
}

void EventLine::signal_if_pending() const {
    if (handle_ && !asleep_ && !events_.empty()) SetEvent(handle_);
}

}  // namespace drivers
