// The one place that every call into the driver and out of it passes. A process has one driver, and so one log.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include <wia/error.hpp>
#include <wia/text.hpp>

#include "arguments.hpp"
#include "observer.hpp"

namespace wia {

// Directs the log to an observer and a board for as long as it lives.
class CallLog {
public:
    CallLog(Observer& observer, CallBoard& board);
    CallLog(const CallLog&) = delete;
    CallLog& operator=(const CallLog&) = delete;
    ~CallLog();

    static void set_tracing(bool on);
    static bool tracing();
    // Tells the watchdog that the driver is getting somewhere.
    static void progress();
    // While set, a call that waits has been told to return, so a hang is its doing whatever else is in progress.
    static void set_wait_overdue(bool overdue);
    // For a report of a hang. Empty if no USB transfer is pending.
    static void show_transfer(std::string_view text);
    static void log(LogLevel level, std::string_view text);
    static void exercised(Rule rule);
    // A finding is reported once, until forget_findings.
    static void report(const Finding& finding);
    static void forget_findings();
};

// Records that a conformance rule came into play, and a finding if it did not hold.
template <class... Parts>
bool expect(Rule rule, bool holds, std::string_view item, const Parts&... message) {
    CallLog::exercised(rule);
    if (!holds) CallLog::report({id_of(rule), std::string(item), cat(message...)});
    return holds;
}

// One call, from its start to its result. Arguments cost nothing unless tracing is on.
class Call {
public:
    struct Manner {
        // What a function of many uses was asked. A crash is then said to be in "name(subject)".
        const char* subject;
        // The call waits for the hardware for as long as it likes, beside the others. One at a time may.
        bool waits;
        // For the end of something that began within calls on another thread: how deep that was.
        std::uint32_t depth;
    };

    Call(CallRecord::Callee callee, const char* name, Manner manner = {});
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;
    ~Call();

    Call& note(const char* name, std::string_view text);
    Call& note(const char* name, const wchar_t* text);
    Call& note(const char* name, std::int64_t number);
    Call& note(const char* name, const GUID& guid);
    Call& note(const char* name, const std::function<std::string()>& describe);
    HRESULT finish(HRESULT result) { return result_ = result; }

    // On this thread, or null.
    static const Call* innermost();
    CallRecord::Callee callee() const { return callee_; }
    std::uint32_t depth() const { return depth_; }
    const char* name() const { return name_; }
    // Or null.
    const char* subject() const { return manner_.subject; }

private:
    CallRecord::Callee callee_;
    const char* name_;
    Manner manner_;
    const Call* outer_;
    std::uint32_t depth_;
    HRESULT result_ = S_OK;
    std::optional<CallRecord> record_;
};

// Runs driver code. An exception from it ends the process, as it would end the Windows service.
template <class Body>
HRESULT call_driver(const char* name, Body body) noexcept {
    Call call(CallRecord::Callee::driver, name);
    return call.finish(body(call));
}

// Runs the body of a function that a driver called, and turns its exceptions into results.
template <class Body>
HRESULT serve(const char* name, Body body) noexcept {
    Call call(CallRecord::Callee::service, name);
    try {
        return call.finish(body(call));
    } catch (const Error& error) {
        return call.note("error", error.what()).finish(error.code());
    } catch (const std::bad_alloc&) {
        return call.finish(E_OUTOFMEMORY);
    } catch (const std::exception& error) {
        return call.note("error", error.what()).finish(E_FAIL);
    }
}

}  // namespace wia
