#pragma once

#include <variant>

#include "host_process.hpp"
#include "usb_devices.hpp"

namespace wia {

class Client;
class HostedDevice;

struct BadParameters {
    std::string message;
};
// A JsonText is valid only during the Reply.
using Answer = std::variant<Json, JsonText, Error, BadParameters>;
using Reply = std::function<void(Answer)>;

// One client's connection to a device.
struct DeviceConnection {
    ConnectionId id{};
    const Client* owner = nullptr;  // Only to tell clients apart.
    HostedDevice& device;
    MemoryFile memory;
    std::function<void(const Json& params)> on_transfer_message;
    std::optional<Error> lost;  // Why it no longer works, once its host is gone.
};
using ConnectionPointer = std::shared_ptr<DeviceConnection>;

// Hears of a device, and passes that on to clients.
class DeviceAudience {
public:
    virtual ~DeviceAudience() = default;

    virtual bool tracing() const = 0;
    virtual void on_event(const Event& event) = 0;
    virtual void on_trace(std::string_view method, const Json& params) = 0;
    // A finding, a notice or a crash, for the clients that use the device.
    virtual void on_news(const HostedDevice& device, std::string_view method, const Json& params) = 0;
};

// A device as the daemon sees it: a host when one is needed, and a queue that gives the host one request at a time.
// Only lookups overtake a transfer. Each Reply is called exactly once.
class HostedDevice {
public:
    HostedDevice(EventLoop& loop, InstalledDevice installed, HostOptions options, DeviceAudience& audience);

    const std::string& id() const { return installed_.id; }
    const InstalledDevice& installed() const { return installed_; }
    DeviceInfo info() const;
    DeviceStatus status() const;

    // Answers once the driver is loaded.
    void load(Reply reply);
    // Answers once the host has gone. Connections that are still open are lost.
    void unload(Reply reply);
    void open(const ConnectionPointer& connection, const std::string& user, Reply reply);
    // Abandons the connection's transfer and drops its waiting requests first.
    void close(const ConnectionPointer& connection, Reply reply);
    void request(const ConnectionPointer& connection, std::string method, Json params, Reply reply);
    void cancel(const ConnectionPointer& connection);
    void pass_transfer_reply(const ConnectionPointer& connection, HRESULT result);

    void plug_in(Reply reply);
    void unplug(Reply reply);
    // Reaches the driver at once, even during a transfer.
    void notify(const GUID& event, Reply reply);
    // Counts from now, or from the start of the next host if none runs.
    void inject(UsbFault fault, Reply reply);
    void set_tracing(bool on);
    // Ends the host without asking it.
    void kill(std::string reason);

private:
    enum class State { stopped, starting, running, stopping };

    struct Request {
        std::string method;
        Json params;
        Reply reply;
        ConnectionPointer connection;
        bool opaque = false;        // The daemon has no use for the result.
        bool needs_driver = false;  // A lookup that the stored values could not answer.

        bool is_transfer() const { return method == "download" || method == "upload"; }
        bool can_overtake() const { return is_lookup(method) && !needs_driver; }
    };

    struct Transfer {
        ConnectionPointer connection;
        std::size_t unanswered = 0;
        bool cancelled = false;
        bool begun = false;  // Its client has heard from it, and may be asking from a callback.
        std::optional<Error> abandoned;
    };

    void enqueue(Request request);
    void advance();
    void look_up_during_transfer();
    void start_host();
    void send(Request request);
    void on_message(std::string_view line);
    void on_answer(std::uint64_t id, Answer answer);
    void on_transfer_message(Json& params);
    void on_host_ended(const Crash& end);
    void start_host_again(const Crash& end);
    void abandon_transfer(const Error& reason);
    bool holds_others_up() const;
    void update_watch();
    void fail_waiting(const Error& error, const std::function<bool(const Request&)>& which);
    void disconnect(Reply reply);
    void on_usb_unplugged();
    Json prepare_usb(HostCommand& host);
    void announce(const GUID& event);
    Error offline() const;

    EventLoop& loop_;
    InstalledDevice installed_;
    std::shared_ptr<const Stage> stage_;  // The host's.
    bool has_told_doubts_ = false;
    HostOptions options_;
    DeviceAudience& audience_;

    State state_ = State::stopped;
    std::unique_ptr<HostProcess> host_;
    DriverModel model_ = DriverModel::wia1;
    std::map<ConnectionId, ConnectionPointer> connections_;
    std::deque<Request> waiting_;
    std::map<std::uint64_t, Request> sent_;
    std::uint64_t last_request_ = 0;
    std::optional<Transfer> transfer_;
    Timer stalled_client_;
    std::vector<Reply> awaiting_exit_;

    bool unplugged_ = false;
    std::optional<UsbRecording> recording_;
    UsbFault next_fault_;
    Timer unplugging_;  // The USB device has gone, and the driver has yet to be told.
    bool announced_gone_ = false;
    std::string failure_;
    int allowed_false_starts_ = 0;
    int false_starts_in_a_row_ = 0;
    int deaths_in_a_row_ = 0;
    std::chrono::steady_clock::time_point started_;
    Timer back_off_;
};

}  // namespace wia
