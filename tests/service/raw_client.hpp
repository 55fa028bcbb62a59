#pragma once

#include "line_buffer.hpp"
#include "messages.hpp"
#include "support.hpp"
#include "unruly.hpp"

namespace wia::test {

// A client that says what it likes, and reads only when asked to.
class RawClient {
public:
    explicit RawClient(const Daemon& daemon);

    // False once the daemon has hung up.
    bool send(std::string_view bytes) const { return write_all(socket_.get(), bytes); }
    void request(std::string_view method, const Json& params) const { send(request_line(1, method, params)); }
    // Null once the daemon has hung up.
    Json receive();
    // The next answer, passing over notifications.
    Json answer();
    Json call(std::string_view method, const Json& params = Json::object()) {
        return request(method, params), answer();
    }
    // Says hello, and opens the only device. Gives the parameters that name its Flatbed.
    Json open();
    // Replies to transfer messages until one of this kind comes, and leaves that unanswered.
    void transfer_until(const Json& flatbed, std::string_view kind);
    void hang_up() { socket_ = {}; }

private:
    Descriptor socket_;
    LineBuffer input_;
};

inline TestDevice unruly_device(Host host, const std::string& id = "unruly", const std::string& data = "") {
    return {id, test_driver(host, "unruly"), cat(R"("data": {)", data, '}')};
}

// What a process holds.
std::size_t descriptors_of(pid_t process);
// Whether the unruly driver's Flatbed delivers a page with the right pixels.
bool scans_correctly(const Item& flatbed, std::uint8_t grey = 77);

}  // namespace wia::test
