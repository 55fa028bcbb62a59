#include "events.hpp"

#include <map>
#include <set>
#include <thread>

#include "devices.hpp"

namespace wia::windows {
namespace {

struct Interest {
    std::string device;  // The daemon's id, or empty for all.
    GUID event{};
    IWiaEventCallback* callback = nullptr;
};

// Each device that is watched has a thread, which lasts as long as the process or the daemon.
class EventListeners {
public:
    // Never destroyed, since the threads outlast main.
    static EventListeners& instance() {
        static auto& listeners = *new EventListeners;
        return listeners;
    }

    void watch(const ListedDevice& device) {
        const std::lock_guard lock(watch_mutex_);
        if (watched_.contains(device.name)) return;
        const Service service = reach_daemon();
        service.watch(device.name);
        std::thread([this, service, device] {
            CoInitializeEx(nullptr, COINIT_MULTITHREADED);
            answer([&] {
                while (const auto event = service.next_event()) deliver(*event, device);
            });
        }).detach();
        watched_.insert(device.name);
    }

    std::uint64_t add(Interest interest) {
        const std::lock_guard lock(mutex_);
        return interests_.emplace(++last_, std::move(interest)).first->first;
    }

    void remove(std::uint64_t number) {
        const std::lock_guard lock(mutex_);
        interests_.erase(number);
    }

private:
    // Looks again after each call, since a callback may end any registration.
    ComPtr<IWiaEventCallback> next_callback(const Event& event, std::uint64_t& after) {
        const std::lock_guard lock(mutex_);
        for (auto entry = interests_.upper_bound(after); entry != interests_.end(); ++entry) {
            const Interest& interest = entry->second;
            after = entry->first;
            if (interest.event == event.guid && (interest.device.empty() || interest.device == event.device))
                return retained(*interest.callback);
        }
        return nullptr;
    }

    void deliver(const Event& event, const ListedDevice& device) {
        if (event.missed > 0)
            return tell(cat("note: the application has missed ", event.missed, " events of ", device.name));
        const std::string description =
            event.guid == WIA_EVENT_DEVICE_CONNECTED      ? to_utf8(WIA_EVENT_DEVICE_CONNECTED_STR)
            : event.guid == WIA_EVENT_DEVICE_DISCONNECTED ? to_utf8(WIA_EVENT_DEVICE_DISCONNECTED_STR)
                                                          : event.description;
        const Installation& installed = device.installation;
        const std::lock_guard one_at_a_time(delivery_mutex_);
        std::uint64_t after = 0;
        while (const auto callback = next_callback(event, after)) {
            ULONG type = WIA_NOTIFICATION_EVENT;
            callback->ImageEventCallback(&event.guid, make_bstr(description).get(), make_bstr(device.id()).get(),
                                         make_bstr(installed.description).get(),
                                         installed.type << 16 | installed.subtype, make_bstr(event.item).get(), &type,
                                         0);
        }
    }

    std::mutex watch_mutex_, delivery_mutex_, mutex_;
    std::set<std::string> watched_;
    std::map<std::uint64_t, Interest> interests_;
    std::uint64_t last_ = 0;
};

class Registration final : public ComObject<IUnknown> {
public:
    explicit Registration(const Interest& interest)
        : callback_(retained(*interest.callback)), number_(EventListeners::instance().add(interest)) {}
    ~Registration() override { EventListeners::instance().remove(number_); }

private:
    ComPtr<IWiaEventCallback> callback_;
    std::uint64_t number_;
};

}  // namespace

ComPtr<IUnknown> register_for_event(std::string_view device_id, const GUID& event, IWiaEventCallback& callback) {
    const Service service = reach_daemon();
    const std::vector<ListedDevice> devices =
        device_id.empty() ? listed_devices(service) : std::vector{device_with_id(service, device_id)};
    ComPtr<IUnknown> registration(new Registration({device_id.empty() ? "" : devices.front().name, event, &callback}));
    for (const ListedDevice& device : devices) {
        try {
            EventListeners::instance().watch(device);
        } catch (const Error& error) {
            tell(cat("the application gets no events of ", device.name, ": ", error.what()));
            if (!device_id.empty()) throw;
        }
    }
    return registration;
}

}  // namespace wia::windows
