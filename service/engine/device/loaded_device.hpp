// The WIA service's role for one device. A process has one at a time, because helper functions name none.
#pragma once

#include "device_control.hpp"
#include "device_facts.hpp"
#include "device_key.hpp"
#include "driver_item.hpp"
#include "event_queue.hpp"
#include "event_source.hpp"
#include "minidriver.hpp"
#include "sti_device.hpp"

namespace wia {

class LoadedDevice {
public:
    // The driver's attention: it gets one request at a time. Events that it queues meanwhile go out at the end.
    class Request {
    public:
        explicit Request(LoadedDevice& device);
        Request(LoadedDevice& device, std::try_to_lock_t);
        Request(const Request&) = delete;
        Request& operator=(const Request&) = delete;
        ~Request();

        explicit operator bool() const { return lock_.owns_lock(); }

    private:
        LoadedDevice& device_;
        std::unique_lock<std::mutex> lock_;
    };

    // Loads the driver. A CallLog must outlive the device.
    LoadedDevice(Installation installed, const DriverModule& module, Observer& observer);
    LoadedDevice(const LoadedDevice&) = delete;
    LoadedDevice& operator=(const LoadedDevice&) = delete;
    // Unloads the driver. Its connections must have ended.
    ~LoadedDevice();

    // Throws if there is none.
    static LoadedDevice& current();

    // ---- What clients ask for. Call these from one thread, except notify. ----

    // Sends drvNotifyPnpEvent, even during a transfer.
    void notify(const GUID& event);
    DWORD online_state();
    DiagnosticResult diagnose();
    void reset();
    Bytes escape(DWORD code, Bytes input, DWORD output_size);

    // ---- For the rest of the engine. ----

    const DeviceFacts& facts() const { return facts_; }
    const Installation& installation() const { return facts_.installation; }
    DriverModel model() const { return facts_.model(); }
    const Minidriver& driver() const { return *driver_; }
    StiDevice& sti_device() { return sti_device_; }
    DriverTree& tree() { return tree_; }
    EventQueue& events() { return events_; }
    // No hardware event is fetched after this.
    void stop_events() { event_source_.reset(); }
    Outcome ask_status(DWORD mask, STI_DEVICE_STATUS& status);
    // Keeps an object that was lent to the driver, so that a late call finds it closed and not freed.
    void retire(std::shared_ptr<const IUnknown> object);

private:
    void load(const DriverModule& module);
    void unload();
    void start_events();
    void poll();
    void fetch_event();
    template <class Body>
    void call_sti(const char* name, Body body);

    DeviceFacts facts_;
    DeviceKey key_;
    DeviceControl control_;
    StiDevice sti_device_;
    DriverTree tree_;
    EventQueue events_;
    std::mutex request_mutex_;
    std::mutex retired_mutex_;
    std::deque<std::shared_ptr<const IUnknown>> retired_;
    std::optional<Minidriver> driver_;
    std::optional<EventSource> event_source_;
};

}  // namespace wia
