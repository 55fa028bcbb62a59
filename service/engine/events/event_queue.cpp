#include "event_queue.hpp"

#include <algorithm>
#include <utility>

#include <wia/limits.hpp>
#include <wia/names.hpp>

#include "call_log.hpp"

namespace wia {

void EventQueue::declare(std::vector<Capability> events) {
    const std::lock_guard lock(mutex_);
    declared_ = std::move(events);
}

bool EventQueue::has_declarations() {
    const std::lock_guard lock(mutex_);
    return !declared_.empty();
}

bool EventQueue::queue(const GUID& guid, std::string item) {
    const std::lock_guard lock(mutex_);
    const auto declared = std::ranges::find(declared_, guid, &Capability::guid);
    if (!expect(event_03, declared != declared_.end(), item, guid_name(guid),
                " was raised, but drvGetCapabilities does not declare it"))
        return false;
    Event event{.guid = guid, .item = std::move(item), .description = declared->description};
    if (!held_)
        observer_.on_event(event);
    else if (waiting_.size() < limits::items)
        waiting_.push_back(std::move(event));
    else
        ++missed_;
    return true;
}

void EventQueue::hold() {
    const std::lock_guard lock(mutex_);
    held_ = true;
}

void EventQueue::release() {
    const std::lock_guard lock(mutex_);
    held_ = false;
    for (const Event& event : std::exchange(waiting_, {})) observer_.on_event(event);
    if (missed_ > 0) observer_.on_event({.missed = std::exchange(missed_, 0)});
}

}  // namespace wia
