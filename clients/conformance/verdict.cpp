#include "verdict.hpp"

#include <algorithm>

#include <wia/names.hpp>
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

Skip why_skipped(Rule id, const Survey& survey, const Evidence& all) {
    const RuleInfo& rule = info_of(id);
    if (!rule.unchecked.empty()) return {cat("it is not checked, because ", rule.unchecked)};
    if (!survey.obstacle.empty()) return blocked(survey.obstacle);
    if (rule.model.value_or(survey.model) != survey.model)
        return {cat("it is for WIA ", static_cast<int>(*rule.model), ".0 drivers")};
    if (survey.device.host == "wine" && rule.needs.starts_with("the Linux host"))
        return {"only the Linux host sees a driver's allocations and registry keys"};
    if (rule.needs == "a USB link" && survey.settings.usb_peer == UsbPeer::missing)
        return unconfigured("it needs the USB device that the INF asks for: add --usb");
    if (const auto found = all.skipped.find(id); found != all.skipped.end()) return found->second;
    return {rule.needs.empty() ? "the situation that it speaks of did not arise" : cat("it needs ", rule.needs)};
}

bool follows_from(const Breach& effect, const Breach& cause) {
    struct Consequences {
        Rule cause;
        std::vector<Rule> effects;
        bool on_any_item = false;
    };
    static const Consequences table[] = {
        // A driver that takes no notice of a cancel or an error goes on to break the rules about what may follow one.
        {transfer_12, {transfer_13, transfer_14, transfer_15, transfer_19}},
        {transfer_17, {transfer_13, transfer_14}},
        {transfer_13, {transfer_14}},
        // What is wrong with every scan shows in each comparison.
        {picture_08, {picture_01, picture_02, picture_03, picture_04, picture_05}, true},
        {picture_01, {picture_02}, true},
        {feeder_01, {feeder_14}},
        {feeder_02, {feeder_14}},
        {field_02, {feeder_14}},
        {field_07, {feeder_14}},
        {field_01, {field_12}},
        {usb_05, {usb_04}},
        {tree_02, {tree_01}, true},
        {lock_01, {lock_03}, true}};
    if (is_death(effect) || is_death(cause)) return false;
    if (effect.rule == robustness_12) return cause.rule != robustness_12 && cause.outcome == Outcome::fail;
    return std::any_of(std::begin(table), std::end(table), [&](const Consequences& row) {
        return row.cause == cause.rule && std::ranges::count(row.effects, effect.rule) > 0 &&
               (row.on_any_item || effect.item == cause.item) && effect.outcome <= cause.outcome;
    });
}

// Moves each effect to its cause, and gives the rule that it follows from.
void fold_effects(std::vector<Breach>& breaches, std::map<Rule, std::string>& reasons) {
    const auto has_cause = [&](const Breach& effect) {
        return std::any_of(breaches.begin(), breaches.end(),
                           [&](const Breach& cause) { return follows_from(effect, cause); });
    };
    std::vector<Breach> causes;
    std::remove_copy_if(breaches.begin(), breaches.end(), std::back_inserter(causes), has_cause);
    for (const Breach& effect : breaches) {
        const auto cause =
            std::find_if(causes.begin(), causes.end(), [&](const Breach& one) { return follows_from(effect, one); });
        if (cause == causes.end()) continue;
        cause->effects.push_back(cat(effect.message, " (", id_of(effect.rule), ')'));
        reasons.emplace(effect.rule, cat("it is broken as a result of another finding (", id_of(cause->rule), ')'));
    }
    breaches = std::move(causes);
}

}  // namespace

