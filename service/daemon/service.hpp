#pragma once

#include "client.hpp"
#include "listener.hpp"
#include "scratch_folder.hpp"

namespace wia {

// The daemon: its devices and its clients.
class Service final : public DeviceAudience {
public:
    Service(EventLoop& loop, std::vector<InstalledDevice> installed, const HostOptions& options);

    // A standing daemon, which loads every driver now, as Windows does.
    void listen(const std::filesystem::path& socket);
    // A private daemon, which loads a driver when it is needed and shuts down when this client leaves.
    void serve_only(Descriptor socket);
    // Where more clients can connect. A private daemon listens only once this has been asked.
    std::filesystem::path socket();
    // Stops the loop once every driver is unloaded. A second call does not wait for the drivers.
    void shut_down();

    // An empty id means the default device. The Error lists the choices.
    HostedDevice& device(std::string_view id) const;
    std::vector<HostedDevice*> devices() const;
    ServiceStatus status() const;
    const std::string& user() const { return user_; }
    ConnectionId next_connection_id() { return ConnectionId{++last_connection_}; }
    void update_tracing();
    void forget(const std::shared_ptr<Client>& client);

    bool tracing() const override { return tracing_; }
    void on_event(const Event& event) override;
    void on_trace(std::string_view method, const Json& params) override;
    void on_news(const HostedDevice& device, std::string_view method, const Json& params) override;

private:
    void admit(Descriptor socket);
    void kill_hosts();

    EventLoop& loop_;
    std::string user_;
    std::vector<std::unique_ptr<HostedDevice>> devices_;
    std::set<std::shared_ptr<Client>> clients_;
    std::optional<ScratchFolder> guest_folder_;
    std::optional<Listener> listener_;
    std::uint32_t last_connection_ = 0;
    bool tracing_ = false;
    const Client* owner_ = nullptr;  // Of a private daemon.
    bool patient_;                   // A host under a debugger may take as long as it likes to end.
    bool shutting_down_ = false;
    Timer shutdown_deadline_;
};

}  // namespace wia
