// The conformance rules, which the engine's monitors and the checker's scenarios share.
#pragma once

#include <span>

#include <wia/records.hpp>

namespace wia {

// In the order of the catalogue.
enum class Rule : std::uint16_t {
#define RULE(id, ...) id,
#include "rule_table.inc"
#undef RULE
};
using enum Rule;

enum class Requirement { must, should };
// Whether the cited page states the rule, or we derived it.
enum class Basis { stated, derived };

struct RuleInfo {
    Requirement level;
    Basis basis;
    std::optional<DriverModel> model;
    std::string_view text;  // Follows "The driver".
    std::string_view why;   // What a breach costs.
    std::string_view remedy;
    std::string_view page;       // Of Microsoft's documentation, or "HLK".
    std::string_view needs;      // What a driver must have for the rule to come into play.
    std::string_view unchecked;  // Why the checker cannot judge it, if it cannot.

    const char* level_name() const { return level == Requirement::must ? "MUST" : "SHOULD"; }
    // An address, or words where there is no page.
    std::string source() const;
};

std::span<const Rule> all_rules();
const RuleInfo& info_of(Rule rule);
// Such as "prop-valid-03" and "prop-valid".
const std::string& id_of(Rule rule);
std::string_view family_of(Rule rule);

// The Error suggests the nearest id.
Rule rule_named(std::string_view id);
// Takes ids and families, also joined by commas. "prop" names both of its families.
std::vector<Rule> rules_named(const std::vector<std::string>& names);

}  // namespace wia
