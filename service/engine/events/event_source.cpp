#include "event_source.hpp"

#include "call_log.hpp"

namespace wia {
namespace {

OwnedHandle auto_reset_event() {
    OwnedHandle event(CreateEventW(nullptr, FALSE, FALSE, nullptr));
    if (!event) throw Error(E_OUTOFMEMORY, "cannot create an event");
    return event;
}

}  // namespace

EventSource::EventSource(std::function<void(HANDLE)> set_handle, std::function<void()> on_signal)
    : set_handle_(std::move(set_handle)), stop_(auto_reset_event()), interrupt_(auto_reset_event()) {
    set_handle_(interrupt_.get());
    thread_ = std::thread([this, on_signal = std::move(on_signal)] {
        const HANDLE handles[] = {stop_.get(), interrupt_.get()};
        while (WaitForMultipleObjects(2, handles, FALSE, INFINITE) == WAIT_OBJECT_0 + 1) on_signal();
    });
}

EventSource::EventSource(std::chrono::milliseconds period, std::function<void()> poll) : stop_(auto_reset_event()) {
    thread_ = std::thread([this, period, poll = std::move(poll)] {
        while (WaitForSingleObject(stop_.get(), std::max<DWORD>(static_cast<DWORD>(period.count()), 10)) ==
               WAIT_TIMEOUT) {
            if (!suspended_) poll();
        }
    });
}

EventSource::~EventSource() {
    SetEvent(stop_.get());
    thread_.join();
    if (!interrupt_) return;
    set_handle_(nullptr);
    // An open handle alone does not show that the rule is kept.
    if (ResetEvent(interrupt_.get())) return;
    expect(event_08, false, "", "the driver closed the handle from SetNotificationHandle");
    std::ignore = interrupt_.release();
}

}  // namespace wia
