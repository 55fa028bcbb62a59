#include "hosted_device.hpp"

#include <set>

#include <wia/names.hpp>
#include <wia/text.hpp>

#include "host_descriptors.hpp"

namespace wia {
namespace {

using std::chrono::milliseconds;

// A host that lived this long, or finished a transfer, starts the count of deaths again.
constexpr std::chrono::seconds healthy_life{10};

// Windows too takes a moment to tell a driver, which first sees its transfers fail.
constexpr milliseconds time_to_notice_unplugging{1000};

milliseconds back_off_after(int deaths) {
    return deaths < 2 ? milliseconds(0) : std::min(milliseconds(50 << std::min(deaths - 2, 8)), milliseconds(5000));
}

Answer answer_in(Json& message) {
    if (!message.contains("error")) return Answer(std::in_place_type<Json>, std::move(message.at("result")));
    const Json& error = message["error"];
    if (error.at("code") == RpcCode::invalid_params) return BadParameters{error.at("message").get<std::string>()};
    return error_from_json(error);
}

}  // namespace

HostedDevice::HostedDevice(EventLoop& loop, InstalledDevice installed, HostOptions options, DeviceAudience& audience)
    : loop_(loop),
      installed_(std::move(installed)),
      options_(std::move(options)),
      audience_(audience),
      stalled_client_(loop),
      unplugging_(loop),
      back_off_(loop) {
    if (!installed_.usb_recording.empty()) recording_.emplace(installed_.usb_recording);
}

DeviceInfo HostedDevice::info() const {
    constexpr const char* types[] = {"unknown", "scanner", "camera", "video"};
    const Installation& installation = installed_.installation;
    return {id(),
            installation.name,
            installation.manufacturer,
            types[installation.type < std::size(types) ? installation.type : 0],
            installed_.module.native(),
            installed_.host == HostKind::wine ? "wine" : "linux",
            installed_.hardware_ids,
            installed_.fault ? installed_.fault->what() : ""};
}

DeviceStatus HostedDevice::status() const {
    constexpr const char* states[] = {"stopped", "starting", "running", "stopping"};
    return {id(),
            unplugged_  ? "disconnected"
            : transfer_ ? "transferring"
                        : states[static_cast<std::size_t>(state_)],
            host_ ? host_->pid() : 0, static_cast<std::uint32_t>(connections_.size()), failure_};
}

Error HostedDevice::offline() const {
    return {WIA_ERROR_OFFLINE, cat(id(), " is disconnected (WIA_ERROR_OFFLINE): `wia pnp connect` plugs it in again")};
}

void HostedDevice::load(Reply reply) {
    if (unplugged_) return reply(offline());
    if (state_ == State::running) return reply(Json());
    enqueue({.method = "load", .reply = std::move(reply)});
}

void HostedDevice::unload(Reply reply) {
    deaths_in_a_row_ = 0;
    fail_waiting(Error(WIA_ERROR_OFFLINE, cat(id(), " is being unloaded (WIA_ERROR_OFFLINE)")),
                 [](const Request& request) { return request.method != "close" && request.method != "unload"; });
    if (!host_) return reply(Json());
    awaiting_exit_.push_back(std::move(reply));
    abandon_transfer(unplugged_
                         ? offline()
                         : Error(WIA_ERROR_OFFLINE, "the driver was unloaded during the transfer (WIA_ERROR_OFFLINE)"));
    enqueue({.method = "unload", .params = Json::object(), .reply = [](const Answer&) {}});
}

void HostedDevice::open(const ConnectionPointer& connection, const std::string& user, Reply reply) {
    if (unplugged_) return reply(offline());
    const auto opened = [this, connection, reply = std::move(reply)](Answer answer) {
        if (!std::holds_alternative<Json>(answer)) return reply(std::move(answer));
        connections_[connection->id] = connection;
        reply(Json{{"connection", connection->id}, {"model", model_}, {"memory", connection->memory.path()}});
    };
    enqueue({"open",
             {{"connection", connection->id}, {"user", user}, {"memory", connection->memory.path()}},
             opened,
             connection});
}

void HostedDevice::close(const ConnectionPointer& connection, Reply reply) {
    const Error closed(E_ABORT, "the connection was closed");
    fail_waiting(closed, [&](const Request& request) { return request.connection == connection; });
    if (transfer_ && transfer_->connection == connection) abandon_transfer(closed);
    const bool opening = std::any_of(sent_.begin(), sent_.end(),
                                     [&](const auto& entry) { return entry.second.connection == connection; });
    if (connection->lost || !(opening || connections_.contains(connection->id))) return reply(Json());
    const auto done = [this, connection, reply = std::move(reply)](Answer answer) {
        connections_.erase(connection->id);
        reply(std::move(answer));
    };
    enqueue({"close", {{"connection", connection->id}}, done, connection});
}

void HostedDevice::request(const ConnectionPointer& connection, std::string method, Json params, Reply reply) {
    if (connection->lost) return reply(*connection->lost);
    if (unplugged_) return reply(offline());
    Request request{std::move(method), std::move(params), std::move(reply), connection};
    request.opaque = !request.is_transfer();
    if (request.is_transfer()) {
        // A transfer that has been abandoned is about to end, so the next one waits for it.
        const bool busy = (transfer_ && !transfer_->abandoned) ||
                          std::any_of(waiting_.begin(), waiting_.end(), std::mem_fn(&Request::is_transfer));
        if (busy) return request.reply(Error::from_call("the transfer", WIA_ERROR_BUSY));
    }
    enqueue(std::move(request));
}

void HostedDevice::cancel(const ConnectionPointer& connection) {
    if (transfer_ && transfer_->connection == connection) {
        host_->send(notification_line("cancel", {{"abandon", false}}));
        if (!std::exchange(transfer_->cancelled, true)) update_watch();
        return;
    }
    const auto unsent = std::find_if(waiting_.begin(), waiting_.end(), [&](const Request& request) {
        return request.connection == connection && request.is_transfer();
    });
    if (unsent == waiting_.end()) return;
    const Reply reply = unsent->reply;
    waiting_.erase(unsent);
    reply(Json{{"result", S_FALSE}, {"symbol", hresult_name(S_FALSE)}});
}

void HostedDevice::pass_transfer_reply(const ConnectionPointer& connection, HRESULT result) {
    if (!transfer_ || transfer_->connection != connection || transfer_->abandoned || transfer_->unanswered == 0) return;
    --transfer_->unanswered;
    host_->send(notification_line("transfer.reply", {{"result", result}}));
    stalled_client_.cancel();
    update_watch();
}

void HostedDevice::abandon_transfer(const Error& reason) {
    if (!transfer_ || transfer_->abandoned) return;
    transfer_->abandoned = reason;
    host_->send(notification_line("cancel", {{"abandon", true}}));
    update_watch();
}

bool HostedDevice::holds_others_up() const {
    return !std::all_of(waiting_.begin(), waiting_.end(), std::mem_fn(&Request::can_overtake));
}

// Time spent waiting for a client is not the driver's fault. The client may take its time until others need the device.
void HostedDevice::update_watch() {
    using Watch = HostProcess::Watch;
    if (!host_) return;
    const bool abandoned = transfer_ && transfer_->abandoned;
    const bool clients_turn = transfer_ && !abandoned && transfer_->unanswered > 0;
    host_->watch(abandoned || state_ == State::stopping ? Watch::return_only
                 : sent_.empty() || clients_turn        ? Watch::off
                 : transfer_ && transfer_->cancelled    ? Watch::return_only
                                                        : Watch::progress);
    if (!clients_turn || !holds_others_up() || options_.timeout.count() == 0 || stalled_client_.running()) return;
    stalled_client_.start(options_.timeout, [this] {
        if (holds_others_up())
            abandon_transfer(Error(
                E_ABORT, "the transfer was cancelled because this client stopped taking its data while others waited"));
    });
}

void HostedDevice::plug_in(Reply reply) {
    unplugged_ = false;
    load(std::move(reply));
}

void HostedDevice::unplug(Reply reply) {
    if (std::exchange(unplugged_, true)) return reply(Json());
    disconnect(std::move(reply));
}

// The next client gets a new link, so a device that is plugged in again needs no `wia pnp connect`.
void HostedDevice::on_usb_unplugged() {
    if (sent_.empty()) {
        unplugging_.cancel();
        if (state_ == State::running) disconnect([](const Answer&) {});
    } else if (!unplugging_.running()) {
        unplugging_.start(time_to_notice_unplugging, [this] {
            abandon_transfer(
                Error(WIA_ERROR_OFFLINE, "the USB device was unplugged during the transfer (WIA_ERROR_OFFLINE)"));
            if (state_ == State::running) return disconnect([](const Answer&) {});
            on_usb_unplugged();
        });
    }
}

void HostedDevice::inject(UsbFault fault, Reply reply) {
    if (!installed_.usb) return reply(Error::usage(id() + " has no USB link"));
    next_fault_ = {};
    if (state_ == State::running) return enqueue({"usb.fault", fault, std::move(reply)});
    next_fault_ = fault;
    reply(Json());
}

void HostedDevice::disconnect(Reply reply) {
    if (state_ == State::running) notify(WIA_EVENT_DEVICE_DISCONNECTED, [](const Answer&) {});
    announce(WIA_EVENT_DEVICE_DISCONNECTED);
    unload(std::move(reply));
}

void HostedDevice::notify(const GUID& event, Reply reply) {
    Request request{"pnp", {{"event", event}}, std::move(reply)};
    if (state_ == State::running)
        send(std::move(request));
    else if (unplugged_)
        request.reply(offline());
    else
        enqueue(std::move(request));
}

void HostedDevice::set_tracing(bool on) {
    if (host_) host_->send(notification_line("trace", {{"on", on}}));
}

void HostedDevice::kill(std::string reason) {
    if (host_) host_->kill(std::move(reason));
}

void HostedDevice::announce(const GUID& event) {
    const bool gone = event == WIA_EVENT_DEVICE_DISCONNECTED;
    if (std::exchange(announced_gone_, gone) != gone) audience_.on_event({.device = id(), .guid = event});
}

void HostedDevice::enqueue(Request request) {
    waiting_.push_back(std::move(request));
    advance();
}

void HostedDevice::fail_waiting(const Error& error, const std::function<bool(const Request&)>& which) {
    std::vector<Reply> replies;
    std::erase_if(waiting_, [&](const Request& request) {
        if (which(request)) replies.push_back(request.reply);
        return which(request);
    });
    for (const Reply& reply : replies) reply(error);
}

void HostedDevice::advance() {
    while (!waiting_.empty() && sent_.empty() && state_ == State::running) {
        Request request = std::move(waiting_.front());
        waiting_.pop_front();
        if (request.method == "load")
            request.reply(Json());
        else
            send(std::move(request));
    }
    if (!waiting_.empty() && state_ == State::stopped && !back_off_.running()) start_host();
    if (!transfer_ || transfer_->abandoned) return;
    if (sent_.size() == 1) look_up_during_transfer();
    // Another client's request must not restart the timeout of a driver that is hanging.
    if (transfer_->unanswered > 0) update_watch();
}

// Sends the first lookup that has no earlier request of its connection to wait for.
void HostedDevice::look_up_during_transfer() {
    std::set<ConnectionPointer> held_up;
    const auto next = std::find_if(waiting_.begin(), waiting_.end(), [&](const Request& request) {
        return held_up.insert(request.connection).second && request.can_overtake();
    });
    if (next == waiting_.end()) return;
    Request request = std::move(*next);
    waiting_.erase(next);
    const bool from_callback = transfer_->begun && transfer_->connection->owner == request.connection->owner;
    const auto answered = [this, request, from_callback](Answer answer) mutable {
        const auto* error = std::get_if<Error>(&answer);
        if (!error || error->code() != E_PENDING) return request.reply(std::move(answer));
        // To wait for the transfer would be to wait for itself.
        if (from_callback)
            return request.reply(
                Error(WIA_ERROR_BUSY,
                      cat(error->what(),
                          ", which a transfer prevents (WIA_ERROR_BUSY): describe the item before the transfer")));
        request.needs_driver = true;
        waiting_.push_front(std::move(request));
    };
    send({cat(stored_prefix, request.method), request.params, answered, request.connection});
}

// The "usb" member of the request to load.
Json HostedDevice::prepare_usb(HostCommand& host) {
    if (!installed_.usb) return nullptr;
    if (recording_)
        host.command.descriptors[static_cast<int>(HostDescriptor::usb_recording)] = recording_->descriptor();
    return {{"patience", time_to_attach(*installed_.usb, options_.timeout).count()},
            {"recorded_address", recording_ ? recording_->next_address() : 0},
            {"fault", next_fault_}};
}

void HostedDevice::start_host() {
    Json usb;
    LoadPlan plan;
    try {
        plan = installed_.plan();
        stage_ = plan.stage;
        HostCommand command = host_command(plan, options_);
        usb = prepare_usb(command);
        allowed_false_starts_ = command.false_starts;
        if (std::exchange(has_told_doubts_, true)) plan.doubts.clear();
        if (!command.notice.empty()) plan.doubts.push_back(command.notice);
        for (const std::string& notice : plan.doubts) {
            log::write(log::Level::info, notice);
            audience_.on_news(*this, "notice", {{"text", notice}});
        }
        host_ = std::make_unique<HostProcess>(loop_, installed_, command, options_,
                                              HostProcess::Handlers{[this](std::string_view line) { on_message(line); },
                                                                    [this](const Crash& end) { on_host_ended(end); }});
    } catch (const Error& error) {
        failure_ = error.what();
        return fail_waiting(error, [](const Request&) { return true; });
    }
    state_ = State::starting;
    started_ = std::chrono::steady_clock::now();
    const auto loaded = [this](const Answer& answer) {
        if (state_ != State::starting) return;
        next_fault_ = {};
        if (const auto* result = std::get_if<Json>(&answer)) {
            model_ = result->value("model", DriverModel::wia1);
            state_ = State::running;
            log::write(log::Level::info,
                       cat(id(), ": loaded ", installed_.module.native(), " in process ", host_->pid()));
            return announce(WIA_EVENT_DEVICE_CONNECTED);
        }
        const Error error = std::holds_alternative<Error>(answer)
                                ? std::get<Error>(answer)
                                : Error(E_FAIL, "the host is of another version than the daemon");
        failure_ = error.what();
        log::write(log::Level::error, cat(id(), ": ", failure_));
        state_ = State::stopping;
        host_->kill("the driver did not load");
        fail_waiting(error, [](const Request&) { return true; });
    };
    send({"load",
          {{"installation", plan.installation},
           {"board", host_->board_path()},
           {"trace", audience_.tracing()},
           {"usb", usb}},
          loaded});
}

void HostedDevice::send(Request request) {
    const bool was_idle = sent_.empty();
    if (request.is_transfer()) {
        transfer_ = Transfer{request.connection};
        stalled_client_.cancel();
    }
    if (request.method == "unload") state_ = State::stopping;
    host_->send(request_line(++last_request_, request.method, request.params));
    sent_.emplace(last_request_, std::move(request));
    if (was_idle) update_watch();
}

void HostedDevice::on_message(std::string_view line) {
    if (!sent_.empty() && sent_.begin()->second.opaque) {
        if (const auto result = result_in(line, sent_.begin()->first)) return on_answer(sent_.begin()->first, *result);
    }
    Json message = parse_message(line);
    if (message.contains("id")) return on_answer(message["id"].get<std::uint64_t>(), answer_in(message));
    const auto& method = message.at("method").get_ref<const std::string&>();
    Json& params = message.at("params");
    if (method == "transfer.message") return on_transfer_message(params);
    params["device"] = id();
    if (method == "event") {
        audience_.on_event(params.get<Event>());
    } else if (method == "log") {
        constexpr log::Level levels[] = {log::Level::debug, log::Level::warning, log::Level::error};
        host_->log_message(levels[params.at("level").get<std::size_t>() % std::size(levels)],
                           params.at("text").get<std::string>());
    } else if (method == "finding") {
        const auto finding = params.get<Finding>();
        host_->log_message(log::Level::warning,
                           cat(finding.rule, finding.item.empty() ? "" : " on " + finding.item, ": ", finding.message));
        audience_.on_news(*this, method, params);
    } else if (method == "call" || method == "call.start" || method == "exercised") {
        audience_.on_trace(method, params);
    } else if (method == "usb.unplugged") {
        on_usb_unplugged();
    } else if (method == "usb.failure") {
        host_->fail_link(params.at("cause").get<std::string>());
    }
}

void HostedDevice::on_answer(std::uint64_t id, Answer answer) {
    auto entry = sent_.extract(id);
    if (!entry) throw Error(E_UNEXPECTED, "an answer to no request");
    if (entry.mapped().is_transfer()) {
        if (transfer_ && transfer_->abandoned) answer = *transfer_->abandoned;
        if (std::holds_alternative<Json>(answer)) deaths_in_a_row_ = 0;
        transfer_.reset();
    }
    if (const auto* error = std::get_if<Error>(&answer); error && unplugging_.running())
        answer = Error(error->code(), cat(error->what(), "; the USB device was unplugged"));
    entry.mapped().reply(std::move(answer));
    if (sent_.empty()) update_watch();
    if (unplugging_.running()) on_usb_unplugged();
    advance();
}

void HostedDevice::on_transfer_message(Json& params) {
    if (!transfer_) throw Error(E_UNEXPECTED, "a transfer message outside a transfer");
    if (transfer_->abandoned) return;
    transfer_->begun = true;
    if (params.at("reply").get<bool>() && transfer_->unanswered++ == 0) update_watch();
    params["connection"] = transfer_->connection->id;
    transfer_->connection->on_transfer_message(params);
}

// Only the request to load was sent, and whoever needs the host still waits.
void HostedDevice::start_host_again(const Crash& end) {
    log::write(log::Level::info, cat(id(), ": ", end.message, "; starting another, as the driver had not run yet"));
    ++false_starts_in_a_row_;
    host_.reset();
    sent_.clear();
    state_ = State::stopped;
    advance();
}

void HostedDevice::on_host_ended(const Crash& end) {
    if (state_ == State::starting && host_->was_false_start() && false_starts_in_a_row_ < allowed_false_starts_)
        return start_host_again(end);
    false_starts_in_a_row_ = 0;
    unplugging_.cancel();
    const bool asked = state_ == State::stopping && sent_.empty() && !end.timeout;
    const bool was_loading = state_ == State::starting;
    if (was_loading) next_fault_ = {};
    const Error error =
        !asked ? Error(end.timeout || end.link_failed ? WIA_ERROR_DEVICE_COMMUNICATION : WIA_ERROR_EXCEPTION_IN_DRIVER,
                       end.message)
        : unplugged_ ? offline()
                     : Error(WIA_ERROR_OFFLINE, "the driver was unloaded (WIA_ERROR_OFFLINE): open the device again");
    host_.reset();
    transfer_.reset();
    // Nothing may start the next host until this one's affairs are settled.
    state_ = State::stopping;
    if (!asked) {
        failure_ = end.message;
        log::write(log::Level::error, cat(id(), ": ", failure_));
        audience_.on_news(*this, "crash", end);
        announce(WIA_EVENT_DEVICE_DISCONNECTED);
        deaths_in_a_row_ = std::chrono::steady_clock::now() - started_ < healthy_life ? deaths_in_a_row_ + 1 : 1;
        if (const auto delay = back_off_after(deaths_in_a_row_); delay.count() > 0) {
            log::write(log::Level::warning,
                       cat(id(), ": the next host waits ", delay.count(), " ms, as this one keeps dying"));
            back_off_.start(delay, [this] { advance(); });
        }
    }
    for (const auto& [id, connection] : std::exchange(connections_, {})) connection->lost = error;
    for (const auto& [id, request] : std::exchange(sent_, {})) request.reply(error);
    // Whoever waits to connect gets the next host, unless this one could not even load.
    fail_waiting(error, [&](const Request& request) {
        return was_loading || (request.method != "open" && request.method != "load");
    });
    state_ = State::stopped;
    for (const Reply& reply : std::exchange(awaiting_exit_, {})) reply(asked ? Answer(Json()) : error);
    advance();
}

}  // namespace wia
