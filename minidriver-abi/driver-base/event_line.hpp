// Holds the device's events until the service fetches them with IStiUSD::GetNotificationData.
#pragma once

#include <deque>
#include <mutex>
#include <optional>

#include <wiadef.h>

namespace drivers {

// Any thread may call it. A driver that is polled has no handle, and reports pending() in GetStatus.
class EventLine {
public:
    void raise(const GUID& event);
    bool pending() const;
    std::optional<GUID> take();

    // The handle stays the service's. A null one ends the signalling.
    void set_handle(HANDLE handle);
    // The service does not send the handle again after sleep, so it is kept meanwhile.
    void set_asleep(bool asleep);

private:
    void signal_if_pending() const;

    mutable std::mutex mutex_;
    std::deque<GUID> events_;
    HANDLE handle_ = nullptr;
    bool asleep_ = false;
};

}  // namespace drivers
