// What to say and show of a picture that is wrong.
#pragma once

#include "evidence.hpp"
#include "likeness.hpp"

namespace wia::check {

constexpr std::string_view not_turned = "it is not turned";

// Such as "rows are in reverse order": the first fault that, once undone, makes the two alike. `turn` is the one that
// has been taken out of `actual`. With `both_scanned`, `expected` may have the same fault.
std::string diagnose(const View& expected, const View& actual, const Tolerance& tolerance, Turn turn,
                     bool both_scanned);

// Expected, actual and their difference, where they overlap.
std::vector<Thumbnail> illustrate(const View& expected, const View& actual);

}  // namespace wia::check
