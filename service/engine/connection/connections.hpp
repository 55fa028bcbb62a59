#pragma once

#include "connection.hpp"

namespace wia {

// The open connections of a device. Use it from one thread.
class Connections {
public:
    explicit Connections(LoadedDevice& device) : device_(device) {}
    Connections(const Connections&) = delete;
    Connections& operator=(const Connections&) = delete;
    // Ends those that are left.
    ~Connections();

    Connection& open(ConnectionId id, const std::string& user);
    Connection& at(ConnectionId id);
    void close(ConnectionId id);

private:
    LoadedDevice& device_;
    std::map<ConnectionId, std::unique_ptr<Connection>> open_;
};

}  // namespace wia
