// The verdict in four forms. Whatever a driver named stays text in each.
#pragma once

#include "verdict.hpp"

namespace wia::check {

// Lines for a terminal. Passes, and the skips that no setting would change, are only listed with `everything`.
std::vector<std::string> text_report(const Verdict& verdict, bool everything);
std::string json_report(const Verdict& verdict);
std::string junit_report(const Verdict& verdict);
std::string html_report(const Verdict& verdict);

// The text of docs/rules.md.
std::string rule_reference();

// ---- What the forms share. ----

// "item: property: message", without what is empty.
std::string describe(const Breach& breach);
std::string describe(const BaselineEntry& entry);
// All there is to say of a finding, after its first breach.
std::vector<std::string> details_of(const Verdict& verdict, const Result& finding);
// Such as "FAILED: 2 failed, 1 warning, 90 passed, 71 skipped".
std::string summary_of(const Verdict& verdict);
// For XML and HTML, in an element or in an attribute.
std::string markup_text(std::string_view text);

}  // namespace wia::check
