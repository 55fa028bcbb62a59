// What running scenarios brings to light.
#pragma once

#include <map>
#include <set>

#include "rules.hpp"

namespace wia::check {

enum class Outcome { pass, skip, warn, fail, crash, timeout };

inline const char* name_of(Outcome outcome) {
    constexpr const char* names[] = {"pass", "skip", "warn", "fail", "crash", "timeout"};
    return names[static_cast<std::size_t>(outcome)];
}

// Thrown when the situation that a scenario is about cannot be brought about.
struct Skip {
    enum class Kind {
        inapplicable,  // To this driver or this host.
        blocked,       // By a finding, an error or an interrupt.
        unconfigured,  // A setting or an option would enable it.
    };

    std::string reason;
    Kind kind = Kind::inapplicable;
};

inline Skip blocked(std::string reason) { return {std::move(reason), Skip::Kind::blocked}; }
inline Skip unconfigured(std::string reason) { return {std::move(reason), Skip::Kind::unconfigured}; }

inline const char* name_of(Skip::Kind kind) {
    constexpr const char* names[] = {"inapplicable", "blocked", "unconfigured"};
    return names[static_cast<std::size_t>(kind)];
}

struct Thumbnail {
    std::string caption;
    Bytes png;
};

// One way in which a driver broke a rule.
struct Breach {
    Rule rule{};
    std::string item;
    std::string property;
    std::string message;
    Outcome outcome = Outcome::fail;  // `warn` for the part of a MUST rule on which Microsoft's pages disagree.
    std::string scenario;
    std::vector<std::string> calls;    // The last ones, oldest first.
    std::vector<std::string> log;      // A backtrace, or a sanitizer's report.
    std::vector<std::string> script;   // Lines for `wia shell`.
    std::vector<std::string> effects;  // Breaches of other rules that follow from this one.
    std::vector<Thumbnail> pictures;
    std::optional<Rule> running;  // For a crash, the rule that was being checked.
};

struct Evidence {
    std::vector<Breach> breaches;
    std::set<Rule> exercised;
    std::map<Rule, Skip> skipped;
    std::vector<Thumbnail> thumbnails;
    std::vector<std::string> errors;  // What went wrong on the checker's side, such as a hardware action.
    std::set<Rule> unfinished;        // Those of a scenario that an interrupt cut short.

    // Keeps the first reason, unless a later one gives the user more to act on.
    void skip(Rule rule, const Skip& why) {
        if (Skip& kept = skipped.try_emplace(rule, why).first->second; kept.kind < why.kind) kept = why;
    }
};

}  // namespace wia::check
