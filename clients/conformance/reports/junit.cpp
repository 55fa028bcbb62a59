#include <wia/text.hpp>

#include "reports.hpp"

namespace wia::check {

std::string markup_text(std::string_view text) {
    constexpr std::pair<std::string_view, std::string_view> escapes[] = {{"&", "&amp;"},
                                                                         {"<", "&lt;"},
                                                                         {">", "&gt;"},
                                                                         {"\"", "&quot;"},
                                                                         {"'", "&#39;"},
                                                                         {"\xEF\xBF\xBE", "\\uFFFE"},
                                                                         {"\xEF\xBF\xBF", "\\uFFFF"}};
    const std::string shown = printable(valid_utf8(text));
    std::string escaped;
    for (std::string_view rest = shown; !rest.empty();) {
        std::pair<std::string_view, std::string_view> next{rest.substr(0, 1), rest.substr(0, 1)};
        for (const auto& escape : escapes) next = rest.starts_with(escape.first) ? escape : next;
        escaped += next.second;
        rest.remove_prefix(next.first.size());
    }
    return escaped;
}

std::string junit_report(const Verdict& verdict) {
    std::map<std::string, int> counts;
    std::map<std::string, int> names;
    std::string cases;
    const auto add = [&](std::string_view family, const std::string& name, const std::string& element,
                         const std::string& message, const std::vector<std::string>& lines) {
        ++counts["tests"];
        ++counts[element];
        const int repeat = ++names[name];
        cases += cat("    <testcase classname=\"", markup_text(verdict.survey.device.id), '.', family, "\" name=\"",
                     markup_text(name), repeat > 1 ? cat(" (", repeat, ')') : "", "\">");
        std::string body = element == "system-out" ? markup_text(message) + '\n' : "";
        for (const std::string& line : lines) body += markup_text(line) + '\n';
        if (!element.empty())
            cases += cat('<', element, element == "system-out" ? "" : cat(" message=\"", markup_text(message), '"'),
                         '>', body, "</", element, '>');
        cases += "</testcase>\n";
    };
    for (const Result& result : verdict.results) {
        const std::string name = cat(id_of(result.rule), ": ", info_of(result.rule).text);
        if (!result.is_finding()) {
            add(family_of(result.rule), name, result.outcome == Outcome::skip ? "skipped" : "", result.skip.reason, {});
            continue;
        }
        // JUnit has no warnings, so one is a pass with output.
        const char* element = result.accepted                   ? "skipped"
                              : result.outcome == Outcome::warn ? "system-out"
                              : result.outcome == Outcome::fail ? "failure"
                                                                : "error";
        add(family_of(result.rule), name, element,
            cat(result.accepted                   ? "accepted: "
                : result.outcome == Outcome::warn ? "warning: "
                                                  : "",
                describe(result.breaches.front())),
            details_of(verdict, result));
    }
    for (const BaselineEntry& entry : verdict.stale)
        add("baseline", describe(entry), verdict.strict ? "failure" : "system-out",
            "it is in the baseline, but was not found", {});
    for (const std::string& error : verdict.errors) add("run", "the checker could work the device", "error", error, {});
    if (!verdict.anything_ran() || verdict.interrupted)
        add("run", "the rules were checked", "failure", summary_of(verdict), {});
    // The schema of Jenkins' xUnit has "skipped" on a suite only.
    const std::string totals =
        cat(" tests=\"", counts["tests"], "\" failures=\"", counts["failure"], "\" errors=\"", counts["error"], '"');
    return cat("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"wia check\"", totals,
               ">\n  <testsuite name=\"", markup_text(verdict.survey.device.id), '"', totals, " skipped=\"",
               counts["skipped"], "\">\n", cases, "  </testsuite>\n</testsuites>\n");
}

}  // namespace wia::check
