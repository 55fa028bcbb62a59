#pragma once

#include <set>

#include "hosted_device.hpp"

namespace wia {

class Service;

// One socket: its requests, its connections to devices, and what it has asked to hear.
class Client : public std::enable_shared_from_this<Client> {
public:
    Client(EventLoop& loop, Service& service, Descriptor socket);

    // Closes its connections, and has the service forget it.
    void drop();

    bool tracing() const { return tracing_; }
    bool tracing_starts() const { return tracing_starts_; }
    // Each of these takes a whole line, and sends it if this client wants it and is keeping up.
    void offer_event(const Event& event, const std::string& line);
    void offer_trace(const std::string& line);
    void offer_news(const HostedDevice& device, const std::string& line);

private:
    using Method = void (Client::*)(const Json& params, const Reply& reply);
    static Method find_method(std::string_view name);

    void on_line(std::string_view line);
    void dispatch(const std::string& method, Json params, const Reply& reply);
    Reply reply_to(const Json& id);
    void send(std::string line);
    void report_losses();
    ConnectionPointer connection(const Json& params) const;
    HostedDevice& device(const Json& params);
    std::vector<HostedDevice*> devices(const Json& params);

    void hello(const Json& params, const Reply& reply);
    void list(const Json& params, const Reply& reply);
    void status(const Json& params, const Reply& reply);
    void open(const Json& params, const Reply& reply);
    void close(const Json& params, const Reply& reply);
    void watch(const Json& params, const Reply& reply);
    void unwatch(const Json& params, const Reply& reply);
    void trace(const Json& params, const Reply& reply);
    void pnp(const Json& params, const Reply& reply);
    void unload(const Json& params, const Reply& reply);
    void check_settings(const Json& params, const Reply& reply);
    void check_inf(const Json& params, const Reply& reply);
    void installation(const Json& params, const Reply& reply);
    void extensions(const Json& params, const Reply& reply);
    void socket(const Json& params, const Reply& reply);
    void usb_fault(const Json& params, const Reply& reply);
    void cancel(const Json& params, const Reply& reply);
    void transfer_reply(const Json& params, const Reply& reply);

    EventLoop& loop_;
    Service& service_;
    LineChannel channel_;
    bool greeted_ = false;
    bool dropped_ = false;
    bool tracing_ = false;
    bool tracing_starts_ = false;
    std::size_t unanswered_ = 0;
    std::map<ConnectionId, ConnectionPointer> connections_;
    std::set<const HostedDevice*> used_;
    std::set<std::string> watched_;
    std::map<std::string, std::uint64_t> missed_events_;
    std::uint64_t missed_calls_ = 0;
};

}  // namespace wia
