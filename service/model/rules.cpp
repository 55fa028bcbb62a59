#include "rules.hpp"

#include <algorithm>

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia {
namespace {

using enum Requirement;
using enum Basis;
using enum DriverModel;
constexpr std::optional<DriverModel> any;

constexpr RuleInfo infos[] = {
#define RULE(id, ...) {__VA_ARGS__},
#include "rule_table.inc"
#undef RULE
};

constexpr Rule in_order[] = {
#define RULE(id, ...) id,
#include "rule_table.inc"
#undef RULE
};

std::vector<std::string> spell_ids() {
    std::vector<std::string> ids{
#define RULE(id, ...) #id,
#include "rule_table.inc"
#undef RULE
    };
    for (std::string& id : ids) std::replace(id.begin(), id.end(), '_', '-');
    return ids;
}

[[noreturn]] void refuse_rule(std::string_view name) {
    std::vector<std::string> choices;
    for (const Rule rule : all_rules()) choices.insert(choices.end(), {std::string(family_of(rule)), id_of(rule)});
    const std::optional<std::string> meant = suggestion(name, choices);
    throw Error::usage(cat("there is no rule ", in_quotes(name.substr(0, 100)), "; ",
                           meant ? cat("did you mean ", *meant, "? ") : "", "`wia rules` lists them"));
}

}  // namespace

std::string RuleInfo::source() const {
    if (page == "HLK") return "the certification requirement Device.Imaging.Scanner.Base.dataTransfer";
    if (page.starts_with("-wia-")) return cat("https://learn.microsoft.com/windows/win32/wia/", page);
    const bool reference = page.starts_with("nf-") || page.starts_with("ns-");
    const std::string folder = reference                     ? cat("ddi/", split(page, '-').at(1), '/')
                               : page.find('/') == page.npos ? "image/"
                                                             : "";
    return cat("https://learn.microsoft.com/windows-hardware/drivers/", folder, page);
}

std::span<const Rule> all_rules() { return in_order; }

const RuleInfo& info_of(Rule rule) { return infos[static_cast<std::size_t>(rule)]; }

const std::string& id_of(Rule rule) {
    // Never destroyed: a driver's threads may outlast main.
    static const auto& ids = *new std::vector(spell_ids());
    return ids[static_cast<std::size_t>(rule)];
}

std::string_view family_of(Rule rule) { return std::string_view(id_of(rule)).substr(0, id_of(rule).rfind('-')); }

Rule rule_named(std::string_view id) {
    for (const Rule rule : all_rules()) {
        if (equal_ignoring_case(id_of(rule), id)) return rule;
    }
    refuse_rule(id);
}

std::vector<Rule> rules_named(const std::vector<std::string>& names) {
    std::vector<Rule> found;
    for (const std::string& part : names.empty() ? names : split(join(names, ","), ',')) {
        const std::string name = lowercase(trim(part));
        const std::size_t before = found.size();
        for (const Rule rule : all_rules()) {
            if (id_of(rule) == name || id_of(rule).starts_with(name + '-')) found.push_back(rule);
        }
        if (found.size() == before) refuse_rule(name);
    }
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

}  // namespace wia
