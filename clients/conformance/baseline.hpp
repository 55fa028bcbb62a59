// The file of findings that a team has accepted. docs/conformance.md describes it.
#pragma once

#include "verdict.hpp"

namespace wia::check {

// Throws a usage Error that names the file and the place.
std::vector<BaselineEntry> read_baseline(const std::filesystem::path& file);
// The verdict's findings with the notes that `earlier` had for them, and what `earlier` had for rules not judged now.
std::string baseline_text(const Verdict& verdict, const std::vector<BaselineEntry>& earlier);

}  // namespace wia::check