void Verdict::weigh(std::vector<Evidence> evidence, const std::vector<Rule>& selected,
                    const std::vector<Rule>& excluded, const std::set<Rule>& elsewhere) {
    Evidence all;
    std::vector<Breach> found;
    for (Evidence& one : evidence) {
        all.exercised.merge(one.exercised);
        all.unfinished.merge(one.unfinished);
        for (const auto& [rule, why] : one.skipped) partly_skipped.insert(rule), all.skip(rule, why);
        for (std::string& error : one.errors) {
            if (std::ranges::count(errors, error) == 0) errors.push_back(std::move(error));
        }
        std::move(one.thumbnails.begin(), one.thumbnails.end(), std::back_inserter(thumbnails));
        std::move(one.breaches.begin(), one.breaches.end(), std::back_inserter(found));
    }
    const auto among = [](const std::vector<Rule>& some, const Breach& breach) {
        return std::ranges::count(some, breach.rule) + std::ranges::count(some, breach.running.value_or(breach.rule)) >
               0;
    };
    // What keeps every rule from being checked is reported whichever rules were asked for.
    std::erase_if(found, [&](const Breach& breach) {
        return survey.obstacle.empty() && (is_death(breach) ? among(excluded, breach) : !among(selected, breach));
    });
    std::stable_partition(found.begin(), found.end(), [&](const Breach& breach) { return among(selected, breach); });

    std::map<std::string, Rule> deaths;
    std::map<Rule, std::string> overshadowed;
    for (Breach& breach : found) {
        if (is_death(breach)) {
            if (breach.running)
                overshadowed.emplace(*breach.running,
                                     cat("the driver died while it was being checked (", id_of(breach.rule), ')'));
            if (const Rule first = deaths.emplace(signature_of(breach), breach.rule).first->second;
                first != breach.rule) {
                overshadowed[breach.rule] = "the driver died as it did for " + id_of(first);
                continue;
            }
        }
        if (breach.outcome == Outcome::fail && info_of(breach.rule).level == Requirement::should)
            breach.outcome = Outcome::warn;
        const auto known = std::find_if(breaches.begin(), breaches.end(), [&](const Breach& old) {
            return old.rule == breach.rule && old.item == breach.item && old.property == breach.property &&
                   old.outcome == breach.outcome && (!is_death(old) || signature_of(old) == signature_of(breach));
        });
        if (known == breaches.end()) breaches.push_back(std::move(breach));
    }
    fold_effects(breaches, overshadowed);
    for (const Rule rule : all.unfinished) overshadowed.emplace(rule, "the check was interrupted");
    for (const Rule rule : selected) {
        if (std::any_of(breaches.begin(), breaches.end(), [&](const Breach& breach) { return breach.rule == rule; }))
            continue;
        if (overshadowed.contains(rule))
            results.push_back({rule, Outcome::skip, blocked(overshadowed[rule])});
        else if (elsewhere.contains(rule) && survey.obstacle.empty())
            continue;
        else if (all.exercised.contains(rule) && info_of(rule).model.value_or(survey.model) == survey.model &&
                 survey.obstacle.empty())
            results.push_back({rule});
        else
            results.push_back({rule, Outcome::skip, why_skipped(rule, survey, all)});
    }
    group({});
}

// One rule's breaches on one item make one finding, which takes in other items where the same is wrong.
void Verdict::group(const std::vector<BaselineEntry>& baseline) {
    std::erase_if(results, std::mem_fn(&Result::is_finding));
    for (const Breach& breach : breaches) {
        const bool known = std::any_of(baseline.begin(), baseline.end(),
                                       [&](const BaselineEntry& entry) { return entry.names(breach); });
        const Outcome outcome = breach.outcome == Outcome::warn && strict ? Outcome::fail : breach.outcome;
        auto kin = std::find_if(results.begin(), results.end(), [&](const Result& result) {
            return result.rule == breach.rule && result.outcome == outcome && result.accepted == known &&
                   std::any_of(result.breaches.begin(), result.breaches.end(), [&](const Breach& other) {
                       return is_death(breach) ? signature_of(other) == signature_of(breach)
                                               : other.item == breach.item || other.property == breach.property;
                   });
        });
        if (kin == results.end()) kin = results.insert(kin, {breach.rule, outcome, {}, {}, known});
        kin->breaches.push_back(breach);
        for (const std::string& effect : breach.effects)
            kin->breaches.push_back({breach.rule, breach.item, breach.property, effect});
    }
    std::stable_sort(results.begin(), results.end(), [](const Result& a, const Result& b) { return a.rule < b.rule; });
}

