#include <wia/text.hpp>

#include "reports.hpp"

namespace wia::check {

std::string rule_reference() {
    std::string text =
        "# Conformance rules\n\n"
        "The rules that [`wia check`](conformance.md) judges. `wia rules --markdown` prints this page, and "
        "`wia rules ID` says\nwhy a rule matters and how to keep it.\n\n"
        "MUST: Microsoft requires it, or breaking it damages the service or a client. SHOULD: Microsoft recommends it, "
        "or its\n"
        "pages and samples disagree. A † marks a rule that we derived, and that the source does not state. HLK is the\n"
        "certification requirement Device.Imaging.Scanner.Base.dataTransfer.\n";
    std::string_view family;
    for (const Rule id : all_rules()) {
        const RuleInfo& rule = info_of(id);
        if (family_of(id) != family) {
            family = family_of(id);
            text +=
                cat("\n## ", family, "\n\n| Id | Level | The driver... | Needs | Source |\n|---|---|---|---|---|\n");
        }
        const std::string model =
            rule.model ? cat("WIA ", static_cast<int>(*rule.model), ".0", rule.needs.empty() ? "" : ", and ") : "";
        text +=
            cat("| ", id_of(id), " | ", rule.level_name(), rule.basis == Basis::derived ? " †" : "", " | ", rule.text,
                " | ", rule.unchecked.empty() ? cat(model, rule.needs) : cat("**Not checked:** ", rule.unchecked),
                " | ", rule.page == "HLK" ? "HLK" : cat("[page](", rule.source(), ")"), " |\n");
    }
    return text;
}

}  // namespace wia::check
