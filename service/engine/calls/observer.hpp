#pragma once

#include <wia/call_board.hpp>
#include <wia/records.hpp>

#include "rules.hpp"

namespace wia {

enum class LogLevel { trace, warning, error };

// Hears what the engine and its driver do, on any thread. It must not call the engine.
class Observer {
public:
    virtual ~Observer() = default;

    virtual void on_event(const Event& event) = 0;
    virtual void on_finding(const Finding& finding) = 0;
    virtual void on_log(LogLevel level, std::string_view text) = 0;
    // These come only while tracing. A rule is exercised when the situation that it speaks of has arisen.
    virtual void on_call_start(const CallRecord&) {}  // Of a call into the driver, which has no arguments yet.
    virtual void on_call(const CallRecord& call) = 0;
    virtual void on_exercised(Rule rule) = 0;
};

}  // namespace wia
