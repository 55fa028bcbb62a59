// The WIA service's role for one device. A process has one at a time, because helper functions name none.
#pragma once

#include <map>

#include <wia/installation.hpp>

#include "device_control.hpp"
#include "device_key.hpp"
#include "driver_item.hpp"
#include "event_queue.hpp"
#include "event_source.hpp"
#include "minidriver.hpp"
#include "sti_device.hpp"

namespace wia {

class Connection;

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
    LoadedDevice(Installation installation, const DriverModule& module, Observer& observer);
    LoadedDevice(const LoadedDevice&) = delete;
    LoadedDevice& operator=(const LoadedDevice&) = delete;
    // Ends the connections that are left, and unloads the driver.
    ~LoadedDevice();

    // Throws if there is none.
    static LoadedDevice& current();

    // ---- What clients ask for. Call these from one thread, except notify. ----

    Connection& connect(ConnectionId id, const std::string& user);
    Connection& connection(ConnectionId id);
    void disconnect(ConnectionId id);
    // Sends drvNotifyPnpEvent, even during a transfer.
    void notify(const GUID& event);
    DWORD online_state();
    DiagnosticResult diagnose();
    void reset();
    Bytes escape(DWORD code, Bytes input, DWORD output_size);

    // ---- For the rest of the engine. ----

    const Installation& installation() const { return installation_; }
    const std::string& id() const { return id_; }
    DriverModel model() const { return model_; }
    DWORD capabilities() const { return installation_.capabilities.value_or(driver_capabilities_.dwGenericCaps); }
    const STI_USD_CAPS& driver_capabilities() const { return driver_capabilities_; }
    const Minidriver& driver() const { return *driver_; }
    StiDevice& sti_device() { return sti_device_; }
    DriverTree& tree() { return tree_; }
    EventQueue& events() { return events_; }
    Outcome ask_status(DWORD mask, STI_DEVICE_STATUS& status);
    // Keeps an object that was lent to the driver, so that a late call finds it closed and not freed.
    void retire(std::shared_ptr<const IUnknown> object);

private:
    void load(const DriverModule& module);
    void unload();
    std::optional<EventSource::Model> event_model() const;
    template <class Body>
    void call_sti(const char* name, Body body);

    Installation installation_;
    std::string id_;
    DeviceKey key_;
    DeviceControl control_;
    StiDevice sti_device_;
    DriverTree tree_;
    EventQueue events_;
    std::mutex request_mutex_;
    std::mutex retired_mutex_;
    std::deque<std::shared_ptr<const IUnknown>> retired_;
    std::optional<Minidriver> driver_;
    STI_USD_CAPS driver_capabilities_{};
    DriverModel model_ = DriverModel::wia1;
    std::optional<EventSource> event_source_;
    std::map<ConnectionId, std::unique_ptr<Connection>> connections_;
};

}  // namespace wia
