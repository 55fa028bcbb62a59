#include "subject.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>

#include <wia/process.hpp>

namespace wia::check {
namespace {

void run_in_shell(const std::string& line) {
    // Standard output may carry a report.
    const pid_t shell =
        start_process({.arguments = {"/bin/sh", "-c", line}, .descriptors = {{STDOUT_FILENO, STDERR_FILENO}}});
    int status = 0;
    TEMP_FAILURE_RETRY(waitpid(shell, &status, 0));
    if (status != 0) throw Error(E_FAIL, cat(in_quotes(line), ' ', describe_exit(status)));
}

}  // namespace

std::optional<Item> item_named(const std::vector<Item>& items, const std::string& full_name) {
    for (const Item& item : items) {
        if (item.info().full_name == full_name) return item;
    }
    return std::nullopt;
}

std::string expand(std::string_view text, int number, const std::filesystem::path& folder) {
    std::string expanded;
    while (!text.empty()) {
        const bool mark = text.starts_with("%n") || text.starts_with("%t");
        expanded += !mark ? cat(text.front()) : text[1] == 'n' ? cat(number) : folder.native();
        text.remove_prefix(mark ? 2 : 1);
    }
    return expanded;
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

Subject::Subject(Trial& owner, const SurveyedItem& surveyed) : trial(owner), survey(owner.survey()), facts(surveyed) {
    reconnect();
}

Subject::~Subject() {
    try {
        if (disturbed_ && connection_ && can(Action::reset)) act(Action::reset);
    } catch (...) {
        // A device that is left in disorder shows in the next scenario, and a crash is recorded by the trial.
    }
}

void Subject::reconnect() {
    connection_.reset();
    const Device device = trial.connect();
    const std::vector<Item> items = device.items();
    const auto found = item_named(items, facts.info.full_name);
    if (!found) throw Error(WIA_ERROR_ITEM_DELETED, facts.path + " is no longer in the tree");
    connection_.emplace(Link{device, {trial, items.front()}, {trial, *found}});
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
        throw Skip{cat("it needs the action ", in_quotes(action_names[static_cast<std::size_t>(action)]),
                       " in the device's check settings")};
}

void Subject::need_permission() const {
    if (!survey.settings.allow_delete) throw Skip{"it changes the device's files, which --allow-delete permits"};
}

void Subject::act(Action action, int number) {
    need(action);
    disturbed_ = disturbed_ || (action != Action::load && action != Action::button);
    const HardwareAction& how = *action_for(action);
    const std::string target = expand(how.target, number, trial.folder());
    const auto failure = trial.failure_of([&] {
        if (how.means == HardwareAction::Means::shell) {
            run_in_shell(target);
            // Some drivers only notice a change when they are asked for their status.
            trial.failure_of([&] { device().online_state(); });
        } else if (how.means == HardwareAction::Means::command) {
            const auto command = parse_guid(target);
            if (!command) throw Error::usage(in_quotes(target) + " is neither a command's symbol nor a GUID");
            root().item().command(*command);
        } else {
            const std::size_t colon = target.rfind(':');
            const Item holder = colon == std::string::npos ? root().item() : device().item(target.substr(0, colon));
            holder.set(target.substr(colon + 1), expand(how.value, number, trial.folder()));
        }
    });
    if (failure)
        throw Skip{cat("the action ", in_quotes(action_names[static_cast<std::size_t>(action)]),
                       " failed: ", failure->what())};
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
    // A feeder that cannot stop within a sheet counts in twos.
    if (facts.role == Role::feeder && !feeder().choose(WIA_IPS_PAGES, 1)) feeder().choose(WIA_IPS_PAGES, 2);
    select_area(width, height);
}

bool Subject::select_format(const GUID& format, LONG medium) {
    if (!facts.offers(format, medium)) return false;
    if (own().choose(WIA_IPA_TYMED, medium) && own().choose(WIA_IPA_FORMAT, format)) return true;
    return own().accepts({{WIA_IPA_TYMED, medium}, {WIA_IPA_FORMAT, format}});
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
    if (scan.capped && FAILED(scan.result) && plan.most_bytes == ScanPlan().most_bytes) {
        const double promised = static_cast<double>(now().number(WIA_IPS_XEXTENT)) *
                                static_cast<double>(now().number(WIA_IPS_YEXTENT) * now().number(WIA_IPA_DEPTH)) / 8;
        if (!facts.is_scan_source() || 2 * promised > static_cast<double>(plan.most_bytes))
            throw Skip{facts.path + " has more data than the checker takes"};
    }
    return scan;
}

Scan Subject::scan_as_loaded(const ScanPlan& plan) {
    const auto callbacks = [this] { return trial.count("SendMessage") + trial.count("MiniDrvCallback"); };
    const int before = callbacks();
    Scan scan;
    ScanRecorder recorder(plan, scan);
    if (const auto failure = trial.failure_of([&] { scan.result = item().scan(recorder, plan.options); })) {
        scan.result = failure->code();
        scan.error = failure->what();
    }
    scan.callbacks = callbacks() - before;
    root().forget();
    return scan;
}

}  // namespace wia::check
