#include "event_source.hpp"

#include "loaded_device.hpp"

namespace wia {
namespace {

OwnedHandle auto_reset_event() {
    OwnedHandle event(CreateEventW(nullptr, FALSE, FALSE, nullptr));
    if (!event) throw Error(E_OUTOFMEMORY, "cannot create an event");
    return event;
}

}  // namespace

EventSource::EventSource(LoadedDevice& device, Model model) : device_(device), stop_(auto_reset_event()) {
    if (model == Model::interrupts) {
        interrupt_ = auto_reset_event();
        device_.driver().set_notification_handle(interrupt_.get());
    }
    thread_ = std::thread(interrupt_ ? &EventSource::await_interrupts : &EventSource::poll, this);
}

EventSource::~EventSource() {
    SetEvent(stop_.get());
    thread_.join();
    if (!interrupt_) return;
    device_.driver().set_notification_handle(nullptr);
    // An open handle alone does not show that the rule is kept.
    if (ResetEvent(interrupt_.get())) return;
    expect("event-08", false, "", "the driver closed the handle from SetNotificationHandle");
    std::ignore = interrupt_.release();
}

void EventSource::await_interrupts() {
    const HANDLE handles[] = {stop_.get(), interrupt_.get()};
    while (WaitForMultipleObjects(2, handles, FALSE, INFINITE) == WAIT_OBJECT_0 + 1) {
        const LoadedDevice::Request request(device_);
        fetch_event();
    }
}

void EventSource::poll() {
    while (WaitForSingleObject(stop_.get(), std::max<DWORD>(device_.installation().poll_milliseconds, 10)) ==
           WAIT_TIMEOUT) {
        if (!suspended_) poll_once();
    }
}

// A device that is busy misses this poll.
void EventSource::poll_once() {
    const LoadedDevice::Request request(device_, std::try_to_lock);
    if (!request || FAILED(device_.sti_device().lock({}))) return;
    STI_DEVICE_STATUS status{};
    const bool answered = !device_.ask_status(STI_DEVSTATUS_EVENTS_STATE, status).failed();
    if (answered && (status.dwEventHandlingState & STI_EVENTHANDLING_PENDING)) fetch_event();
    device_.sti_device().unlock();
}

void EventSource::fetch_event() {
    GUID event{};
    if (SUCCEEDED(device_.driver().ask_event(event)) && event != GUID{}) device_.events().queue(event, "");
}

}  // namespace wia
