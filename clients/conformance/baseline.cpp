#include "baseline.hpp"

#include <wia/text.hpp>

#include "json_file.hpp"

namespace wia::check {
namespace {

constexpr std::uint32_t baseline_version = 1;

BaselineEntry entry_from(const JsonField& field) {
    BaselineEntry entry;
    for (const auto& [key, value] : field.members({"rule", "item", "property", "note"})) {
        if (key == "item") entry.item = value.text();
        if (key == "property") entry.property = value.text();
        if (key == "note") entry.note = value.text();
    }
    const std::string rule = field.member("rule").text();
    try {
        entry.rule = rule_named(trim(rule)).id;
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
    top.members({"version", "accepted"});
    std::vector<BaselineEntry> entries;
    for (const JsonField& entry : top.member("accepted").elements()) entries.push_back(entry_from(entry));
    return entries;
}

std::string baseline_text(const Verdict& verdict, const std::vector<BaselineEntry>& earlier) {
    Verdict weighed = verdict;
    weighed.stale.clear();
    weighed.accept(earlier);
    std::map<std::tuple<const Rule*, std::string, std::string>, std::string> notes;
    for (const BaselineEntry& entry : earlier)
        notes.try_emplace({&rule_named(entry.rule), entry.item, entry.property}, entry.note);
    for (const BaselineEntry& entry : weighed.stale) notes.erase({&rule_named(entry.rule), entry.item, entry.property});
    for (const Breach& breach : verdict.breaches)
        notes.try_emplace({&rule_named(breach.rule), breach.item, breach.property}, breach.message);
    // One entry a line, so that a change reads well in a diff.
    std::vector<std::string> lines;
    for (const auto& [key, note] : notes) {
        const auto& [rule, item, property] = key;
        lines.push_back(cat("\n  {\"rule\": ", dump(rule->id), ", \"item\": ", dump(item),
                            ", \"property\": ", dump(property), ", \"note\": ", dump(note), '}'));
    }
    return cat("{\"version\": ", baseline_version, ", \"accepted\": [", join(lines, ","), "\n]}\n");
}

}  // namespace wia::check
