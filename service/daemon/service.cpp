#include "service.hpp"

#include <pwd.h>

#include <wia/limits.hpp>
#include <wia/text.hpp>

#include "configuration.hpp"

namespace wia {
namespace {

constexpr std::chrono::seconds longest_shutdown{5};

// MACHINE\user, as WIA_DPS_USER_NAME has it.
std::string qualified_user_name() {
    char machine[256] = {};
    gethostname(machine, sizeof machine - 1);
    const passwd* user = getpwuid(geteuid());
    return cat(machine, '\\', user ? std::string(user->pw_name) : cat(geteuid()));
}

}  // namespace

Service::Service(EventLoop& loop, std::vector<InstalledDevice> installed, const HostOptions& options)
    : loop_(loop), user_(qualified_user_name()), patient_(!options.wrapper.empty()), shutdown_deadline_(loop) {
    for (InstalledDevice& device : installed) {
        device.installation.index = static_cast<std::uint32_t>(devices_.size());
        devices_.push_back(std::make_unique<HostedDevice>(loop, std::move(device), options, *this));
    }
}

void Service::listen(const std::filesystem::path& socket) {
    listener_.emplace(loop_, socket, [this](Descriptor client) { admit(std::move(client)); });
    log::write(log::Level::info, "listening on " + socket.native());
    for (const auto& each : devices_) each->load([](const Answer&) {});
}

void Service::serve_only(Descriptor socket) {
    admit(std::move(socket));
    owner_ = clients_.begin()->get();
}

// The folder is in /tmp, since the path of a socket must be short.
std::filesystem::path Service::socket() {
    if (!listener_)
        listener_.emplace(loop_, guest_folder_.emplace("/tmp", "wiad").path() / "socket",
                          [this](Descriptor client) { admit(std::move(client)); });
    return absolute(listener_->path());
}

void Service::admit(Descriptor socket) {
    if (clients_.size() >= limits::clients)
        return turn_away(std::move(socket),
                         error_line(nullptr, Error(WIA_ERROR_BUSY, cat("the daemon serves at most ", limits::clients,
                                                                       " clients at once"))));
    clients_.insert(std::make_shared<Client>(loop_, *this, std::move(socket)));
}

void Service::forget(const std::shared_ptr<Client>& client) {
    clients_.erase(client);
    if (client->tracing()) update_tracing();
    if (client.get() == owner_ && !shutting_down_) shut_down();
}

void Service::shut_down() {
    if (std::exchange(shutting_down_, true)) return kill_hosts();
    log::write(log::Level::info, "shutting down");
    listener_.reset();
    for (const auto& client : clients_) client->drop();
    if (!patient_) shutdown_deadline_.start(longest_shutdown, [this] { kill_hosts(); });
    // After the clients have gone, so that their connections end first.
    loop_.post([this] {
        const auto remaining = std::make_shared<std::size_t>(devices_.size() + 1);
        const Reply count_down = [this, remaining](const Answer&) {
            if (--*remaining == 0) loop_.stop();
        };
        for (const auto& each : devices_) each->unload(count_down);
        count_down(Json());
    });
}

void Service::kill_hosts() {
    for (const auto& each : devices_) each->kill("the daemon is shutting down");
}

HostedDevice& Service::device(std::string_view id) const {
    std::vector<const InstalledDevice*> all;
    for (const auto& each : devices_) all.push_back(&each->installed());
    return *devices_[choose_device(all, id)];
}

std::vector<HostedDevice*> Service::devices() const {
    std::vector<HostedDevice*> all;
    for (const auto& each : devices_) all.push_back(each.get());
    return all;
}

ServiceStatus Service::status() const {
    ServiceStatus status{getpid(), static_cast<std::uint32_t>(clients_.size()), {}};
    for (const auto& each : devices_) status.devices.push_back(each->status());
    return status;
}

void Service::update_tracing() {
    const bool wanted = std::any_of(clients_.begin(), clients_.end(), std::mem_fn(&Client::tracing));
    if (std::exchange(tracing_, wanted) == wanted) return;
    for (const auto& each : devices_) each->set_tracing(wanted);
}

void Service::on_event(const Event& event) {
    const std::string line = notification_line("event", event);
    for (const auto& client : clients_) client->offer_event(event, line);
}

void Service::on_trace(std::string_view method, const Json& params) {
    const std::string line = notification_line(method, params);
    for (const auto& client : clients_) {
        if (method != "call.start" || client->tracing_starts()) client->offer_trace(line);
    }
}

void Service::on_news(const HostedDevice& device, std::string_view method, const Json& params) {
    const std::string line = notification_line(method, params);
    for (const auto& client : clients_) client->offer_news(device, line);
}

}  // namespace wia
