#include <algorithm>

#include <wia/text.hpp>

#include "reports.hpp"

namespace wia::check {
namespace {

constexpr std::size_t most_kin_shown = 12;

std::string joined(std::vector<std::string> parts) {
    std::erase(parts, "");
    return join(parts, ": ");
}

std::string heading_of(const Result& result) {
    std::string word = result.accepted ? "accepted" : name_of(result.outcome);
    if (!result.accepted)
        std::transform(word.begin(), word.end(), word.begin(),
                       [](char letter) { return static_cast<char>(letter - 'a' + 'A'); });
    return cat(word, ' ', id_of(result.rule));
}

}  // namespace

std::string describe(const Breach& breach) {
    return joined({breach.item, breach.rule == crash_01 ? "" : breach.property, breach.message});
}
std::string describe(const BaselineEntry& entry) { return joined({id_of(entry.rule), entry.item, entry.property}); }

std::vector<std::string> details_of(const Verdict& verdict, const Result& finding) {
    std::vector<std::string> lines;
    const auto add = [&](std::string label, const std::vector<std::string>& texts) {
        for (const std::string& text : texts) {
            label.resize(11, ' ');
            lines.push_back(std::exchange(label, "") + text);
        }
    };
    std::vector<std::string> kin;
    for (std::size_t i = 1; i < std::min(finding.breaches.size(), most_kin_shown + 1); ++i)
        kin.push_back(describe(finding.breaches[i]));
    if (const std::size_t rest = finding.breaches.size() - 1 - kin.size(); rest > 0)
        kin.push_back(cat("and ", rest, " more"));
    const Breach& first = finding.breaches.front();
    add("also", kin);
    add("rule", {cat(info_of(finding.rule).level_name(), ": the driver ", info_of(finding.rule).text)});
    add("why", {std::string(info_of(finding.rule).why)});
    add("remedy", {std::string(info_of(finding.rule).remedy)});
    add("source", {info_of(finding.rule).source()});
    add("calls", first.calls);
    add("host", first.log);
    add("wia shell", first.script);
    add("reproduce", {verdict.reproduction(finding)});
    return lines;
}

std::string summary_of(const Verdict& verdict) {
    std::vector<std::string> parts;
    const auto add = [&](std::size_t count, const char* one, const char* many) {
        if (count > 0) parts.push_back(cat(count, ' ', count == 1 ? one : many));
    };
    add(verdict.errors.size(), "error", "errors");
    add(verdict.count(Outcome::crash), "crash", "crashes");
    add(verdict.count(Outcome::timeout), "hang", "hangs");
    add(verdict.count(Outcome::fail), "failure", "failures");
    add(verdict.count(Outcome::warn), "warning", "warnings");
    add(verdict.accepted(), "accepted finding", "accepted findings");
    add(verdict.stale.size(), "stale baseline entry", "stale baseline entries");
    add(verdict.count(Outcome::pass), "rule passed", "rules passed");
    add(verdict.count(Outcome::skip), "skipped", "skipped");
    std::vector<std::string> skips;
    for (const auto& [kind, words] : {std::pair{Skip::Kind::unconfigured, " for want of a setting"},
                                      {Skip::Kind::blocked, " blocked"},
                                      {Skip::Kind::inapplicable, " not applicable"}}) {
        if (verdict.count(kind) > 0) skips.push_back(cat(verdict.count(kind), words));
    }
    if (!skips.empty()) parts.back() += cat(" (", join(skips, ", "), ')');
    if (verdict.interrupted)
        parts.emplace_back("interrupted");
    else if (!verdict.anything_ran())
        parts.emplace_back(verdict.survey.obstacle.empty() ? "nothing was checked" : "nothing more could be checked");
    return cat(verdict.passed() ? "PASSED: " : "FAILED: ", join(parts, ", "));
}

std::vector<std::string> text_report(const Verdict& verdict, bool everything) {
    const Survey& survey = verdict.survey;
    std::vector<std::string> lines{cat(survey.device.id, ": ", survey.device.driver,
                                       survey.items.empty() ? "" : cat(", WIA ", static_cast<int>(survey.model), ".0"),
                                       ", on the ", survey.device.host == "wine" ? "Wine" : "Linux", " host"),
                                   ""};
    // What the survey found is basic, and may well be the cause of the rest.
    std::vector<Result> results = verdict.results;
    std::stable_partition(results.begin(), results.end(), [](const Result& result) {
        return result.fails() && result.breaches.front().scenario == "survey";
    });
    std::map<std::pair<Skip::Kind, std::string>, std::vector<std::string>> skips;
    for (const Result& result : results) {
        if (result.outcome == Outcome::skip)
            skips[{result.skip.kind, result.skip.reason}].emplace_back(id_of(result.rule));
        if (result.outcome == Outcome::pass && everything)
            lines.push_back(cat(heading_of(result), "  ", info_of(result.rule).text));
        if (!result.is_finding()) continue;
        lines.push_back(cat(heading_of(result), "  ", describe(result.breaches.front())));
        if (result.accepted) continue;
        for (const std::string& line : details_of(verdict, result)) lines.push_back("    " + line);
        lines.emplace_back();
    }
    for (const BaselineEntry& entry : verdict.stale)
        lines.push_back(cat("STALE ", describe(entry), "  is in the baseline, but was not found"));
    std::size_t unlisted = 0;
    for (const auto& [why, ids] : skips) {
        const auto& [kind, reason] = why;
        if (everything || kind != Skip::Kind::inapplicable || verdict.results.size() < most_kin_shown)
            lines.push_back(cat("SKIP ",
                                ids.size() > most_kin_shown && !everything ? cat(ids.size(), " rules") : join(ids, " "),
                                "  ", reason));
        else
            unlisted += ids.size();
    }
    if (unlisted > 0)
        lines.push_back(
            cat("SKIP ", unlisted, " rules  they do not apply to this driver or this host; --all gives each reason"));
    for (const std::string& error : verdict.errors) lines.push_back("ERROR " + error);
    if (!lines.back().empty()) lines.emplace_back();
    lines.push_back(summary_of(verdict));
    for (std::string& line : lines) line = printable(line);
    return lines;
}

}  // namespace wia::check
