#pragma once

#include <mutex>

#include "messages.hpp"
#include "observer.hpp"

namespace wia {

// The host's side of what goes to the daemon. Any thread may use it. If the daemon is gone, the process ends.
class DaemonChannel final : public Observer {
public:
    void send(std::string_view line);
    void notify(std::string_view method, const Json& params) { send(notification_line(method, params)); }

    void on_event(const Event& event) override { notify("event", event); }
    void on_finding(const Finding& finding) override { notify("finding", finding); }
    void on_call_start(const CallRecord& call) override { notify("call.start", call); }
    void on_call(const CallRecord& call) override { notify("call", call); }
    void on_exercised(Rule rule) override { notify("exercised", {{"rule", id_of(rule)}}); }
    void on_log(LogLevel level, std::string_view text) override { notify("log", {{"level", level}, {"text", text}}); }

    [[noreturn]] static void lost();

private:
    std::mutex mutex_;
};

}  // namespace wia