bool BaselineEntry::names_item(std::string_view full_name) const {
    const auto as_path = [](std::string_view name) {
        std::string path = lowercase(trim(name)) + '/';
        std::ranges::replace(path, '\\', '/');
        return path;
    };
    const std::string written = as_path(item), whole = as_path(full_name);
    const std::size_t root = whole.find("/root/");
    if (written == whole || item.empty() || root == std::string::npos) return written == whole;
    const std::string from_root = whole.substr(root + 1);
    return from_root == written || from_root == "root/" + written || from_root == "root" + written ||
           (written == "//" && from_root == "root/");
}

bool BaselineEntry::names(const Breach& breach) const {
    const std::string_view written = trim(property);
    const auto number = parse_integer(written);
    const auto has_number = [&](Level level) {
        return number && property_symbol(static_cast<PROPID>(*number), level) == breach.property;
    };
    const bool same_property = equal_ignoring_case(written, breach.property) || has_number(Level::child) ||
                               has_number(Level::root) ||
                               (breach.property.starts_with("WIA_") && abbreviates(written, breach.property) &&
                                written.size() >= short_form(breach.property).size());
    // An entry for a crash may have the rule that was running in place of crash-01.
    const bool same = (rule == breach.rule && same_property) || (rule == breach.running && property.empty());
    return same && names_item(breach.item) && breach.outcome <= outcome;
}

// A rule may have been judged on other items, while the entry's own was out of reach.
bool Verdict::was_judged(const BaselineEntry& entry) const {
    const auto has_verdict = [&](const Result& result) {
        return result.rule == entry.rule && result.outcome != Outcome::skip;
    };
    const auto is_unscanned = [&](const SurveyedItem& source) {
        return entry.names_item(source.info.full_name) && source.why_no_scan;
    };
    return whole && !partly_skipped.contains(entry.rule) && std::any_of(results.begin(), results.end(), has_verdict) &&
           std::none_of(survey.sources.begin(), survey.sources.end(), is_unscanned);
}

void Verdict::accept(const std::vector<BaselineEntry>& baseline) {
    group(baseline);
    for (const BaselineEntry& entry : baseline) {
        if (was_judged(entry) &&
            std::none_of(breaches.begin(), breaches.end(), [&](const Breach& breach) { return entry.names(breach); }))
            stale.push_back(entry);
    }
}

int Verdict::count(Outcome outcome) const {
    return static_cast<int>(std::count_if(results.begin(), results.end(), [&](const Result& result) {
        return result.outcome == outcome && !result.accepted;
    }));
}

int Verdict::count(Skip::Kind kind) const {
    return static_cast<int>(std::count_if(results.begin(), results.end(), [&](const Result& result) {
        return result.outcome == Outcome::skip && result.skip.kind == kind;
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
    return anything_ran() && !interrupted && errors.empty() &&
           std::none_of(results.begin(), results.end(), std::mem_fn(&Result::fails)) && (stale.empty() || !strict);
}

std::string Verdict::reproduction(const Result& finding) const {
    const std::string& scenario = finding.breaches.front().scenario;
    const bool changes_files = scenario == "delete" || scenario == "upload" || scenario == "synchronize";
    return cat(command, " check --only ", id_of(finding.rule), " --scenario ", scenario, quick ? " --quick" : "",
               scenario == "walk" ? cat(" --seed ", seed) : "",
               changes_files && survey.settings.allow_delete ? " --allow-delete" : "");
}

}  // namespace wia::check
