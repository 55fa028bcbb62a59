// One scenario's run on a host of its own. It gathers the evidence, and decides whom a crash is charged to.
#pragma once

#include <deque>
#include <utility>

#include <wia/text.hpp>

#include "bench.hpp"

namespace wia::check {

// A client cannot connect, or list the items.
struct Refusal : Error {
    explicit Refusal(const Error& cause) : Error(cause) {}
};

class Trial {
public:
    Trial(Bench& bench, const Survey& survey, std::string scenario);
    Trial(const Trial&) = delete;
    Trial& operator=(const Trial&) = delete;
    ~Trial();

    const Service& service() const { return service_; }
    const Survey& survey() const { return survey_; }
    Bench& bench() const { return bench_; }

    Device connect() const { return service_.open(survey_.device.id); }
    // Nothing, with a breach, if the driver cannot be loaded or refuses its first client.
    std::optional<Device> connect_first();
    // Ends the host, so that the next connection gets a fresh one.
    void unload();
    // Unloads, and hands over the evidence.
    Evidence finish();

    // Names the rule and the item that are being checked, for a crash or a hang from now on.
    void about(Rule rule, std::string_view item);
    // Records that the rule was exercised, and the breach unless it held.
    bool judge(Breach breach, bool holds);
    // For a scenario that judges the survey, with which the latest calls have nothing to do.
    void omit_calls() { shows_calls_ = false; }
    // For a scenario in which the driver has good reason to break these rules of the engine's.
    void excuse(std::set<Rule> rules) { excused_ = std::move(rules); }
    // Is added to the message of each crash and hang from now on.
    void set_circumstance(std::string text) { circumstance_ = std::move(text); }
    bool has_breach_of(Rule rule) const;
    bool has_hung() const { return has_hung_; }
    void skip(Rule rule, const Skip& why) { evidence_.skip(rule, why); }
    // For what goes wrong on the checker's side. It fails the run.
    [[noreturn]] void give_up(const std::string& error);
    void show(Thumbnail thumbnail) { evidence_.thumbnails.push_back(std::move(thumbnail)); }

    // Runs a case, and turns a crash into a breach. If it could not be completed for another reason, returns that.
    std::optional<Skip> guard(const std::function<void()>& body);
    // The Error that `action` throws. One that comes of the host's death goes on its way.
    std::optional<Error> failure_of(const std::function<void()>& action);
    // The same for a transfer, under the bench's alarm. One that the alarm has to cancel counts as a hang.
    std::optional<Error> failure_of_transfer(const std::function<void()>& transfer);
    // The breach that the host's death amounts to, if it has died. It is then the caller's to record.
    // Throws Skip if it was the USB link that failed.
    std::optional<Breach> take_crash();

    // How often a driver method or a helper has been called.
    int count(const std::string& call) const;
    // The names of the driver's control and bulk transfers since the last time that this was asked.
    std::vector<std::string> take_usb_transfers() { return std::exchange(usb_transfers_, {}); }
    // Of the latest call of this name, if it is among the recent ones.
    const CallRecord* latest(std::string_view call) const;

    // Starts to listen for events, and forgets those so far.
    void watch();
    // The events up to and including the first that is `wanted`. All that came in time if none is.
    std::vector<Event> events_until(const std::function<bool(const Event&)>& wanted,
                                    std::chrono::milliseconds patience);

private:
    // A breach that the engine saw, perhaps in a driver call that has yet to return.
    struct Unplaced {
        std::size_t breach = 0;
        std::vector<std::string> calls;  // Up to the first one after it.
    };

    void on_call(const CallRecord& call);
    std::optional<Skip> take_link_failure();
    void clear_after_death();
    // `unfinished` is the line for a driver call that has not returned.
    std::vector<std::string> last_calls(const std::string& unfinished = {}) const;

    Bench& bench_;
    const Service& service_;
    const Survey& survey_;
    Listeners others_;  // Those from before the trial, which go on hearing of calls and crashes.
    std::string scenario_;
    Evidence evidence_;
    std::optional<Rule> rule_;
    std::string item_;
    std::optional<Crash> crash_;
    std::deque<CallRecord> calls_;
    std::map<std::string, int> counts_;
    std::vector<Unplaced> unplaced_;
    std::vector<std::string> usb_transfers_;
    std::set<Rule> excused_;
    std::string circumstance_;
    bool shows_calls_ = true;
    bool has_hung_ = false;
};

}  // namespace wia::check
