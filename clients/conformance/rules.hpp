// The conformance rules.
#pragma once

#include <span>

#include <wia/records.hpp>

namespace wia::check {

enum class Requirement { must, should };
// Whether the cited page states the rule, or we derived it.
enum class Basis { stated, derived };

struct Rule {
    std::string_view id;
    Requirement level;
    Basis basis;
    std::optional<DriverModel> model;
    std::string_view text;       // Follows "The driver".
    std::string_view page;       // Of Microsoft's documentation, or "HLK", or empty for a fault seen in the field.
    std::string_view needs;      // What a driver must have for the rule to come into play.
    std::string_view unchecked;  // Why the checker cannot judge it, if it cannot.

    std::string_view family() const { return id.substr(0, id.rfind('-')); }
    const char* level_name() const { return level == Requirement::must ? "MUST" : "SHOULD"; }
    // An address, or words where there is no page.
    std::string source() const;
    // What a breach of a rule of this family costs.
    std::string_view consequence() const;
};

std::span<const Rule> rules();
// The Error suggests the nearest id.
const Rule& rule_named(std::string_view id);
// Takes ids and families, also joined by commas. "prop" names both of its families.
std::vector<const Rule*> rules_named(const std::vector<std::string>& names);

// The text of docs/rules.md.
std::string rule_reference();

}  // namespace wia::check
