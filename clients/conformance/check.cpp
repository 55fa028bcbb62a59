#include "check.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <mutex>

#include "scenario.hpp"

namespace wia::check {
namespace {

constexpr std::string_view survey_name = "survey";
constexpr unsigned most_default_jobs = 8;

std::vector<const Scenario*> all_scenarios() {
    std::vector<const Scenario*> all;
    // Deleting comes last, since the others expect the tree of the survey.
    for (const Scenarios table :
         {tree_scenarios(), property_scenarios(), lifecycle_scenarios(), validation_scenarios(), area_scenarios(),
          format_scenarios(), transfer_scenarios(), feeder_scenarios(), picture_scenarios(), size_scenarios(),
          reader_scenarios(), event_scenarios(), micro_scenarios(), usb_scenarios(), walk_scenarios(), inf_scenarios(),
          filter_scenarios(), storage_scenarios()}) {
        for (const Scenario& scenario : table) all.push_back(&scenario);
    }
    return all;
}

bool provokes(const Scenario& scenario, Rule rule) { return std::ranges::count(scenario.rules, rule) > 0; }

bool any_provokes(const std::vector<const Scenario*>& scenarios, Rule rule) {
    return std::any_of(scenarios.begin(), scenarios.end(),
                       [&](const Scenario* scenario) { return provokes(*scenario, rule); });
}

struct Plan {
    std::vector<Rule> rules;  // Whose findings count.
    std::vector<const Scenario*> scenarios;
    std::set<Rule> elsewhere;  // Those of the rules that only scenarios outside this run provoke.
};

Plan make_plan(const CheckOptions& options) {
    Plan plan{options.only.empty() ? std::vector(all_rules().begin(), all_rules().end()) : rules_named(options.only)};
    for (const Rule skipped : rules_named(options.skip)) std::erase(plan.rules, skipped);

    const std::vector<const Scenario*> all = all_scenarios();
    std::vector<std::string> names{std::string(survey_name)};
    for (const Scenario* scenario : all) names.emplace_back(scenario->name);
    for (const std::string& name : options.scenarios) {
        if (std::count(names.begin(), names.end(), name) == 0)
            throw Error::usage(cat("there is no scenario ", in_quotes(name), "; there are: ", join(names, ", ")));
    }
    // A rule that no scenario is made for is a monitor's, and any scenario may trip it.
    const bool monitors =
        !options.only.empty() && std::any_of(plan.rules.begin(), plan.rules.end(), [&](const Rule rule) {
            return info_of(rule).unchecked.empty() && !any_provokes(all, rule);
        });
    unsigned place = 0;
    for (const Scenario* scenario : all) {
        const bool needed = monitors || std::any_of(plan.rules.begin(), plan.rules.end(),
                                                    [&](const Rule rule) { return provokes(*scenario, rule); });
        const bool wanted = options.scenarios.empty()
                                ? needed
                                : std::count(options.scenarios.begin(), options.scenarios.end(), scenario->name) > 0;
        if (wanted && place++ % options.shards == options.shard - 1) plan.scenarios.push_back(scenario);
    }
    for (const Rule rule : plan.rules) {
        if (any_provokes(all, rule) && !any_provokes(plan.scenarios, rule)) plan.elsewhere.insert(rule);
    }
    return plan;
}

std::vector<const SurveyedItem*> items_in(Scope scope, const Survey& survey, Skip& why_none) {
    if (scope == Scope::device) return {&survey.root()};
    std::vector<const SurveyedItem*> items;
    why_none = {scope == Scope::feeder ? "the device has no feeder" : "the device has no item with data to transfer"};
    for (const SurveyedItem& source : survey.sources) {
        if (scope == Scope::feeder && source.role != Role::feeder) continue;
        if (scope != Scope::settings && source.why_no_scan)
            why_none = source.role == Role::other ? why_none : *source.why_no_scan;
        else if (scope != Scope::one_scan || items.empty())
            items.push_back(&source);
    }
    return items;
}

Evidence run_scenario(const Scenario& scenario, Bench& bench, const Survey& survey) {
    if (scenario.model.value_or(survey.model) != survey.model) return {};
    Trial trial(bench, survey, std::string(scenario.name));
    const auto skip_all = [&](const Skip& why) {
        for (const Rule rule : scenario.rules) trial.skip(rule, why);
    };
    Skip why_none;
    const auto items = items_in(scenario.scope, survey, why_none);
    if (items.empty()) skip_all(why_none);
    for (const SurveyedItem* item : items) {
        trial.about(scenario.rules.front(), item->info.full_name);
        const auto why = trial.guard([&] {
            Subject subject(trial, *item);
            scenario.run(subject);
        });
        if (why) skip_all(*why);
        bench.service().clear_interrupt();
        // The next item would cost the whole timeout again.
        if (trial.has_hung()) break;
    }
    Evidence evidence = trial.finish();
    if (bench.interrupted()) evidence.unfinished.insert(scenario.rules.begin(), scenario.rules.end());
    return evidence;
}

// The original shows the device with the data of its check settings.
bool has_other_data(const Service& service, const CheckOptions& options, const CheckSettings& settings) {
    const auto key_of = [](const std::string& pair) { return lowercase(pair.substr(0, pair.find('='))); };
    return std::any_of(settings.data.begin(), settings.data.end(), [&](const std::string& pair) {
        return !service.is_private() || std::ranges::count(options.data, key_of(pair), key_of) > 0;
    });
}

Survey identify_device(const Service& service, const CheckOptions& options) {
    Survey survey{.settings = service.check_settings(options.device)};
    survey.settings.allow_delete |= options.allow_delete;
    survey.device = service.device(options.device);
    survey.inf = service.inf_report(survey.device.id);
    survey.has_image_filter = survey.inf && survey.inf->has_image_filter;
    if (!survey.settings.original.empty() && !has_other_data(service, options, survey.settings))
        survey.original = read_original(survey.settings.original);
    return survey;
}

}  // namespace

Verdict run_check(const CheckOptions& options, const Connector& connect) {
    Plan plan = make_plan(options);
    std::optional<Bench> first(std::in_place, connect, options, CheckSettings());
    Survey survey = identify_device(first->service(), options);
    const bool is_private = first->service().is_private();
    if (options.jobs > 1U && !is_private) throw Error::usage("--jobs needs private daemons: use --driver or --config");
    if (!survey.settings.data.empty() && is_private) first.emplace(connect, options, survey.settings);
    // A running daemon's host has served others, and was loaded with nobody watching.
    if (!is_private) first->service().unload(survey.device.id);

    std::vector<Evidence> evidence(plan.scenarios.size() + 1);
    {
        if (options.progress) options.progress(survey_name, 0);
        Trial trial(*first, survey, std::string(survey_name));
        take_survey(trial, survey);
        evidence[0] = trial.finish();
    }
    if (first->interrupted()) survey.obstacle = "the check was interrupted";
    if (!survey.obstacle.empty()) plan.scenarios.clear();

    std::atomic<std::size_t> next = 0;
    std::mutex progress_mutex;
    const auto work = [&](Bench& bench) {
        for (std::size_t index = next++; index < plan.scenarios.size(); index = next++) {
            if (const std::lock_guard lock(progress_mutex); options.progress)
                options.progress(plan.scenarios[index]->name, static_cast<int>(100 * index / plan.scenarios.size()));
            evidence[index + 1] = run_scenario(*plan.scenarios[index], bench, survey);
        }
    };
    // One more than the cores fills the time that some scenarios spend waiting.
    const unsigned jobs = options.jobs.value_or(
        survey.settings.simulated && is_private ? std::min(std::thread::hardware_concurrency() + 1, most_default_jobs)
                                                : 1);
    std::vector<std::future<void>> others;
    for (unsigned job = 1; job < std::min<std::size_t>(jobs, plan.scenarios.size()); ++job)
        others.push_back(std::async(std::launch::async, [&] {
            Bench bench(connect, options, survey.settings);
            work(bench);
        }));
    work(*first);
    for (std::future<void>& other : others) other.get();

    Verdict verdict{
        .survey = std::move(survey),
        .seed = options.seed,
        .strict = options.strict,
        .command = options.command,
        .whole = options.shards == 1 && options.scenarios.empty() && !options.quick && !first->interrupted(),
        .interrupted = first->interrupted(),
        .quick = options.quick};
    verdict.weigh(std::move(evidence), plan.rules, rules_named(options.skip), plan.elsewhere);
    return verdict;
}

}  // namespace wia::check
