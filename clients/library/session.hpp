#pragma once

#include <deque>

#include <wia/service.hpp>
#include <wia/shared_memory.hpp>

#include "line_buffer.hpp"
#include "messages.hpp"
#include "wire.hpp"

namespace wia {

// The talk with a daemon: one request at a time, and lookups within a transfer.
class Session {
public:
    explicit Session(std::unique_ptr<Wire> wire) : wire_(std::move(wire)) {}

    const Wire& wire() const { return *wire_; }
    Json call(std::string_view method, const Json& params);
    // True while `transfer` runs, when only what the daemon answers at once may be asked for.
    bool in_transfer() const { return transfer_request_ != 0; }
    // As call, with no answer.
    void notify(std::string_view method, const Json& params) { wire_->send(notification_line(method, params)); }
    // As call, for a request that an interrupt cancels. `on_message` gives the reply to each transfer message.
    Json transfer(std::string_view method, const Json& params, const std::function<HRESULT(const Json&)>& on_message);
    std::optional<Event> next_event(std::optional<std::chrono::milliseconds> timeout);

    Listeners listeners;

private:
    enum class Woken { message, interrupt, timeout };

    Woken wait(int milliseconds);
    Json receive();
    // The result, if this is the answer to that request.
    std::optional<Json> take(Json& message, std::uint64_t request);
    std::uint64_t ask(std::string_view method, const Json& params);
    void heed(const std::string& method, const Json& params);

    std::unique_ptr<Wire> wire_;
    LineBuffer input_;
    std::optional<std::string_view> next_line_;
    std::uint64_t last_request_ = 0;
    std::uint64_t transfer_request_ = 0;
    std::deque<Json> held_;  // What came for the transfer during a call from its callback.
    std::deque<Event> events_;
};

// A connection, which Devices and Items share.
struct DeviceLink {
    DeviceLink(std::shared_ptr<Session> owner, const Json& opened);
    DeviceLink(const DeviceLink&) = delete;
    DeviceLink& operator=(const DeviceLink&) = delete;
    ~DeviceLink();

    Json call(std::string_view method, Json params = Json::object());
    HRESULT transfer(std::string_view method, Json params, TransferSink& sink);
    void close();

    std::shared_ptr<Session> session;
    std::string device;
    ConnectionId id;
    DriverModel model;
    std::string memory_path;
    std::optional<SharedMemory> memory;  // Mapped at the first transfer.
    bool open = true;
};

}  // namespace wia
