#include "baseline.hpp"

#include <wia/text.hpp>

#include "json_file.hpp"

namespace wia::check {
namespace {

constexpr std::uint32_t baseline_version = 1;

Outcome outcome_from(const JsonField& field) {
    for (const Outcome outcome : {Outcome::warn, Outcome::fail, Outcome::crash, Outcome::timeout}) {
        if (field.text() == name_of(outcome)) return outcome;
    }
    field.expected(R"("warn", "fail", "crash" or "timeout")");
}

BaselineEntry entry_from(const JsonField& field) {
    BaselineEntry entry;
    for (const auto& [key, value] : field.members({"rule", "item", "property", "outcome", "note"})) {
        if (key == "item") entry.item = value.text();
        if (key == "property") entry.property = value.text();
        if (key == "outcome") entry.outcome = outcome_from(value);
        if (key == "note") entry.note = value.text();
    }
    const std::string rule = field.member("rule").text();
    try {
        entry.rule = rule_named(trim(rule));
    } catch (const Error& error) {
        field.fail(error.what());
    }
    return entry;
}

}  // namespace

std::vector<BaselineEntry> read_baseline(const std::filesystem::path& file) {
    const Json json = read_json_file(file);
    const JsonField top(json, file);
    top.require_version(baseline_version);
    top.members({"version", "accepted", "$schema"});
    std::vector<BaselineEntry> entries;
    for (const JsonField& entry : top.member("accepted").elements()) entries.push_back(entry_from(entry));
    return entries;
}

std::string baseline_text(const Verdict& verdict, const std::vector<BaselineEntry>& earlier) {
    Verdict weighed = verdict;
    weighed.stale.clear();
    weighed.accept(earlier);
    const auto key_of = [](const auto& one) { return std::tuple(one.rule, one.item, one.property); };
    std::map<std::tuple<Rule, std::string, std::string>, BaselineEntry> kept, entries;
    for (const BaselineEntry& entry : earlier) kept.try_emplace(key_of(entry), entry);
    for (const Breach& breach : verdict.breaches) {
        auto old = kept.find(key_of(breach));
        if (old == kept.end())
            old = std::ranges::find_if(kept, [&](const auto& one) { return one.second.names(breach); });
        const BaselineEntry fresh{breach.rule, breach.item, breach.property,
                                  old == kept.end() ? breach.message : old->second.note, breach.outcome};
        BaselineEntry& entry = entries.try_emplace(key_of(breach), fresh).first->second;
        entry.outcome = std::max(entry.outcome, breach.outcome);
    }
    for (const BaselineEntry& entry : weighed.stale) kept.erase(key_of(entry));
    entries.merge(kept);
    // One entry a line, so that a change reads well in a diff.
    std::vector<std::string> lines;
    for (const auto& [key, entry] : entries)
        lines.push_back(cat("\n  {\"rule\": ", dump(id_of(entry.rule)), ", \"item\": ", dump(entry.item),
                            ", \"property\": ", dump(entry.property), ", \"outcome\": ", dump(name_of(entry.outcome)),
                            ", \"note\": ", dump(entry.note), '}'));
    return cat("{\"version\": ", baseline_version, ", \"accepted\": [", join(lines, ","), "\n]}\n");
}

}  // namespace wia::check
