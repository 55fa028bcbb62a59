#include "session.hpp"

#include <wia/limits.hpp>
#include <wia/text.hpp>

namespace wia {

constexpr int idle_milliseconds = 20;

Session::Woken Session::wait(int milliseconds) {
    if (!next_line_) next_line_ = input_.next();
    const Wire::Readiness ready = wire_->wait(next_line_ ? 0 : milliseconds);
    if (ready.interrupt && wire_->take_interrupt()) return Woken::interrupt;
    return next_line_ || ready.data ? Woken::message : Woken::timeout;
}

Json Session::receive() {
    while (!next_line_ && !(next_line_ = input_.next())) {
        const std::size_t count = wire_->receive(input_.space());
        if (count == 0) throw Error(WIA_ERROR_OFFLINE, "the daemon has closed the connection");
        input_.commit(count);
    }
    return parse_message(std::exchange(next_line_, std::nullopt).value_or(""));
}

std::optional<Json> Session::take(Json& message, std::uint64_t request) {
    const auto id = message.find("id");
    const bool for_transfer =
        in_transfer() && request != transfer_request_ &&
        (id == message.end() ? message.at("method") == "transfer.message" : *id == transfer_request_);
    if (for_transfer) {
        held_.push_back(std::move(message));
        return std::nullopt;
    }
    if (id == message.end()) {
        heed(message.at("method").get_ref<const std::string&>(), message.at("params"));
        return std::nullopt;
    }
    // An error without an id is about the request that the daemon could not read, or about the daemon itself.
    if (!id->is_null() && *id != request) return std::nullopt;
    if (message.contains("error")) throw error_from_json(message["error"]);
    return std::optional<Json>(std::in_place, std::move(message.at("result")));
}

void Session::heed(const std::string& method, const Json& params) {
    if (method == "event") {
        auto event = params.get<Event>();
        if (events_.size() < limits::items)
            events_.push_back(std::move(event));
        else if (events_.back().missed > 0)
            events_.back().missed += std::max<std::uint64_t>(event.missed, 1);
        else
            events_.push_back({.device = event.device, .missed = std::max<std::uint64_t>(event.missed, 1)});
    }
    if (method == "finding" && listeners.finding) listeners.finding(params.get<Finding>());
    if (method == "crash" && listeners.crash) listeners.crash(params.get<Crash>());
    if (method == "notice" && listeners.notice) listeners.notice(params.at("text").get<std::string>());
    if (method == "call" && listeners.call) listeners.call(params.get<CallRecord>());
    if (method == "call.start" && listeners.call_start) listeners.call_start(params.get<CallRecord>());
    if (method == "exercised" && listeners.exercised) listeners.exercised(params.at("rule").get<std::string>());
}

std::uint64_t Session::ask(std::string_view method, const Json& params) {
    if (in_transfer() && !is_lookup(method) && method != "list" && method != "status")
        throw Error(WIA_ERROR_BUSY, cat("a transfer's callback can read items and properties, but cannot ask for ",
                                        in_quotes(method), " (WIA_ERROR_BUSY)"));
    wire_->send(request_line(++last_request_, method, params));
    return last_request_;
}

Json Session::call(std::string_view method, const Json& params) {
    for (const std::uint64_t request = ask(method, params);;) {
        Json message = receive();
        if (auto result = take(message, request)) return std::move(*result);
    }
}

Json Session::transfer(std::string_view method, const Json& params,
                       const std::function<HRESULT(const Json&)>& on_message) {
    const Json& connection = params.at("connection");
    transfer_request_ = ask(method, params);
    const auto end = [](Session* session) { session->transfer_request_ = 0, session->held_.clear(); };
    const std::unique_ptr<Session, decltype(end)> running(this);
    for (;;) {
        const Woken woken = wait(!held_.empty() ? 0 : listeners.idle ? idle_milliseconds : -1);
        if (woken == Woken::interrupt) {
            notify("cancel", {{"connection", connection}});
            continue;
        }
        if (woken == Woken::timeout && held_.empty()) {
            if (listeners.idle) listeners.idle();
            continue;
        }
        Json message = held_.empty() ? receive() : std::move(held_.front());
        if (!held_.empty()) held_.pop_front();
        if (message.value("method", "") == "transfer.message") {
            const HRESULT reply = on_message(message.at("params"));
            if (message["params"].value("reply", false))
                notify("transfer.reply", {{"connection", connection}, {"result", reply}});
        } else if (auto result = take(message, transfer_request_)) {
            return std::move(*result);
        }
    }
}

std::optional<Event> Session::next_event(std::optional<std::chrono::milliseconds> timeout) {
    using namespace std::chrono;
    const auto deadline = steady_clock::now() + timeout.value_or(milliseconds(0));
    while (events_.empty()) {
        const auto left =
            std::clamp<std::int64_t>(ceil<milliseconds>(deadline - steady_clock::now()).count(), 0, INT32_MAX);
        if (wait(timeout ? static_cast<int>(left) : -1) != Woken::message) return std::nullopt;
        Json message = receive();
        take(message, 0);
    }
    Event event = std::move(events_.front());
    events_.pop_front();
    return event;
}

}  // namespace wia
