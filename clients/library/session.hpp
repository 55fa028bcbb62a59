#pragma once

#include <deque>

#include <wia/descriptor.hpp>
#include <wia/service.hpp>
#include <wia/shared_memory.hpp>

#include "line_buffer.hpp"
#include "messages.hpp"

namespace wia {

// The socket to a daemon: one request at a time, and lookups within a transfer.
class Session {
public:
    // `daemon` is the process to wait for at the end, or 0.
    Session(Descriptor socket, pid_t daemon);
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;
    ~Session();

    bool is_private() const { return daemon_ != 0; }
    Json call(std::string_view method, const Json& params);
    // True while `transfer` runs, when only what the daemon answers at once may be asked for.
    bool in_transfer() const { return transfer_request_ != 0; }
    // As call, with no answer.
    void notify(std::string_view method, const Json& params) { send(notification_line(method, params)); }
    // As call, for a request that an interrupt cancels. `on_message` gives the reply to each transfer message.
    Json transfer(std::string_view method, const Json& params, const std::function<HRESULT(const Json&)>& on_message);
    std::optional<Event> next_event(std::optional<std::chrono::milliseconds> timeout);
    void interrupt() const;
    void hang_up() const;
    // True if there was one.
    bool take_interrupt() const;

    Listeners listeners;

private:
    enum class Woken { message, interrupt, timeout };

    void send(std::string_view line);
    Woken wait(int milliseconds);
    Json receive();
    // The result, if this is the answer to that request.
    std::optional<Json> take(Json& message, std::uint64_t request);
    std::uint64_t ask(std::string_view method, const Json& params);
    void heed(const std::string& method, const Json& params);

    Descriptor socket_;
    Descriptor interrupts_;
    pid_t daemon_;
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
