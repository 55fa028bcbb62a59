#include "call_log.hpp"

#include <algorithm>
#include <mutex>
#include <set>
#include <utility>

#include <wia/limits.hpp>
#include <wia/names.hpp>

#include "com.hpp"

namespace wia {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::size_t most_findings = 1000;
constexpr std::size_t longest_argument = 1000;

struct Log {
    std::mutex mutex;
    Observer* observer = nullptr;
    CallBoard* board = nullptr;
    std::atomic<bool> tracing = false;
    std::atomic<std::uint64_t> calls = 0;
    std::atomic<std::uint32_t> threads = 0;
    Clock::time_point start = Clock::now();
    std::vector<const Call*> driver_calls;  // In progress, oldest first.
    const Call* waiting_call = nullptr;     // Not among those.
    bool wait_overdue = false;
    std::set<Rule> exercised;
    std::set<std::string> reported;

    void show_driver_call() {
        if (!board) return;
        const Call* call = driver_calls.empty() || (waiting_call && wait_overdue) ? waiting_call : driver_calls.back();
        std::size_t length = 0;
        const auto append = [&](std::string_view text) {
            length += text.copy(board->call + length, sizeof board->call - 1 - length);
        };
        if (call) append(call->name());
        if (call && call->subject()) {
            for (const char* part : {"(", call->subject(), ")"}) append(part);
        }
        board->call[length] = '\0';
    }
};

// Never destroyed: a driver's threads may outlast main.
Log& the_log() {
    static Log& log = *new Log;
    return log;
}

thread_local const Call* innermost_call = nullptr;
thread_local std::uint32_t thread_number = 0;

}  // namespace

CallLog::CallLog(Observer& observer, CallBoard& board) {
    Log& log = the_log();
    const std::lock_guard lock(log.mutex);
    log.observer = &observer;
    log.board = &board;
    log.exercised.clear();
    log.reported.clear();
}

CallLog::~CallLog() {
    Log& log = the_log();
    const std::lock_guard lock(log.mutex);
    log.observer = nullptr;
    log.board = nullptr;
}

void CallLog::set_tracing(bool on) { the_log().tracing = on; }

bool CallLog::tracing() { return the_log().tracing; }

void CallLog::progress() {
    Log& log = the_log();
    const std::lock_guard lock(log.mutex);
    if (log.board) ++log.board->progress;
}

void CallLog::set_wait_overdue(bool overdue) {
    Log& log = the_log();
    const std::lock_guard lock(log.mutex);
    log.wait_overdue = overdue;
    log.show_driver_call();
}

void CallLog::show_transfer(std::string_view text) {
    Log& log = the_log();
    const std::lock_guard lock(log.mutex);
    if (log.board) log.board->transfer[text.copy(log.board->transfer, sizeof log.board->transfer - 1)] = '\0';
}

void CallLog::log(LogLevel level, std::string_view text) {
    Log& log = the_log();
    const std::lock_guard lock(log.mutex);
    if (log.observer) log.observer->on_log(level, text);
}

void CallLog::exercised(Rule rule) {
    Log& log = the_log();
    if (!log.tracing) return;
    const std::lock_guard lock(log.mutex);
    if (!log.observer || log.exercised.contains(rule)) return;
    log.exercised.emplace(rule);
    log.observer->on_exercised(rule);
}

void CallLog::report(const Finding& finding) {
    Log& log = the_log();
    const std::lock_guard lock(log.mutex);
    if (!log.observer || log.reported.size() >= most_findings) return;
    if (log.reported.insert(finding.rule + finding.item + finding.message).second) log.observer->on_finding(finding);
}

void CallLog::forget_findings() {
    Log& log = the_log();
    const std::lock_guard lock(log.mutex);
    log.reported.clear();
}

const Call* Call::innermost() { return innermost_call; }

Call::Call(CallRecord::Callee callee, const char* name, Manner manner)
    : callee_(callee),
      name_(name),
      manner_(manner),
      outer_(std::exchange(innermost_call, this)),
      depth_(outer_ ? outer_->depth_ + 1 : manner.depth) {
    Log& log = the_log();
    if (log.tracing) {
        if (thread_number == 0) thread_number = ++log.threads;
        record_ = {.sequence = ++log.calls,
                   .thread = thread_number,
                   .depth = depth_,
                   .callee = callee,
                   .name = name,
                   .start = Clock::now() - log.start};
    }
    if (callee != CallRecord::Callee::driver) return;
    const std::lock_guard lock(log.mutex);
    if (manner.waits)
        log.waiting_call = this;
    else
        log.driver_calls.push_back(this);
    log.show_driver_call();
    if (record_ && log.observer) log.observer->on_call_start(*record_);
}

Call::~Call() {
    innermost_call = outer_;
    if (callee_ != CallRecord::Callee::driver && !record_) return;
    Log& log = the_log();
    const std::lock_guard lock(log.mutex);
    if (manner_.waits) {
        log.waiting_call = nullptr;
        log.show_driver_call();
    } else if (callee_ == CallRecord::Callee::driver) {
        std::erase(log.driver_calls, this);
        log.show_driver_call();
        // A call within another or beside it is no progress: a hung driver can spin on the lock, or be sent events.
        if (log.board && !outer_ && log.driver_calls.empty()) ++log.board->progress;
    }
    if (!record_ || !log.observer) return;
    record_->result = result_;
    record_->duration = Clock::now() - log.start - record_->start;
    log.observer->on_call(*record_);
}

Call& Call::note(const char* name, std::string_view text) {
    if (record_) record_->arguments.emplace_back(name, valid_utf8(text.substr(0, longest_argument)));
    return *this;
}

Call& Call::note(const char* name, const wchar_t* text) { return record_ ? note(name, text_of(text)) : *this; }

Call& Call::note(const char* name, std::int64_t number) { return record_ ? note(name, cat(number)) : *this; }

Call& Call::note(const char* name, const GUID& guid) { return record_ ? note(name, guid_name(guid)) : *this; }

Call& Call::note(const char* name, const std::function<std::string()>& describe) {
    return record_ ? note(name, describe()) : *this;
}

}  // namespace wia
