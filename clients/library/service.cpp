#include <wia/service.hpp>

#include <fcntl.h>

#include <wia/locations.hpp>
#include <wia/process.hpp>
#include <wia/text.hpp>

#include "session.hpp"
#include "unix_socket.hpp"

namespace wia {
namespace {

std::shared_ptr<Session> join_daemon(Descriptor socket, const std::filesystem::path& path) {
    if (peer_user(socket) != geteuid())
        throw Error::usage(cat("the daemon at ", path.native(), " belongs to another user"), E_ACCESSDENIED);
    return std::make_shared<Session>(std::move(socket), 0);
}

std::vector<std::string> daemon_arguments(const PrivateDaemon& daemon) {
    std::vector<std::string> arguments{daemon.program.empty() ? program_folder() / "wiad" : daemon.program,
                                       "--private"};
    const auto add = [&](std::string_view option, const std::string& value) {
        if (!value.empty()) arguments.push_back(cat(option, '=', value));
    };
    add("--driver", daemon.driver);
    add("--clsid", daemon.class_id);
    add("--config", daemon.configuration);
    add("--device", daemon.device);
    for (const std::string& value : daemon.data) add("--data", value);
    for (const std::string& word : daemon.host_wrapper) add("--under", word);
    if (daemon.timeout_seconds) add("--timeout", dump(*daemon.timeout_seconds));
    add("--usb", daemon.usb);
    add("--usb-record", daemon.usb_recording);
    if (daemon.for_check) arguments.emplace_back("--for-check");
    if (daemon.verbose) arguments.emplace_back("--verbose");
    return arguments;
}

}  // namespace

Service::Service(std::shared_ptr<Session> session) : session_(std::move(session)) {
    session_->call("hello", {{"version", protocol_version}});
}

Service Service::connect(const std::filesystem::path& socket) {
    Descriptor connection = connect_socket(socket);
    if (!connection) throw Error::from_errno("cannot reach a daemon at " + socket.native());
    return Service(join_daemon(std::move(connection), socket));
}

Service Service::start(const PrivateDaemon& daemon) {
    auto [ours, theirs] = socket_pair();
    const Descriptor nothing(::open("/dev/null", O_RDWR | O_CLOEXEC));
    // The daemon keeps off standard output, which may carry a scan, and off standard input unless a debugger needs it.
    Command command{.arguments = daemon_arguments(daemon),
                    .descriptors = {{STDOUT_FILENO, nothing.get()}, {3, theirs.get()}},
                    .own_process_group = daemon.host_wrapper.empty()};
    if (daemon.host_wrapper.empty()) command.descriptors[STDIN_FILENO] = nothing.get();
    if (daemon.quiet) command.descriptors[STDERR_FILENO] = nothing.get();
    const pid_t process = start_process(command);
    ::close(theirs.release());
    return Service(std::make_shared<Session>(std::move(ours), process));
}

Service Service::find(const PrivateDaemon& fallback) {
    if (const std::filesystem::path named = socket_from_environment(); !named.empty()) return connect(named);
    Descriptor connection = connect_socket(default_socket());
    return connection ? Service(join_daemon(std::move(connection), default_socket())) : start(fallback);
}

bool Service::is_private() const { return session_->is_private(); }
Listeners& Service::listeners() const { return session_->listeners; }

DeviceInfo Service::device(std::string_view name) const {
    return session_->call("list", {{"device", name}}).at(0).get<DeviceInfo>();
}

std::vector<DeviceInfo> Service::devices() const {
    return session_->call("list", Json::object()).get<std::vector<DeviceInfo>>();
}
ServiceStatus Service::status() const { return session_->call("status", Json::object()).get<ServiceStatus>(); }
CheckSettings Service::check_settings(std::string_view device) const {
    return session_->call("check.settings", {{"device", device}}).get<CheckSettings>();
}
std::optional<InfReport> Service::inf_report(std::string_view device) const {
    const Json report = session_->call("check.inf", {{"device", device}});
    return report.is_null() ? std::nullopt : std::optional(report.get<InfReport>());
}

Device Service::open(std::string_view device) const {
    return Device(std::make_shared<DeviceLink>(session_, session_->call("open", {{"device", device}})));
}

void Service::watch(std::string_view device) const { session_->call("watch", {{"device", device}}); }
void Service::watch_all() const { session_->call("watch", Json::object()); }
void Service::unwatch(std::string_view device) const { session_->call("unwatch", {{"device", device}}); }
std::optional<Event> Service::next_event(std::optional<std::chrono::milliseconds> timeout) const {
    return session_->next_event(timeout);
}

void Service::trace(bool on) const { session_->call("trace", {{"on", on}}); }
void Service::unload(std::string_view device) const { session_->call("unload", {{"device", device}}); }

void Service::cause(PnpEvent event, std::string_view device) const {
    session_->call("pnp", {{"device", device}, {"event", pnp_event_name(event)}});
}

void Service::inject(UsbFault fault, std::string_view device) const {
    Json params = fault;
    params["device"] = device;
    session_->call("usb.fault", params);
}

void Service::interrupt() const { session_->interrupt(); }
void Service::hang_up() const { session_->hang_up(); }
void Service::clear_interrupt() const { session_->take_interrupt(); }

}  // namespace wia
