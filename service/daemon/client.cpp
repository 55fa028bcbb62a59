#include "client.hpp"

#include <wia/limits.hpp>
#include <wia/text.hpp>

#include "service.hpp"
#include "configuration.hpp"

namespace wia {
namespace {

// What goes to the device's host as it is.
constexpr std::string_view host_methods[] = {
    "read",   "write",    "tree",   "describe",   "formats",        "capabilities", "command",    "create", "analyze",
    "delete", "download", "upload", "sti.status", "sti.diagnostic", "sti.reset",    "sti.escape", "probe"};

bool is_host_method(std::string_view name) {
    return std::count(std::begin(host_methods), std::end(host_methods), name) > 0;
}

void ignore(const Answer&) {}

}  // namespace

Client::Client(EventLoop& loop, Service& service, Descriptor socket)
    : loop_(loop),
      service_(service),
      channel_(loop, std::move(socket), limits::request_bytes,
               {
                   [this](std::string_view line) { on_line(line); },
                   [this](std::string_view) {
                       send(error_line(nullptr, RpcCode::invalid_request,
                                       cat("a request can have at most ", limits::request_bytes, " bytes")));
                   },
                   [this] { drop(); },
                   [this] { report_losses(); },
               }) {}

void Client::drop() {
    if (std::exchange(dropped_, true)) return;
    // Not at once: the channel, a device or the service may be in the middle of calling this client.
    loop_.post([self = shared_from_this()] {
        for (const auto& [id, open] : std::exchange(self->connections_, {})) open->device.close(open, ignore);
        self->service_.forget(self);
    });
}

Client::Method Client::find_method(std::string_view name) {
    static constexpr std::pair<std::string_view, Method> methods[] = {
        {"transfer.reply", &Client::transfer_reply},
        {"hello", &Client::hello},
        {"list", &Client::list},
        {"status", &Client::status},
        {"open", &Client::open},
        {"close", &Client::close},
        {"watch", &Client::watch},
        {"unwatch", &Client::unwatch},
        {"trace", &Client::trace},
        {"pnp", &Client::pnp},
        {"unload", &Client::unload},
        {"cancel", &Client::cancel},
        {"check.settings", &Client::check_settings},
        {"check.inf", &Client::check_inf},
        {"installation", &Client::installation},
        {"extensions", &Client::extensions},
        {"socket", &Client::socket},
        {"usb.fault", &Client::usb_fault},
    };
    for (const auto& [known, method] : methods) {
        if (known == name) return method;
    }
    return nullptr;
}

void Client::on_line(std::string_view line) {
    if (dropped_ || trim(line).empty()) return;
    Json message;
    try {
        message = parse_message(line);
    } catch (const Error& error) {
        return send(error_line(nullptr, RpcCode::parse_error, error.what()));
    }
    const bool has_id = message.is_object() && message.contains("id");
    const Json id = has_id && message["id"].is_primitive() ? message["id"] : Json();
    if (!message.is_object() || !message["method"].is_string())
        return send(error_line(id, RpcCode::invalid_request, "a request is one object, with a \"method\""));
    Json& params = message["params"];
    const auto& method = message["method"].get_ref<const std::string&>();
    const auto refuse = [&](RpcCode code, const std::string& reason) {
        if (has_id) send(error_line(id, code, reason));
    };
    if (!params.is_structured() && !params.is_null())
        return refuse(RpcCode::invalid_request, "\"params\" must be an object");
    if (!find_method(method) && !is_host_method(method))
        return refuse(RpcCode::unknown_method, "there is no method " + in_quotes(method.substr(0, 100)));
    if (!greeted_ && method != "hello")
        return refuse(RpcCode::invalid_request,
                      cat("the first request must be \"hello\", with \"version\": ", protocol_version));
    if (unanswered_ >= limits::requests_per_client && method != "transfer.reply" && method != "cancel") {
        return refuse(RpcCode::invalid_request,
                      cat("a client can have at most ", limits::requests_per_client, " requests waiting"));
    }
    if (params.is_array() && !params.empty())
        return refuse(RpcCode::invalid_params, "parameters go by name, in an object");
    dispatch(method, params.is_object() ? std::move(params) : Json::object(),
             reply_to(has_id ? id : Json(Json::value_t::discarded)));
}

void Client::dispatch(const std::string& method, Json params, const Reply& reply) {
    try {
        if (const Method own = find_method(method)) return (this->*own)(params, reply);
        const ConnectionPointer target = connection(params);
        target->device.request(target, method, std::move(params), reply);
    } catch (const Error& error) {
        reply(error);
    } catch (const Json::exception& error) {
        reply(BadParameters{error.what()});
    }
}

// A notification, whose id is discarded, gets no answer but counts as waiting all the same.
Reply Client::reply_to(const Json& id) {
    ++unanswered_;
    return [weak = weak_from_this(), id](const Answer& answer) {
        const auto self = weak.lock();
        if (!self) return;
        --self->unanswered_;
        if (id.is_discarded()) return;
        if (const auto* result = std::get_if<Json>(&answer))
            self->send(result_line(id, *result));
        else if (const auto* text = std::get_if<JsonText>(&answer))
            self->send(result_line(id, *text));
        else if (const auto* error = std::get_if<Error>(&answer))
            self->send(error_line(id, *error));
        else
            self->send(error_line(id, RpcCode::invalid_params, std::get<BadParameters>(answer).message));
    };
}

void Client::send(std::string line) {
    if (dropped_) return;
    if (channel_.backlog() > limits::reply_bytes) {
        log::write(log::Level::warning, "dropping a client that does not read its replies");
        return drop();
    }
    channel_.send(std::move(line));
    if (channel_.backlog() > limits::request_bytes) channel_.pause_until_drained();
}

void Client::offer_event(const Event& event, const std::string& line) {
    if (!watched_.contains(event.device)) return;
    // Once one is missed, all are until the client has caught up, so that it hears of the gap where the gap is.
    if (missed_events_.empty() && channel_.backlog() < limits::event_backlog_bytes)
        send(line);
    else
        missed_events_[event.device] += std::max<std::uint64_t>(event.missed, 1);
}

void Client::offer_trace(const std::string& line) {
    if (!tracing_) return;
    if (channel_.backlog() < limits::reply_bytes / 2)
        send(line);
    else
        ++missed_calls_;
}

void Client::offer_news(const HostedDevice& about, const std::string& line) {
    if (used_.contains(&about) && channel_.backlog() < limits::reply_bytes / 2) send(line);
}

void Client::report_losses() {
    for (const auto& [id, count] : std::exchange(missed_events_, {}))
        send(notification_line("event", Event{.device = id, .missed = count}));
    if (missed_calls_ > 0)
        send(notification_line("notice", {{"text", cat("the trace lacks ", std::exchange(missed_calls_, 0),
                                                       " calls, because this client fell behind")}}));
}

ConnectionPointer Client::connection(const Json& params) const {
    const Json& id = params.at("connection");
    const auto found =
        id.is_number_unsigned() && id <= UINT32_MAX ? connections_.find(id.get<ConnectionId>()) : connections_.end();
    if (found == connections_.end())
        throw Error::usage(cat("this client has no connection ", dump(id).substr(0, 100)), E_HANDLE);
    return found->second;
}

HostedDevice& Client::device(const Json& params) {
    HostedDevice& found = service_.device(params.value("device", ""));
    used_.insert(&found);
    return found;
}

std::vector<HostedDevice*> Client::devices(const Json& params) {
    return params.contains("device") ? std::vector{&device(params)} : service_.devices();
}

void Client::hello(const Json& params, const Reply& reply) {
    const int version = params.at("version").get<int>();
    if (version < 1)
        throw Error::usage(
            cat("there is no protocol version ", version, "; this daemon speaks version ", protocol_version));
    greeted_ = true;
    reply(Json{{"version", std::min(version, protocol_version)}, {"server", "wiad " WIAD_VERSION}});
}

void Client::list(const Json& params, const Reply& reply) {
    if (params.contains("device")) return reply(Json::array({Json(device(params).info())}));
    Json infos = Json::array();
    for (const HostedDevice* each : service_.devices()) infos.push_back(each->info());
    reply(infos);
}

void Client::status(const Json&, const Reply& reply) { reply(Json(service_.status())); }

void Client::open(const Json& params, const Reply& reply) {
    if (connections_.size() >= limits::connections_per_client)
        throw Error::usage(cat("a client can have at most ", limits::connections_per_client, " connections"));
    const auto pass_on = [weak = weak_from_this()](const Json& message) {
        if (const auto self = weak.lock()) self->send(notification_line("transfer.message", message));
    };
    HostedDevice& target = device(params);
    const ConnectionId id = service_.next_connection_id();
    connections_[id] = std::make_shared<DeviceConnection>(
        DeviceConnection{id, this, target, MemoryFile("wiad-image", slot_count * slot_bytes), pass_on});
    target.open(ConnectionPointer(connections_[id]), service_.user(),
                [weak = weak_from_this(), id, reply, name = target.id()](Answer answer) {
                    const auto self = weak.lock();
                    if (auto* result = std::get_if<Json>(&answer))
                        (*result)["device"] = name;
                    else if (self)
                        self->connections_.erase(id);
                    reply(std::move(answer));
                });
}

void Client::close(const Json& params, const Reply& reply) {
    const ConnectionPointer closing = connection(params);
    connections_.erase(closing->id);
    closing->device.close(closing, reply);
}

// The answer waits until the drivers are loaded, so that no event is lost between it and the client's next step.
void Client::watch(const Json& params, const Reply& reply) {
    const std::vector<HostedDevice*> targets = devices(params);
    if (targets.empty()) return reply(Json());
    const auto remaining = std::make_shared<std::size_t>(targets.size());
    for (HostedDevice* target : targets) {
        watched_.insert(target->id());
        used_.insert(target);
        target->load([remaining, reply, alone = targets.size() == 1](const Answer& answer) {
            const auto* error = std::get_if<Error>(&answer);
            if (--*remaining == 0)
                reply(alone && error && error->code() != WIA_ERROR_OFFLINE ? answer : Answer(Json()));
        });
    }
}

void Client::unwatch(const Json& params, const Reply& reply) {
    for (const HostedDevice* target : devices(params)) watched_.erase(target->id());
    reply(Json());
}

void Client::trace(const Json& params, const Reply& reply) {
    tracing_ = params.value("on", true);
    tracing_starts_ = params.value("starts", false);
    service_.update_tracing();
    reply(Json());
}

void Client::pnp(const Json& params, const Reply& reply) {
    HostedDevice& target = device(params);
    switch (parse_pnp_event(params.at("event").get<std::string>())) {
    case PnpEvent::connect: return target.plug_in(reply);
    case PnpEvent::disconnect: return target.unplug(reply);
    case PnpEvent::suspend: return target.notify(WIA_EVENT_POWER_SUSPEND, reply);
    case PnpEvent::resume: return target.notify(WIA_EVENT_POWER_RESUME, reply);
    }
}

void Client::unload(const Json& params, const Reply& reply) {
    HostedDevice& target = device(params);
    const auto own = std::count_if(connections_.begin(), connections_.end(), [&](const auto& entry) {
        return &entry.second->device == &target && !entry.second->lost;
    });
    if (target.status().connections > own)
        throw Error(WIA_ERROR_BUSY, cat("other clients are connected to ", target.id(), " (WIA_ERROR_BUSY)"));
    target.unload(reply);
}

void Client::check_settings(const Json& params, const Reply& reply) {
    reply(Json(check_settings_of(device(params).installed())));
}

void Client::check_inf(const Json& params, const Reply& reply) {
    const std::optional<InfReport> report = device(params).installed().inf_report();
    reply(report ? Json(*report) : Json());
}

void Client::installation(const Json& params, const Reply& reply) {
    reply(Json(device(params).installed().installation));
}

void Client::extensions(const Json& params, const Reply& reply) {
    reply(Json(device(params).installed().extensions()));
}

void Client::socket(const Json&, const Reply& reply) { reply(Json(service_.socket().native())); }

void Client::usb_fault(const Json& params, const Reply& reply) {
    const auto fault = params.get<UsbFault>();
    if (static_cast<std::size_t>(fault.kind) >= std::size(usb_fault_names))
        throw Error::usage("there is no such fault");
    HostedDevice& target = device(params);
    if (const CheckSettings settings = check_settings_of(target.installed());
        settings.usb_peer == UsbPeer::real && !settings.allow_usb_faults)
        throw Error::usage(R"(faults on a real device need "allow_usb_faults" in its check settings)", E_ACCESSDENIED);
    target.inject(fault, reply);
}

void Client::cancel(const Json& params, const Reply& reply) {
    const ConnectionPointer target = connection(params);
    target->device.cancel(target);
    reply(Json());
}

void Client::transfer_reply(const Json& params, const Reply& reply) {
    const ConnectionPointer target = connection(params);
    const auto result = params.find("result");
    target->device.pass_transfer_reply(target, result == params.end()       ? S_OK
                                               : is_integer_of(*result, 32) ? result->get<HRESULT>()
                                                                            : E_INVALIDARG);
    reply(Json());
}

}  // namespace wia
