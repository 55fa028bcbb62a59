#include "verdict.hpp"

#include <algorithm>

#include <wia/text.hpp>

namespace wia::check {
namespace {

bool is_death(const Breach& breach) { return breach.outcome >= Outcome::crash; }

// Addresses differ from run to run, so the place of a crash is told by its message and its top frame's name.
std::string signature_of(const Breach& death) {
    const auto frame = std::find_if(death.log.begin(), death.log.end(),
                                    [](const std::string& line) { return trim(line).starts_with("#0 "); });
    return death.message + (frame == death.log.end() || frame->find("0x") != std::string::npos ? "" : *frame);
}

std::string skip_reason(const Rule& rule, const Survey& survey, const std::vector<Evidence>& evidence) {
    if (!rule.unchecked.empty()) return cat("it is not checked, because ", rule.unchecked);
    if (!survey.obstacle.empty()) return survey.obstacle;
    if (rule.model.value_or(survey.model) != survey.model)
        return cat("it is for WIA ", static_cast<int>(*rule.model), ".0 drivers");
    if (survey.device.host == "wine" && rule.needs.starts_with("the Linux host"))
        return "only the Linux host sees a driver's allocations and registry keys";
    for (const Evidence& one : evidence) {
        if (const auto found = one.skipped.find(rule.id); found != one.skipped.end()) return found->second;
    }
    return rule.needs.empty() ? "the situation that it speaks of did not arise" : cat("it needs ", rule.needs);
}

}  // namespace

void Verdict::weigh(std::vector<Evidence> evidence, const std::vector<const Rule*>& selected,
                    const std::set<const Rule*>& elsewhere) {
    std::map<std::string, std::string> deaths;
    std::map<std::string, std::string> overshadowed;
    std::set<std::string, std::less<>> exercised;
    for (Evidence& one : evidence) {
        exercised.merge(one.exercised);
        std::move(one.thumbnails.begin(), one.thumbnails.end(), std::back_inserter(thumbnails));
        for (Breach& breach : one.breaches) {
            const Rule& rule = rule_named(breach.rule);
            // What keeps every rule from being checked is reported whichever rules were asked for.
            if (std::count(selected.begin(), selected.end(), &rule) == 0 && survey.obstacle.empty()) continue;
            if (is_death(breach)) {
                if (const std::string& first = deaths.emplace(signature_of(breach), breach.rule).first->second;
                    first != breach.rule) {
                    overshadowed.emplace(breach.rule, first);
                    continue;
                }
            }
            if (breach.outcome == Outcome::fail && rule.level == Requirement::should) breach.outcome = Outcome::warn;
            if (breach.outcome == Outcome::warn && strict) breach.outcome = Outcome::fail;
            const auto known = std::find_if(breaches.begin(), breaches.end(), [&](const Breach& old) {
                return old.rule == breach.rule && old.item == breach.item && old.property == breach.property &&
                       old.outcome == breach.outcome && (!is_death(old) || signature_of(old) == signature_of(breach));
            });
            if (known == breaches.end()) breaches.push_back(std::move(breach));
        }
    }
    for (const Rule* rule : selected) {
        const std::string id(rule->id);
        if (std::any_of(breaches.begin(), breaches.end(), [&](const Breach& breach) { return breach.rule == id; }))
            continue;
        if (overshadowed.contains(id))
            results.push_back({rule, Outcome::skip, cat("the driver died as it did for ", overshadowed[id])});
        else if (elsewhere.contains(rule) && survey.obstacle.empty())
            continue;
        else if (exercised.contains(id) && rule->model.value_or(survey.model) == survey.model &&
                 survey.obstacle.empty())
            results.push_back({rule});
        else
            results.push_back({rule, Outcome::skip, skip_reason(*rule, survey, evidence)});
    }
    group({});
}

// One rule's breaches on one item make one finding, which takes in other items where the same is wrong.
void Verdict::group(const std::vector<BaselineEntry>& baseline) {
    std::erase_if(results, std::mem_fn(&Result::is_finding));
    for (const Breach& breach : breaches) {
        const bool known = std::any_of(baseline.begin(), baseline.end(),
                                       [&](const BaselineEntry& entry) { return entry.names(breach); });
        const auto kin = std::find_if(results.begin(), results.end(), [&](const Result& result) {
            return result.rule->id == breach.rule && result.outcome == breach.outcome && result.accepted == known &&
                   std::any_of(result.breaches.begin(), result.breaches.end(), [&](const Breach& other) {
                       return is_death(breach) ? signature_of(other) == signature_of(breach)
                                               : other.item == breach.item || other.property == breach.property;
                   });
        });
        if (kin != results.end())
            kin->breaches.push_back(breach);
        else
            results.push_back({&rule_named(breach.rule), breach.outcome, "", {breach}, known});
    }
    std::stable_sort(results.begin(), results.end(), [](const Result& a, const Result& b) { return a.rule < b.rule; });
}

void Verdict::accept(const std::vector<BaselineEntry>& baseline) {
    group(baseline);
    for (const BaselineEntry& entry : baseline) {
        const bool judged = std::any_of(results.begin(), results.end(), [&](const Result& result) {
            return result.rule->id == entry.rule && result.outcome != Outcome::skip;
        });
        if (whole && judged &&
            std::none_of(breaches.begin(), breaches.end(), [&](const Breach& breach) { return entry.names(breach); }))
            stale.push_back(entry);
    }
}

int Verdict::count(Outcome outcome) const {
    return static_cast<int>(std::count_if(results.begin(), results.end(), [&](const Result& result) {
        return result.outcome == outcome && !result.accepted;
    }));
}

int Verdict::accepted() const {
    return static_cast<int>(std::count_if(results.begin(), results.end(), std::mem_fn(&Result::accepted)));
}

// An accepted finding cannot vouch for a driver that does not even load.
bool Verdict::anything_ran() const {
    return survey.obstacle.empty() && count(Outcome::skip) < static_cast<int>(results.size());
}

bool Verdict::passed() const {
    return anything_ran() && std::none_of(results.begin(), results.end(), std::mem_fn(&Result::fails)) &&
           (stale.empty() || !strict);
}

std::string Verdict::reproduction(const Result& finding) const {
    const std::string& scenario = finding.breaches.front().scenario;
    return cat(command, " check --only ", finding.rule->id, " --scenario ", scenario,
               scenario == "walk" ? cat(" --seed ", seed) : "",
               (scenario == "delete" || scenario == "upload") ? " --allow-delete" : "");
}

}  // namespace wia::check
