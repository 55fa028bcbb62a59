#include "trial.hpp"

#include <algorithm>
#include <utility>

namespace wia::check {
namespace {

constexpr std::size_t remembered_calls = 600;
constexpr std::size_t most_usb_transfers = 100'000;
constexpr std::size_t shown_driver_calls = 6;
constexpr std::size_t shown_inner_calls = 12;
constexpr std::size_t shown_log_lines = 60;
constexpr std::string_view call_in_progress = "a call that had not returned yet";

// The rule that each call on the way to the first connection stands for.
Rule rule_of_loading(std::string_view call) {
    constexpr std::pair<std::string_view, Rule> steps[] = {{"LoadLibrary", lifecycle_01},
                                                           {"DllGetClassObject", lifecycle_01},
                                                           {"IClassFactory::CreateInstance", lifecycle_02},
                                                           {"IUnknown::QueryInterface", lifecycle_02},
                                                           {"drvGetCapabilities", lifecycle_06},
                                                           {"IStiUSD::LockDevice", lock_04},
                                                           {"drvInitializeWia", lifecycle_07},
                                                           {"drvLockWiaDevice", lock_02},
                                                           {"drvInitItemProperties", field_10}};
    for (const auto& [name, rule] : steps) {
        if (name == call) return rule;
    }
    return lifecycle_03;
}

// Whether to survive this call is what the rule asks. Any other crash has nothing to do with the rule that was running.
bool is_about_surviving(Rule rule, std::string_view call) {
    constexpr std::string_view any_call;
    constexpr std::string_view transfer = "drvAcquireItemData";
    constexpr std::pair<Rule, std::string_view> rules[] = {{lifecycle_06, "drvGetCapabilities"},
                                                           {lock_04, "IStiUSD::LockDevice"},
                                                           {transfer_12, transfer},
                                                           {transfer_17, transfer},
                                                           {transfer_18, transfer},
                                                           {transfer_27, transfer},
                                                           {delete_05, any_call},
                                                           {robustness_02, any_call},
                                                           {robustness_04, transfer},
                                                           {robustness_07, "drvDeviceCommand"},
                                                           {robustness_08, "drvGetDeviceErrorStr"},
                                                           {robustness_09, "IStiUSD::Escape"},
                                                           {robustness_10, any_call},
                                                           {field_12, transfer},
                                                           {usb_01, any_call}};
    return std::any_of(std::begin(rules), std::end(rules), [&](const auto& one) {
        return one.first == rule && (one.second == any_call || one.second == call);
    });
}

std::string call_text(const CallRecord& call) {
    return cat(std::string(2 * std::min<std::size_t>(call.depth, 8), ' '), call.name, '(', arguments_text(call),
               ") = ", hresult_name(call.result));
}

bool is_routine(const CallRecord& call) {
    if (call.name == "MicroEntry" && !call.arguments.empty() && call.arguments[0].second == "CMD_STI_GETSTATUS")
        return SUCCEEDED(call.result) || call.result == E_NOTIMPL;
    return call.result == S_OK && (call.name.ends_with("LockWiaDevice") || call.name.ends_with("LockDevice") ||
                                   call.name == "IStiUSD::GetStatus" || call.name == "wiasDebugTrace");
}

// The checker reads the properties after most steps, and it is the step that matters.
bool is_plain_read(const CallRecord& call) { return call.name == "drvReadItemProperties" && call.result == S_OK; }

// How the Windows host came to call the driver is of no use to its author.
void drop_outer_frames(std::vector<std::string>& backtrace, const std::string& module) {
    const auto outermost = std::find_if(backtrace.rbegin(), backtrace.rend(), [&](const std::string& line) {
        return line.find(cat(" at ", module, '+')) != std::string::npos;
    });
    if (outermost != backtrace.rend()) backtrace.erase(outermost.base(), backtrace.end());
}

// A sanitizer's report or a backtrace is what matters, and what the driver printed before it is not.
std::vector<std::string> report_in(const std::vector<std::string>& log) {
    auto start = std::find_if(log.begin(), log.end(), [](const std::string& line) {
        return line.starts_with("wia-host: ") || line.find("Sanitizer") != std::string::npos ||
               line.find("runtime error: ") != std::string::npos;
    });
    if (start == log.end()) start = log.end() - static_cast<std::ptrdiff_t>(std::min(log.size(), shown_inner_calls));
    const auto end =
        std::find_if(start, log.end(), [](const std::string& line) { return line.starts_with("Shadow bytes"); });
    return {start, start + std::min<std::ptrdiff_t>(end - start, shown_log_lines)};
}

}  // namespace

Trial::Trial(Bench& bench, const Survey& survey, std::string scenario)
    : bench_(bench),
      service_(bench.service()),
      survey_(survey),
      others_(service_.listeners()),
      scenario_(std::move(scenario)) {
    Listeners& listeners = service_.listeners();
    listeners.exercised = [this](std::string_view rule) { evidence_.exercised.insert(rule_named(rule)); };
    listeners.call = [this](const CallRecord& call) { on_call(call); };
    listeners.crash = [this](const Crash& crash) {
        if (others_.crash) others_.crash(crash);
        if (crash.device == survey_.device.id) crash_ = crash;
    };
    listeners.finding = [this](const Finding& finding) {
        if (excused_.contains(rule_named(finding.rule))) return;
        const std::size_t place = evidence_.breaches.size();
        judge({rule_named(finding.rule), finding.item, "", finding.message}, false);
        if (evidence_.breaches.size() > place) unplaced_.push_back({place});
    };
}

Trial::~Trial() { service_.listeners() = others_; }

void Trial::on_call(const CallRecord& call) {
    if (call.device != survey_.device.id) return;
    if (others_.call) others_.call(call);
    ++counts_[call.name];
    for (const char* name : {usb_call::control_in, usb_call::control_out, usb_call::bulk_in, usb_call::bulk_out}) {
        if (call.name == name && usb_transfers_.size() < most_usb_transfers) usb_transfers_.push_back(call.name);
    }
    calls_.push_back(call);
    if (calls_.size() > remembered_calls) calls_.pop_front();
    for (Unplaced& one : unplaced_) {
        if (one.calls.empty() && !is_routine(call)) one.calls = last_calls();
    }
    if (call.depth > 0 || call.callee != CallRecord::Callee::driver) return;
    // If only the unlocking follows, the monitor spoke of the call before it, which the breach shows already.
    for (Unplaced& one : std::exchange(unplaced_, {})) {
        if (is_routine(call)) continue;
        std::replace(one.calls.begin(), one.calls.end(), std::string(call_in_progress), call_text(call));
        evidence_.breaches[one.breach].calls = std::move(one.calls);
    }
}

// The service's latest calls into the driver, and what the driver did last within the last of them that did anything.
std::vector<std::string> Trial::last_calls(const std::string& unfinished) const {
    std::vector<const CallRecord*> shown;
    const CallRecord* around = nullptr;
    std::size_t outer = 0;
    std::size_t inner = 0;
    std::size_t inside_unfinished = 0;
    bool inner_done = false;
    for (auto call = calls_.rbegin(); call != calls_.rend() && outer < shown_driver_calls; ++call) {
        if (call->depth == 0) around = &*call;
        if (is_routine(*call)) continue;
        if (call->depth == 0) {
            inner_done = inner > 0;
            ++outer;
        } else if (inner_done || (around && is_plain_read(*around)) || ++inner > shown_inner_calls) {
            continue;
        }
        inside_unfinished += around ? 0 : 1;
        shown.push_back(&*call);
    }
    std::sort(shown.begin(), shown.end(),
              [](const CallRecord* a, const CallRecord* b) { return a->sequence < b->sequence; });
    std::vector<std::string> lines;
    for (const CallRecord* call : shown) lines.push_back(call_text(*call));
    if (inside_unfinished > 0 || !unfinished.empty())
        lines.emplace(lines.end() - static_cast<std::ptrdiff_t>(inside_unfinished),
                      unfinished.empty() ? call_in_progress : unfinished);
    return lines;
}

int Trial::count(const std::string& call) const { return counts_.contains(call) ? counts_.at(call) : 0; }

const CallRecord* Trial::latest(std::string_view call) const {
    const auto found =
        std::find_if(calls_.rbegin(), calls_.rend(), [&](const CallRecord& one) { return one.name == call; });
    return found == calls_.rend() ? nullptr : &*found;
}

void Trial::about(Rule rule, std::string_view item) {
    rule_ = rule;
    item_ = item;
}

bool Trial::judge(Breach breach, bool holds) {
    if (bench_.interrupted()) return holds;
    evidence_.exercised.insert(breach.rule);
    const auto same = [&](const Breach& old) {
        return old.rule == breach.rule && old.item == breach.item && old.message == breach.message &&
               old.property == breach.property;
    };
    if (holds || std::any_of(evidence_.breaches.begin(), evidence_.breaches.end(), same)) return holds;
    breach.scenario = scenario_;
    if (breach.calls.empty() && shows_calls_) breach.calls = last_calls();
    evidence_.breaches.push_back(std::move(breach));
    return false;
}

bool Trial::has_breach_of(Rule rule) const {
    return std::any_of(evidence_.breaches.begin(), evidence_.breaches.end(),
                       [&](const Breach& breach) { return breach.rule == rule; });
}

void Trial::give_up(const std::string& error) {
    if (!bench_.interrupted()) evidence_.errors.push_back(error);
    throw blocked(error);
}

std::optional<Error> Trial::failure_of(const std::function<void()>& action) {
    try {
        action();
        return std::nullopt;
    } catch (const Error& error) {
        if (crash_) throw;
        return error;
    }
}

std::optional<Error> Trial::failure_of_transfer(const std::function<void()>& transfer) {
    bench_.start_page();
    const std::unique_ptr<Bench, void (*)(Bench*)> armed(&bench_, [](Bench* bench) { bench->stop_alarm(); });
    std::optional<Error> failure = failure_of(transfer);
    const std::optional<std::string> complaint = bench_.stop_alarm();
    if (!complaint) return failure;
    crash_ = {.call = "drvAcquireItemData"};
    crash_->message = cat("the driver hung in ", crash_->call, ": ", *complaint);
    crash_->timeout = true;
    throw Error(WIA_ERROR_EXCEPTION_IN_DRIVER, crash_->message);
}

std::optional<Breach> Trial::take_crash() {
    if (const auto lost = take_link_failure()) throw Skip(*lost);
    const std::optional<Crash> crash = std::exchange(crash_, std::nullopt);
    if (!crash) return std::nullopt;
    Breach breach{rule_.value_or(rule_of_loading(crash->call)), item_, "", crash->message,
                  crash->timeout ? Outcome::timeout : Outcome::crash};
    breach.running = breach.rule;
    if (!is_about_surviving(breach.rule, crash->call)) breach.rule = crash_01, breach.property = crash->call;
    has_hung_ = has_hung_ || crash->timeout;
    breach.calls = last_calls(crash->call.empty() ? "" : crash->call + " did not return");
    breach.log = report_in(crash->log);
    if (survey_.device.host == "wine")
        drop_outer_frames(breach.log, std::filesystem::path(survey_.device.driver).filename());
    for (const std::string& line : crash->log) {
        if (line.starts_with("SUMMARY: "))
            breach.message = cat(line.substr(9), crash->call.empty() ? "" : ", during " + crash->call);
        if (line.find("runtime error: ") != std::string::npos)
            breach.message =
                cat("UndefinedBehaviorSanitizer: ", line, crash->call.empty() ? "" : ", during " + crash->call);
        if (line.find("ERROR: LeakSanitizer") != std::string::npos) breach.rule = memory_02, breach.property = "";
        // The amounts differ between scenarios, and would make a finding of each. The report still has them.
        if (line.starts_with("SUMMARY: ") && line.find(" leaked in ") != std::string::npos)
            breach.message = "LeakSanitizer: memory was never freed";
    }
    breach.message += circumstance_;
    clear_after_death();
    return breach;
}

// Without the unloading, the daemon would wait longer and longer before it starts a host that keeps dying.
void Trial::clear_after_death() {
    crash_.reset();
    failure_of([&] { service_.unload(survey_.device.id); });
    crash_.reset();
    calls_.clear();
    unplaced_.clear();
}

// A driver that waits for what a recording does not hold has not hung.
std::optional<Skip> Trial::take_link_failure() {
    const bool starved = crash_ && crash_->timeout && survey_.is_recording() && crash_->transfer.starts_with("bulk IN");
    if (!crash_ || (!crash_->link_failed && !starved)) return std::nullopt;
    const std::string message = crash_->message;
    clear_after_death();
    if (survey_.items.empty()) throw Error(WIA_ERROR_DEVICE_COMMUNICATION, message);
    if (survey_.is_recording()) return unconfigured("the recording cannot answer: " + message);
    if (!bench_.interrupted()) evidence_.errors.push_back(message);
    return blocked(message);
}

std::optional<Skip> Trial::guard(const std::function<void()>& body) {
    std::optional<Skip> why;
    try {
        if (!bench_.interrupted()) body();
    } catch (const Skip& skip) {
        why = skip;
    } catch (const Refusal& refusal) {
        judge({robustness_12, "", "", cat("in the scenario ", scenario_, ", ", refusal.what())}, false);
        why = blocked("a client cannot connect (robustness-12)");
    } catch (const Error& error) {
        if (survey_.items.empty() && !crash_ && !bench_.interrupted()) throw;
        why = blocked(cat("the scenario ", scenario_, " could not be set up: ", error.what()));
    }
    if (auto lost = take_link_failure()) why = std::move(lost);
    if (auto crash = take_crash()) {
        why = blocked(cat("the driver ", crash->outcome == Outcome::timeout ? "hung" : "crashed",
                          " first, in the scenario ", scenario_));
        judge(std::move(*crash), false);
    }
    return why;
}

std::optional<Device> Trial::connect_first() {
    std::optional<Device> device;
    rule_.reset();
    const auto failure = failure_of([&] { device = connect(); });
    if (!failure) {
        evidence_.exercised.insert(lock_04);
        return device;
    }
    const std::string_view message = failure->what();
    const bool no_class =
        failure->code() == CLASS_E_CLASSNOTAVAILABLE && message.find("is not known") == std::string::npos;
    const bool no_server = no_class || message.find("DllGetClassObject") != std::string::npos;
    // Such as a file that is no driver, or a host that cannot run here: the driver is not at fault.
    if (!no_server && (failure->blame() == Error::Blame::user || calls_.empty())) throw Error(*failure);
    const auto failed = std::find_if(calls_.rbegin(), calls_.rend(), [&](const CallRecord& call) {
        return call.depth == 0 && FAILED(call.result) && message.find(call.name) != std::string::npos;
    });
    Rule rule = no_server ? lifecycle_01 : failed == calls_.rend() ? lifecycle_01 : rule_of_loading(failed->name);
    for (const Rule monitored : {lifecycle_02, lifecycle_03, lifecycle_07}) {
        if (has_breach_of(monitored)) return std::nullopt;
    }
    judge({rule, "", "", std::string(message)}, false);
    return std::nullopt;
}

void Trial::unload() {
    const bool loaded = !calls_.empty();
    about(robustness_10, "");
    guard([&] {
        if (!failure_of([&] { service_.unload(survey_.device.id); }) && loaded && !survey_.items.empty())
            evidence_.exercised.insert({robustness_10, crash_01});
    });
    calls_.clear();
    unplaced_.clear();
    for (const auto& entry : std::filesystem::directory_iterator(bench_.folder())) remove_all(entry.path());
}

Evidence Trial::finish() {
    unload();
    return std::move(evidence_);
}

void Trial::watch() {
    service_.watch(survey_.device.id);
    events_until([](const Event&) { return false; }, {});
}

std::vector<Event> Trial::events_until(const std::function<bool(const Event&)>& wanted,
                                       std::chrono::milliseconds patience) {
    using namespace std::chrono;
    const auto deadline = steady_clock::now() + patience;
    std::vector<Event> events;
    while (const auto event =
               service_.next_event(std::max(ceil<milliseconds>(deadline - steady_clock::now()), milliseconds(0)))) {
        if (crash_) break;
        if (event->guid == WIA_EVENT_DEVICE_CONNECTED || event->guid == WIA_EVENT_DEVICE_DISCONNECTED) continue;
        if (events.push_back(*event); wanted(*event) || steady_clock::now() > deadline + seconds(1)) break;
    }
    if (crash_) throw Error(WIA_ERROR_EXCEPTION_IN_DRIVER, crash_->message);
    return events;
}

}  // namespace wia::check
