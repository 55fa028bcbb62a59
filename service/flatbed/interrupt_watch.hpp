// Keeps a microdriver waiting in CMD_GET_INTERRUPT_EVENT, and passes on the buttons that it signals.
#pragma once

#include <thread>

#include "driver-base/event_line.hpp"
#include "microdriver.hpp"

namespace drivers {

class InterruptWatch {
public:
    InterruptWatch(Microdriver& microdriver, EventLine& events);
    InterruptWatch(const InterruptWatch&) = delete;
    InterruptWatch& operator=(const InterruptWatch&) = delete;
    ~InterruptWatch();

private:
    struct CloseEvent {
        void operator()(HANDLE event) const { CloseHandle(event); }
    };
    using Event = std::unique_ptr<void, CloseEvent>;

    static Event make_event(bool manual_reset);
    HRESULT call_once();

    Microdriver& microdriver_;
    EventLine& events_;
    Event signal_ = make_event(false);
    Event returned_ = make_event(false);
    Event shutdown_ = make_event(true);
    std::thread thread_;
};

}  // namespace drivers
