#include <wia/service.hpp>

#include "session.hpp"

namespace wia {

Service::Service(std::shared_ptr<Session> session) : session_(std::move(session)) {
    session_->call("hello", {{"version", protocol_version}});
}

bool Service::is_private() const { return session_->wire().is_private(); }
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

Installation Service::installation(std::string_view device) const {
    return session_->call("installation", {{"device", device}}).get<Installation>();
}
std::vector<Extension> Service::extensions(std::string_view device) const {
    return session_->call("extensions", {{"device", device}}).get<std::vector<Extension>>();
}
std::string Service::socket() const { return session_->call("socket", Json::object()).get<std::string>(); }

Device Service::open(std::string_view device) const {
    return Device(std::make_shared<DeviceLink>(session_, session_->call("open", {{"device", device}})));
}

void Service::watch(std::string_view device) const { session_->call("watch", {{"device", device}}); }
void Service::watch_all() const { session_->call("watch", Json::object()); }
void Service::unwatch(std::string_view device) const { session_->call("unwatch", {{"device", device}}); }
std::optional<Event> Service::next_event(std::optional<std::chrono::milliseconds> timeout) const {
    return session_->next_event(timeout);
}

void Service::trace(bool on) const {
    session_->call("trace", {{"on", on}, {"starts", listeners().call_start != nullptr}});
}
void Service::unload(std::string_view device) const { session_->call("unload", {{"device", device}}); }

void Service::cause(PnpEvent event, std::string_view device) const {
    session_->call("pnp", {{"device", device}, {"event", pnp_event_name(event)}});
}

void Service::inject(UsbFault fault, std::string_view device) const {
    Json params = fault;
    params["device"] = device;
    session_->call("usb.fault", params);
}

void Service::interrupt() const { session_->wire().interrupt(); }
void Service::hang_up() const { session_->wire().hang_up(); }
void Service::clear_interrupt() const { session_->wire().take_interrupt(); }

}  // namespace wia
