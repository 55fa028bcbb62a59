// What wia-filters.exe tells the checker: a line for each record, with tabs between its words.
#pragma once

#include <string_view>

namespace wia::filter_report {

// It inherits this one for the purpose, since an extension may print anything.
constexpr int descriptor = 4;

// The extension's method that is called next. Empty once it has returned.
constexpr std::string_view call = "call";
// The rule, then the breach or nothing.
constexpr std::string_view judged = "judged";
// The same, where Microsoft's pages disagree or only advise.
constexpr std::string_view doubted = "doubted";
// The rule and the reason.
constexpr std::string_view skipped = "skipped";
// The rule, what the image is, its file, and the width and height that it should have.
constexpr std::string_view image = "image";
// The rule, the breach, and two files. The first should be darker.
constexpr std::string_view darker = "darker";
// Why it could not go on, which is not the extension's fault.
constexpr std::string_view obstacle = "obstacle";
// The last line, unless the program is cut short.
constexpr std::string_view end = "end";

}  // namespace wia::filter_report
