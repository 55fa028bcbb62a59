// A seeded walk of legal client actions, which hunts for faults that depend on their order.
#include <algorithm>
#include <bit>
#include <random>

#include "images.hpp"
#include "scenario.hpp"

namespace wia::check {
namespace {

constexpr int walk_length = 80;
constexpr int most_replays = 60;
constexpr std::int64_t most_pixels = 400'000;

// A write, or a scan if there is nothing to write.
struct Step {
    std::optional<Assignment> write;
    bool on_root = false;
};
using Steps = std::vector<Step>;

bool is_small(Subject& s) { return s.now().number(WIA_IPS_XEXTENT) * s.now().number(WIA_IPS_YEXTENT) <= most_pixels; }

bool was_invalid_at_start(const SurveyedItem& item, const std::string& property) {
    return std::any_of(item.properties.all.begin(), item.properties.all.end(), [&](const PropertyValue& one) {
        return outside_valid_values(item, one).value_or(Breach()).property == property;
    });
}

std::optional<Breach> perform(Subject& s, const Step& step) {
    if (step.write) {
        Settings& target = step.on_root ? s.root() : s.own();
        // With earlier steps left out, the value may no longer be legal.
        if (!target.now().offers(step.write->id, step.write->value) || !target.accepts({*step.write}))
            return std::nullopt;
        for (Breach& breach : inconsistencies(s)) {
            if (!was_invalid_at_start(s.facts, breach.property)) return std::move(breach);
        }
        return std::nullopt;
    }
    if (!is_small(s)) return std::nullopt;
    const Scan scan = s.scan();
    if (!scan.delivered())
        return Breach{field_01, s.facts.info.full_name, "",
                      "a scan with settings that the driver had accepted " + scan.summary()};
    if (!s.facts.image_matches) return std::nullopt;
    s.own().forget();
    for (Judgement& judgement : image_judgements(s.facts, s.survey.model, s.now(), scan.streams.front())) {
        if (!judgement.holds && judgement.spoils()) return std::move(judgement.breach);
    }
    return std::nullopt;
}

// The first breach, which a crash is too.
std::optional<Breach> guarded(Subject& s, const std::function<std::optional<Breach>()>& body) {
    try {
        return body();
    } catch (const Error&) {
        if (auto crash = s.trial.take_crash()) return crash;
        throw;
    }
}

std::optional<Breach> replay(Subject& s, const Steps& steps) {
    return guarded(s, [&]() -> std::optional<Breach> {
        s.reconnect();
        for (const Step& step : steps) {
            if (auto breach = perform(s, step)) return breach;
        }
        return std::nullopt;
    });
}

// Drops ever shorter runs of steps, for as long as the same breach comes. The first `kept` select the source.
void shrink(Subject& s, Steps& steps, std::size_t kept, Breach& breach) {
    int replays = 0;
    for (std::size_t length = std::bit_floor(steps.size()); length > 0; length /= 2) {
        for (std::size_t start = kept; start + length < steps.size() && replays < most_replays; ++replays) {
            Steps shorter = steps;
            shorter.erase(shorter.begin() + static_cast<std::ptrdiff_t>(start),
                          shorter.begin() + static_cast<std::ptrdiff_t>(start + length));
            auto again = replay(s, shorter);
            if (again && again->rule == breach.rule && again->property == breach.property &&
                again->outcome == breach.outcome) {
                steps = std::move(shorter);
                breach = std::move(*again);
            } else {
                start += length;
            }
        }
    }
}

std::vector<std::string> script_of(Subject& s, const Steps& steps) {
    const std::string& path = s.facts.path;
    const std::string item = path.find_first_of(" \t#\"'") == std::string::npos ? path
                             : path.find('"') == std::string::npos              ? in_quotes(path)
                                                                                : cat('\'', path, '\'');
    std::vector<std::string> lines;
    for (const Step& step : steps) {
        const Level level = step.on_root ? Level::root : Level::child;
        if (step.write)
            lines.push_back(cat("try set ", step.on_root ? "Root" : item, ' ', property_symbol(step.write->id, level),
                                '=', value_text(step.write->id, level, step.write->value)));
        else
            lines.push_back(cat("scan ", item, " -o page%d.bmp"));
    }
    lines.push_back("props " + item);
    return lines;
}

// The standard's distributions differ between libraries, and a seed must not.
Step next_step(Subject& s, std::mt19937& random) {
    const auto below = [&](std::size_t count) { return static_cast<std::int32_t>(random() % count); };
    const auto write = [&](PROPID id, std::int64_t wanted) {
        return Step{Assignment{id, s.now().nearest(id, wanted)}};
    };
    const std::int32_t kind = below(8);
    if (kind < 2 && is_small(s)) return {};
    if (kind < 2)
        return write(
            s.now().number(WIA_IPS_XEXTENT) > s.now().number(WIA_IPS_YEXTENT) ? WIA_IPS_XEXTENT : WIA_IPS_YEXTENT,
            20 + below(200));
    constexpr PROPID area[] = {WIA_IPS_XPOS, WIA_IPS_YPOS, WIA_IPS_XEXTENT, WIA_IPS_YEXTENT};
    if (const PROPID id = area[below(4)]; kind == 2) return write(id, 20 + below(400));
    std::vector<PROPID> ids{WIA_IPA_FORMAT, WIA_IPA_TYMED, WIA_IPS_PAGE_SIZE};
    ids.insert(ids.end(), image_settings().begin(), image_settings().end());
    std::erase_if(ids, [&](PROPID id) { return s.now().choices(id).size() < 2; });
    if (ids.empty()) return {};
    const PROPID id = ids[below(ids.size())];
    const std::vector<Value> choices = s.now().choices(id);
    return {Assignment{id, choices[below(choices.size())]}};
}

void walk(Subject& s) {
    if (!s.facts.is_scan_source()) return;
    std::mt19937 random(s.trial.bench().options().seed);
    Steps steps;
    if (!s.is_wia2() && s.root().now().writable(WIA_DPS_DOCUMENT_HANDLING_SELECT))
        steps.push_back(
            {Assignment{WIA_DPS_DOCUMENT_HANDLING_SELECT, s.facts.role == Role::feeder ? FEEDER : FLATBED}, true});
    if (s.facts.role == Role::feeder && s.feeder().now().number(WIA_IPS_PAGES, 1) != 1)
        steps.push_back({Assignment{WIA_IPS_PAGES, s.feeder().now().offers(WIA_IPS_PAGES, 1) ? 1 : 2}, !s.is_wia2()});
    const std::size_t kept = steps.size();
    std::optional<Breach> breach = replay(s, steps);
    for (int count = 0; count < walk_length && !breach; ++count)
        breach = guarded(s, [&] { return perform(s, steps.emplace_back(next_step(s, random))); });
    if (!breach) return;
    // Each replay of a hang would take the whole timeout.
    if (breach->outcome != Outcome::timeout) shrink(s, steps, kept, *breach);
    breach->script = script_of(s, steps);
    s.trial.judge(std::move(*breach), false);
}

const Scenario walk_table[] = {
    {"walk", Scope::scans, {field_08, field_01, field_03, prop_valid_03, transfer_23, validate_06}, walk},
};

}  // namespace

Scenarios walk_scenarios() { return walk_table; }

}  // namespace wia::check
