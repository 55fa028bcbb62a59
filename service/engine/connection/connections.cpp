#include "connections.hpp"

namespace wia {

Connections::~Connections() {
    device_.stop_events();
    while (!open_.empty()) close(open_.begin()->first);
}

Connection& Connections::open(ConnectionId id, const std::string& user) {
    if (open_.contains(id)) throw Error(E_INVALIDARG, "that connection is open already");
    CallLog::forget_findings();
    const LoadedDevice::Request request(device_);
    auto connection = std::make_unique<Connection>(device_, user);
    if (!open_.empty()) {
        expect(lifecycle_08, connection->shares_root_with(*open_.rbegin()->second), "",
               "drvInitializeWia returned a different root to a second client, so the two do not share a tree");
    }
    return *(open_[id] = std::move(connection));
}

Connection& Connections::at(ConnectionId id) {
    const auto found = open_.find(id);
    if (found == open_.end()) throw Error::usage("there is no such connection");
    return *found->second;
}

void Connections::close(ConnectionId id) {
    const LoadedDevice::Request request(device_);
    open_.erase(id);
}

}  // namespace wia
