// The server's side of USB/IP, for one device and one client.
#pragma once

#include <mutex>

#include "usbip.hpp"

namespace wia::usb {

class DeviceServer {
public:
    struct Request {
        Header header;  // A submit or an unlink.
        Bytes data;
    };

    explicit DeviceServer(Stream& client) : client_(client) {}

    // Answers the client's import.
    void offer(const Exported& device);
    // Nothing once the client has left.
    std::optional<Request> next();

    // Any thread may answer.
    void answer_read(Sequence sequence, WireStatus status, View data);
    void answer_write(Sequence sequence, WireStatus status, std::size_t count);
    void answer_unlink(Sequence sequence, bool in_time);

private:
    void send(const Header& header, View data);

    Stream& client_;
    std::mutex mutex_;
};

}  // namespace wia::usb
