// What a driver declares, and how hardware events reach clients.
#include <algorithm>

#include "scenario.hpp"

namespace wia::check {
namespace {

using namespace std::chrono_literals;

// For an event that must come, and for one that must not.
std::chrono::milliseconds patience(const Subject& s) { return s.survey.settings.simulated ? 3s : 15s; }
constexpr std::chrono::milliseconds silence = 250ms;

std::int64_t sti_capabilities(const Subject& s) {
    return s.survey.root().properties.number(WIA_DIP_STI_GEN_CAPABILITIES);
}

bool any_event(const Event&) { return true; }

// An event that the service had to drop has been raised all the same.
bool press_is_heard(Subject& s, std::chrono::milliseconds wait) {
    const auto attempts = [&] {
        return s.trial.count("wiasQueueEvent") + s.trial.count("IStiUSD::GetNotificationData");
    };
    s.trial.watch();
    const int before = attempts();
    s.act(Action::button);
    return !s.trial.events_until(any_event, wait).empty() ||
           (attempts() > before && (s.trial.has_breach_of(event_03) || s.trial.has_breach_of(event_04)));
}

void inspect_capabilities(Subject& root) {
    root.item().probe(Probe::capability_kinds);
    const auto inspect = [&](const Capability& entry, bool is_event) {
        const std::string name = guid_name(entry.guid);
        root.expect(event_02, !entry.name.empty() && !entry.description.empty(),
                    name + " has no name or no description");
        if (is_event && !name.starts_with("WIA_CMD_"))
            root.expect(event_02, (entry.flags & (WIA_NOTIFICATION_EVENT | WIA_ACTION_EVENT)) != 0,
                        name + " is flagged as neither a notification nor an action");
    };
    for (const Capability& command : root.survey.capabilities.commands) inspect(command, false);
    for (const Capability& event : root.survey.capabilities.events) inspect(event, true);
    root.about(event_07);
    root.item().probe(Probe::idle_events);
}

void press_button(Subject& root) {
    if (!root.expect(event_06, press_is_heard(root, patience(root)), "no event came after the button was pressed"))
        throw blocked("the button's event does not arrive at all (event-06)");
    root.about(event_07);
    root.item().probe(Probe::idle_events);
    root.about(event_09);
    root.trial.service().cause(PnpEvent::suspend, root.survey.device.id);
    root.trial.service().cause(PnpEvent::resume, root.survey.device.id);
    root.expect(event_09, press_is_heard(root, patience(root)),
                "after WIA_EVENT_POWER_SUSPEND and WIA_EVENT_POWER_RESUME, no event came from the button");
}

void disarm_interrupts(Subject& root) {
    if ((sti_capabilities(root) & (STI_GENCAP_NOTIFICATIONS | STI_GENCAP_POLLING_NEEDED)) != STI_GENCAP_NOTIFICATIONS)
        return;
    if (!press_is_heard(root, patience(root))) throw blocked("the button's event does not arrive at all (event-06)");
    root.item().probe(Probe::null_handle);
    const int fetched = root.trial.count("IStiUSD::GetNotificationData");
    press_is_heard(root, silence);
    root.expect(event_08, root.trial.count("IStiUSD::GetNotificationData") == fetched,
                "it signalled the old handle after SetNotificationHandle had been given null");
}

void go_offline(Subject& root) {
    root.need(Action::offline);
    root.need(Action::online);
    const auto operational = [&] {
        DWORD state = 0;
        root.trial.failure_of([&] { state = root.device().online_state(); });
        return (state & STI_ONLINESTATE_OPERATIONAL) != 0;
    };
    root.act(Action::offline);
    root.expect(event_10, !operational(), "GetStatus reports STI_ONLINESTATE_OPERATIONAL for a device that is offline");
    root.trial.failure_of([&] { root.device().diagnose(); });
    root.act(Action::online);
    root.expect(event_10, operational(),
                "GetStatus does not report STI_ONLINESTATE_OPERATIONAL for a device that is back online");
}

// The contradiction needs no action to show.
void report_status(Subject& root) {
    DWORD state = 0;
    root.trial.failure_of([&] { state = root.device().online_state(); });
    if ((state & STI_ONLINESTATE_OPERATIONAL) && (state & STI_ONLINESTATE_OFFLINE))
        root.expect(event_10, false,
                    "GetStatus reports STI_ONLINESTATE_OPERATIONAL and STI_ONLINESTATE_OFFLINE together");
    else if (!(state & STI_ONLINESTATE_OPERATIONAL) &&
             std::ranges::count(root.survey.sources, false,
                                [](const SurveyedItem& source) { return source.why_no_scan.has_value(); }) > 0)
        root.expect(event_10, false, "GetStatus does not report STI_ONLINESTATE_OPERATIONAL for a device that scans");
    else
        go_offline(root);
}

void empty_the_feeder(Subject& s) {
    if (!s.survey.declares(WIA_EVENT_FEEDER_EMPTIED)) return;
    const auto emptied = [](const Event& event) { return event.guid == WIA_EVENT_FEEDER_EMPTIED; };
    s.prepare_small_scan();
    s.act(Action::load, 1);
    s.trial.watch();
    s.act(Action::load, 0);
    const auto events = s.trial.events_until(emptied, patience(s));
    if (events.empty() || !emptied(events.back()))
        throw Skip{"no WIA_EVENT_FEEDER_EMPTIED came when the paper was taken out"};
    s.root().forget();
    s.expect(event_12, !(s.root().now().number(WIA_DPS_DOCUMENT_HANDLING_STATUS) & FEED_READY),
             "WIA_DPS_DOCUMENT_HANDLING_STATUS still has FEED_READY when WIA_EVENT_FEEDER_EMPTIED arrives");
    s.scan();
    // Events keep their order, so the button's shows that no other is still to come.
    if (s.can(Action::button)) s.act(Action::button);
    const auto later = s.trial.events_until([](const Event& event) { return event.guid != WIA_EVENT_FEEDER_LOADED; },
                                            s.can(Action::button) ? patience(s) : 1500ms);
    s.expect(event_12, std::none_of(later.begin(), later.end(), emptied),
             "it raised WIA_EVENT_FEEDER_EMPTIED when a scan job took the last sheet");
}

const Scenario event_table[] = {
    {"capabilities", Scope::device, {event_01, event_02, event_07}, inspect_capabilities},
    {"button", Scope::device, {event_06, event_03, event_07, event_09}, press_button},
    {"null-handle", Scope::device, {event_08}, disarm_interrupts},
    {"offline", Scope::device, {event_10, memory_07}, report_status},
    {"feeder-events", Scope::feeder, {event_12}, empty_the_feeder},
};

}  // namespace

Scenarios event_scenarios() { return event_table; }

}  // namespace wia::check
