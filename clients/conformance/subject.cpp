#include "subject.hpp"

#include <algorithm>

namespace wia::check {
namespace {

constexpr std::uint64_t ample_bytes = std::uint64_t{256} << 20;
constexpr std::uint64_t most_bytes_ever = std::uint64_t{2} << 30;

double promised_bytes(const Snapshot& settings) {
    return static_cast<double>(settings.number(WIA_IPS_XEXTENT)) *
           static_cast<double>(settings.number(WIA_IPS_YEXTENT) * settings.number(WIA_IPA_DEPTH)) / 8;
}

}  // namespace

std::optional<Item> item_named(const std::vector<Item>& items, const std::string& full_name) {
    for (const Item& item : items) {
        if (item.info().full_name == full_name) return item;
    }
    return std::nullopt;
}

const Snapshot& Settings::now() {
    if (snapshot_) return *snapshot_;
    Snapshot fresh;
    // What cannot be read is reported by the survey, and must not stop every other scenario.
    if (trial_->failure_of([&] { fresh.all = item_.properties(); })) {
        for (const PropertyInfo& info : item_.describe())
            trial_->failure_of([&] { fresh.all.push_back({info, item_.get(info.id)}); });
    }
    return snapshot_.emplace(std::move(fresh));
}

bool Settings::accepts(const std::vector<Assignment>& assignments) {
    std::vector<std::string> parts;
    for (const Assignment& assignment : assignments) parts.push_back(text(assignment.id, assignment.value));
    writes_.push_back(join(parts, " "));
    const bool accepted = !trial_->failure_of([&] { item_.write(assignments); });
    // The service undoes a write that the driver refuses.
    if (accepted) forget();
    return accepted;
}

bool Settings::choose(PROPID id, const Value& value) {
    return now().offers(id, value) && (now().find(id)->value.elements() == value.elements() || accepts(id, value));
}

void Settings::approach(PROPID id, std::int64_t wanted) {
    if (const std::int32_t closest = now().nearest(id, wanted); closest != now().number(id)) accepts(id, closest);
}

std::string Settings::text(PROPID id, const Value& value) const {
    return cat(property_symbol(id, item_.level()), '=', value_text(id, item_.level(), value));
}

std::string Settings::changes() const {
    constexpr std::ptrdiff_t most_shown = 8;
    const std::vector<std::string> latest(writes_.end() - std::min(std::ssize(writes_), most_shown), writes_.end());
    return latest.empty() ? ""
                          : cat(" (after ", latest.size() < writes_.size() ? "..., " : "", join(latest, ", "), ')');
}

Subject::Subject(Trial& owner, const SurveyedItem& surveyed) : trial(owner), survey(owner.survey()), facts(surveyed) {
    reconnect();
}

Subject::~Subject() {
    try {
        if (disturbed_ && connection_ && can(Action::reset)) act(Action::reset);
    } catch (...) {
        // The trial has recorded the failed action, or the crash.
    }
}

void Subject::reconnect() {
    connection_.reset();
    std::vector<Item> items;
    std::optional<Device> device;
    if (const auto failure = trial.failure_of([&] { items = device.emplace(trial.connect()).items(); }))
        throw Refusal(*failure);
    trial.judge({robustness_12}, true);
    const auto found = item_named(items, facts.info.full_name);
    if (!found) throw Error(WIA_ERROR_ITEM_DELETED, facts.path + " is no longer in the tree");
    connection_.emplace(Link{*device, {trial, items.front()}, {trial, *found}});
}

bool Subject::expect(Rule rule, bool holds, const std::string& message) {
    return trial.judge({rule, facts.info.full_name, "", message}, holds);
}

bool Subject::expect(Rule rule, bool holds, PROPID property, const std::string& message) {
    return trial.judge({rule, facts.info.full_name, property_symbol(property, facts.level()), message}, holds);
}

const HardwareAction* Subject::action_for(Action action) const {
    for (const HardwareAction& known : survey.settings.actions) {
        if (known.kind == action) return &known;
    }
    return nullptr;
}

bool Subject::can(Action action) const { return action_for(action) != nullptr; }

void Subject::need(Action action) const {
    if (!can(action))
        throw unconfigured(cat("it needs the action ", in_quotes(action_names[static_cast<std::size_t>(action)]),
                               " in the device's check settings"));
}

void Subject::need_permission() const {
    if (!survey.settings.allow_delete)
        throw unconfigured("it changes the device's files, which --allow-delete permits");
}

void Subject::need_time() const {
    if (trial.bench().options().quick) throw unconfigured("--quick leaves out whole pages and long jobs");
}

void Subject::act(Action action, int number) {
    need(action);
    if (trial.bench().interrupted() && action != Action::reset) throw blocked("the check was interrupted");
    disturbed_ = disturbed_ || (action != Action::load && action != Action::button);
    const auto failure = trial.failure_of([&] { trial.bench().work(*action_for(action), number, device()); });
    if (failure)
        trial.give_up(cat("the action ", in_quotes(action_names[static_cast<std::size_t>(action)]),
                          " failed: ", failure->what()));
    root().forget();
}

void Subject::offer_sheet() {
    if (takes_paper() && can(Action::load)) act(Action::load);
}

void Subject::select_area(int width, int height) {
    own().choose(WIA_IPS_PAGE_SIZE, WIA_PAGE_CUSTOM);
    own().approach(WIA_IPS_XEXTENT, width);
    own().approach(WIA_IPS_YEXTENT, height);
}

void Subject::prepare_small_scan(int width, int height) {
    if (!is_wia2() && facts.is_scan_source())
        root().choose(WIA_DPS_DOCUMENT_HANDLING_SELECT, facts.role == Role::feeder ? FEEDER : FLATBED);
    // The scan that a recording is most likely to hold is the one with the driver's own settings.
    if (survey.is_recording()) return;
    // A feeder that cannot stop within a sheet counts in twos.
    if (facts.role == Role::feeder && !feeder().choose(WIA_IPS_PAGES, 1)) feeder().choose(WIA_IPS_PAGES, 2);
    select_area(width, height);
}

bool Subject::select_format(const GUID& format, LONG medium) {
    if (!facts.offers(format, medium)) return false;
    if (own().choose(WIA_IPA_TYMED, medium) && own().choose(WIA_IPA_FORMAT, format)) return true;
    return own().accepts({{WIA_IPA_TYMED, medium}, {WIA_IPA_FORMAT, format}});
}

// WIA_DPS_PAGES and WIA_DPS_DOCUMENT_HANDLING_SELECT have the ids of their WIA_IPS namesakes.
bool Subject::select_sides(LONG sides) {
    return feeder().choose(WIA_IPS_DOCUMENT_HANDLING_SELECT, sides | (is_wia2() ? 0 : FEEDER));
}

Scan Subject::scan(const ScanPlan& plan) {
    offer_sheet();
    const bool fed = takes_paper();
    // With no page count, such as on an auto item, the job takes all the paper there is. Its first page stands for it.
    const bool open_ended = fed && !can(Action::load) && feeder().now().number(WIA_IPS_PAGES) == ALL_PAGES;
    ScanPlan limited = plan;
    if (open_ended) limited.most_streams = 1;
    Scan scan = scan_as_loaded(limited);
    if (open_ended && scan.capped && !scan.streams.empty() && scan.streams.front().whole) {
        scan.capped = false;
        scan.result = S_OK;
    }
    if (fed && scan.result == WIA_ERROR_PAPER_EMPTY) need(Action::load);
    // The paper has run out, and the driver hides it. That is no fault of whatever the scenario is about.
    if (fed && !can(Action::load) && scan.result == S_OK && scan.offered == 0 &&
        plan.options.faults.point == TransferFaults::Point::none) {
        expect(feeder_04, false,
               cat("a job that scanned no page ", scan.summary(), "; expected WIA_ERROR_PAPER_EMPTY"));
        need(Action::load);
    }
    if (scan.capped && FAILED(scan.result) && !plan.most_bytes &&
        (!facts.is_scan_source() || 2 * promised_bytes(now()) > static_cast<double>(most_bytes_ever)))
        throw Skip{facts.path + " has more data than the checker takes"};
    return scan;
}

Scan Subject::scan_as_loaded(const ScanPlan& plan) {
    const auto callbacks = [this] { return trial.count("SendMessage") + trial.count("MiniDrvCallback"); };
    const int before = callbacks();
    Scan scan;
    const auto room =
        static_cast<std::uint64_t>(std::clamp<double>(3 * promised_bytes(now()), ample_bytes, most_bytes_ever));
    ScanRecorder recorder(plan, plan.most_bytes.value_or(room), trial.bench(), scan);
    if (const auto failure = trial.failure_of_transfer([&] { scan.result = item().scan(recorder, plan.options); })) {
        if (recorder.own_failure()) trial.give_up("a scan cannot be stored: " + *recorder.own_failure());
        scan.result = failure->code();
        scan.error = failure->what();
    }
    scan.callbacks = callbacks() - before;
    root().forget();
    return scan;
}

}  // namespace wia::check
