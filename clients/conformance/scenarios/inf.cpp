// The INF, which the daemon has read and judged.
#include <algorithm>

#include "scenario.hpp"

namespace wia::check {
namespace {

void check_inf(Subject& root) {
    const std::optional<InfReport>& report = root.survey.inf;
    if (!report) throw unconfigured("it needs an INF: give that to --driver");
    root.trial.omit_calls();
    for (const Rule rule : rules_named({"inf"})) {
        if (std::ranges::count(report->judged, id_of(rule)) > 0)
            root.trial.judge({rule}, true);
        else
            root.trial.skip(rule, {report->file + " has nothing by which to judge it"});
    }
    for (const InfFault& fault : report->faults)
        root.trial.judge(
            {rule_named(fault.rule), "", fault.place, cat(report->file, ':', fault.line, ": ", fault.message)}, false);
}

}  // namespace

Scenarios inf_scenarios() {
    static const Scenario table[] = {{"inf", Scope::device, rules_named({"inf"}), check_inf}};
    return table;
}

}  // namespace wia::check
