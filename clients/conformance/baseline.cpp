#include "baseline.hpp"

#include <algorithm>

#include <wia/text.hpp>

#include "configuration.hpp"
#include "messages.hpp"
#include "text_file.hpp"

namespace wia::check {
namespace {

constexpr int baseline_version = 1;
constexpr std::pair<const char*, std::string BaselineEntry::*> entry_keys[] = {{"rule", &BaselineEntry::rule},
                                                                               {"item", &BaselineEntry::item},
                                                                               {"property", &BaselineEntry::property},
                                                                               {"note", &BaselineEntry::note}};

BaselineEntry entry_from(const Json& json) {
    if (!json.is_object() || !json.contains("rule")) throw Error::usage(R"(expected an object with a "rule")");
    BaselineEntry entry;
    for (const auto& member : json.items()) {
        const auto* key = std::find_if(std::begin(entry_keys), std::end(entry_keys),
                                       [&](const auto& known) { return member.key() == known.first; });
        if (key == std::end(entry_keys))
            throw Error::usage(
                cat("unknown key ", in_quotes(member.key()), "; valid keys: rule, item, property, note"));
        if (!member.value().is_string()) throw Error::usage(in_quotes(member.key()) + " must be text in quotes");
        entry.*key->second = member.value().get<std::string>();
    }
    entry.rule = rule_named(trim(entry.rule)).id;
    return entry;
}

}  // namespace

std::vector<BaselineEntry> read_baseline(const std::filesystem::path& file) {
    const Json json = parse_strictly(read_text_file(file), file);
    if (!json.is_object() || !json.contains("accepted") || !json["accepted"].is_array())
        throw Error::usage(file.native() +
                           R"(: expected an object with the list "accepted", as --write-baseline makes it)");
    if (json.contains("version") && json["version"] != baseline_version)
        throw Error::usage(cat(file.native(), ": this wia reads version ", baseline_version, " only"));
    std::vector<BaselineEntry> entries;
    for (const Json& entry : json["accepted"]) {
        try {
            entries.push_back(entry_from(entry));
        } catch (const Error& error) {
            throw Error::usage(cat(file.native(), ": accepted[", entries.size(), "]: ", error.what()));
        }
    }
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
