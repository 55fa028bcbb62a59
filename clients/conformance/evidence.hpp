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
};

struct Thumbnail {
    std::string caption;
    Bytes png;
};

struct Evidence {
    std::vector<Breach> breaches;
    std::set<Rule> exercised;
    std::map<Rule, std::string> skipped;  // The first reason for each rule.
    std::vector<Thumbnail> thumbnails;
};

}  // namespace wia::check
