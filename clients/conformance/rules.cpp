#include "rules.hpp"

#include <algorithm>

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia::check {
namespace {

constexpr std::pair<std::string_view, std::string_view> consequences[] = {
    {"lifecycle",
     "Windows loads one driver object for all applications, so a fault here takes the device from every one."},
    {"lock", "A wrong lock lets two applications drive the hardware at once, or blocks them all."},
    {"tree", "Applications choose a source by its place, name and flags, and miss one that is out of shape."},
    {"prop-required", "Applications use required properties and formats without asking whether they exist."},
    {"prop-valid", "Applications build their dialogs and their writes from what the attributes promise."},
    {"validate", "Applications change one setting, and rely on the driver to keep the others consistent."},
    {"transfer",
     "The streams and callbacks are the application's: misusing them damages its files or ignores its user."},
    {"feeder", "Applications end a batch by the result and the page count, so a wrong one loses or invents pages."},
    {"event", "Windows passes on only what is declared and signalled, so buttons and changes go unnoticed."},
    {"delete", "Users trust that what they deleted is gone, and other applications must hear of it."},
    {"memory", "The service runs for weeks, so a leak grows and a wrong free crashes it for every device."},
    {"robustness", "Users cancel, unplug and retry, and the device must come back without a restart."},
    {"field", "Users of real scanners have reported this kind of fault."},
};

[[noreturn]] void refuse_rule(std::string_view name) {
    std::vector<std::string> choices;
    for (const Rule& rule : rules()) choices.insert(choices.end(), {std::string(rule.family()), std::string(rule.id)});
    throw Error::usage(cat("there is no rule ", in_quotes(name.substr(0, 100)), "; did you mean ",
                           nearest(name.substr(0, 100), choices), "? `wia rules` lists them"));
}

}  // namespace

std::string Rule::source() const {
    if (page.empty()) return "faults reported against real drivers";
    if (page == "HLK") return "the certification requirement Device.Imaging.Scanner.Base.dataTransfer";
    if (page.starts_with("-wia-")) return cat("https://learn.microsoft.com/windows/win32/wia/", page);
    const bool reference = page.starts_with("nf-") || page.starts_with("ns-");
    return cat("https://learn.microsoft.com/windows-hardware/drivers/",
               reference ? "ddi/" + split(page, '-').at(1) : "image", '/', page);
}

std::string_view Rule::consequence() const {
    return std::find_if(std::begin(consequences), std::end(consequences),
                        [this](const auto& entry) { return entry.first == family(); })
        ->second;
}

const Rule& rule_named(std::string_view id) {
    for (const Rule& rule : rules()) {
        if (equal_ignoring_case(rule.id, id)) return rule;
    }
    refuse_rule(id);
}

std::vector<const Rule*> rules_named(const std::vector<std::string>& names) {
    std::vector<const Rule*> found;
    for (const std::string& part : names.empty() ? names : split(join(names, ","), ',')) {
        const std::string name = lowercase(trim(part));
        const std::size_t before = found.size();
        for (const Rule& rule : rules()) {
            if (rule.id == name || rule.id.starts_with(name + '-')) found.push_back(&rule);
        }
        if (found.size() == before) refuse_rule(name);
    }
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
}

std::string rule_reference() {
    std::string text =
        "# Conformance rules\n\n"
        "The rules that [`wia check`](conformance.md) judges. `wia rules --markdown` prints this page.\n\n"
        "MUST: Microsoft requires it, or breaking it damages the service or a client. SHOULD: Microsoft recommends it, "
        "or its\n"
        "pages and samples disagree. A † marks a rule that we derived, and that the source does not state. HLK is the\n"
        "certification requirement Device.Imaging.Scanner.Base.dataTransfer.\n";
    std::string_view family;
    for (const Rule& rule : rules()) {
        if (rule.family() != family) {
            family = rule.family();
            text += cat("\n## ", family, "\n\n", rule.consequence(),
                        "\n\n| Id | Level | The driver... | Needs | Source |\n|---|---|---|---|---|\n");
        }
        const std::string model =
            rule.model ? cat("WIA ", static_cast<int>(*rule.model), ".0", rule.needs.empty() ? "" : ", and ") : "";
        text += cat("| ", rule.id, " | ", rule.level_name(), rule.basis == Basis::derived ? " †" : "", " | ", rule.text,
                    " | ", rule.unchecked.empty() ? cat(model, rule.needs) : cat("**Not checked:** ", rule.unchecked),
                    " | ",
                    rule.page.empty()    ? "field"
                    : rule.page == "HLK" ? "HLK"
                                         : cat("[page](", rule.source(), ")"),
                    " |\n");
    }
    return text;
}

}  // namespace wia::check
