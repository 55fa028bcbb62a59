#include "messages.hpp"
#include "reports.hpp"

namespace wia::check {

std::string json_report(const Verdict& verdict) {
    Json results = Json::array();
    for (const Result& result : verdict.results) {
        const Breach first = result.is_finding() ? result.breaches.front() : Breach{.message = result.skip.reason};
        Json entry{
            {"rule", id_of(result.rule)},
            {"level", info_of(result.rule).level_name()},
            {"outcome", name_of(result.outcome)},
            {"item", first.item},
            {"message", first.property.empty() || result.rule == crash_01 ? first.message
                                                                          : first.property + ": " + first.message}};
        if (result.outcome == Outcome::skip) entry["skip"] = name_of(result.skip.kind);
        if (result.is_finding()) {
            Json also = Json::array();
            for (const Breach& other : std::span(result.breaches).subspan(1))
                also.push_back({{"item", other.item}, {"property", other.property}, {"message", other.message}});
            entry.update({{"property", first.property},
                          {"accepted", result.accepted},
                          {"also", also},
                          {"scenario", first.scenario},
                          {"calls", first.calls},
                          {"log", first.log},
                          {"script", first.script},
                          {"why", info_of(result.rule).why},
                          {"remedy", info_of(result.rule).remedy},
                          {"source", info_of(result.rule).source()},
                          {"reproduce", verdict.reproduction(result)}});
        }
        results.push_back(std::move(entry));
    }
    Json stale = Json::array();
    for (const BaselineEntry& entry : verdict.stale)
        stale.push_back({{"rule", entry.rule}, {"item", entry.item}, {"property", entry.property}});
    Json counts{{"accepted", verdict.accepted()}};
    for (const Outcome outcome :
         {Outcome::pass, Outcome::skip, Outcome::warn, Outcome::fail, Outcome::crash, Outcome::timeout})
        counts[name_of(outcome)] = verdict.count(outcome);
    Json skips;
    for (const Skip::Kind kind : {Skip::Kind::inapplicable, Skip::Kind::blocked, Skip::Kind::unconfigured})
        skips[name_of(kind)] = verdict.count(kind);
    const Json report{{"version", 1},
                      {"device", verdict.survey.device},
                      {"seed", verdict.seed},
                      {"passed", verdict.passed()},
                      {"counts", counts},
                      {"results", results},
                      {"stale", stale},
                      {"skips", skips},
                      {"errors", verdict.errors},
                      {"interrupted", verdict.interrupted}};
    // In ASCII, so that no character of a name can act on the terminal that shows it.
    return report.dump(2, ' ', true, Json::error_handler_t::replace);
}

}  // namespace wia::check
