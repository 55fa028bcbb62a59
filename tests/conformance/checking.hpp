// Runs `wia check` and reads its JSON.
#pragma once

#include "messages.hpp"
#include "support.hpp"

namespace wia::test {

// The options that choose a sample with one bug, and with the sample's own check settings.
Words broken(Host host, std::string_view bug, std::string_view sample = "scanner");

struct Checked {
    Finished finished;
    Json report;

    // The first result for the rule. Fails the test if there is none.
    const Json& operator[](std::string_view rule) const;
    // "rule outcome" for each result that is neither a pass nor a skip.
    Words findings() const;
    Words with_outcome(std::string_view outcome) const;
};

Checked check(const Words& arguments, std::map<std::string, std::string> environment = {});

}  // namespace wia::test
