// What a driver does when its USB device fails it. The host injects the faults, so any device will do.
#include <algorithm>

#include "scenario.hpp"

namespace wia::check {
namespace {

using FaultKind = UsbFault::Kind;
using Transfers = std::vector<std::string>;

struct Mishap {
    UsbFault fault;
    std::string text;  // Such as "a stall at transfer 3 of 12 (USB bulk IN) of a scan".
};

bool has_usb_device(const Subject& s) { return s.survey.settings.usb_peer > UsbPeer::missing; }

// At the first, a middle and the last transfer that the fault can strike, and in the middle of the bulk data.
std::vector<Mishap> mishaps_for(const Transfers& transfers, FaultKind kind, std::string_view during) {
    const UsbFault sample{kind};
    std::vector<std::uint32_t> open, data;
    for (std::uint32_t i = 0; i < transfers.size(); ++i) {
        if (!sample.needs_read() || transfers[i].ends_with(" IN")) open.push_back(i);
        if (transfers[i] == usb_call::bulk_in) data.push_back(i);
    }
    if (open.empty()) return {};
    const std::vector<std::uint32_t>& middle = data.empty() ? open : data;
    const char* const name = usb_fault_names[static_cast<std::size_t>(kind)];
    std::vector<Mishap> mishaps;
    for (const std::uint32_t at : std::set{open.front(), middle[middle.size() / 2], middle.back(), open.back()}) {
        mishaps.push_back({{kind, at + 1},
                           cat(kind == FaultKind::unplug || kind == FaultKind::empty_read ? "an " : "a ", name,
                               " at transfer ", at + 1, " of ", transfers.size(), " (", transfers[at], ") ", during)});
    }
    return mishaps;
}

class FaultyScans {
public:
    explicit FaultyScans(Subject& subject) : s_(subject), trial_(subject.trial) {
        if (s_.survey.settings.usb_peer == UsbPeer::real && !s_.survey.settings.allow_usb_faults)
            throw unconfigured(R"(faults on a real device need "allow_usb_faults" in its check settings)");
        if (s_.takes_paper() && !s_.survey.is_recording()) s_.need(Action::load);
        loading = trial_.take_usb_transfers();
        s_.prepare_small_scan();
        reference_ = scan();
        // The first scan may have calibrated, which later ones do not.
        if (!s_.survey.is_recording()) is_steady_ = has_same_pages(scan());
        scanning = trial_.take_usb_transfers();
        if (!reference_.delivered()) throw blocked("a plain scan " + reference_.summary());
    }

    Transfers loading, scanning;

    void during_scan(const Mishap& mishap) {
        if (s_.survey.is_recording()) start_afresh();
        begin(mishap);
        const Scan faulty = scan(mishap.fault);
        if (!end(mishap)) return;
        s_.expect(usb_02, faulty.result != S_OK || is_undamaged(faulty),
                  cat("after ", mishap.text, ", the scan returned S_OK with ",
                      faulty.files() == 0 ? "no page" : "a page that differs from that of an undisturbed scan"));
        expect_recovery(mishap, mishap.fault.kind == FaultKind::unplug);
    }

    void while_loading(const Mishap& mishap) {
        trial_.excuse({lifecycle_03, lifecycle_06});
        unload();
        begin(mishap);
        trial_.service().inject(mishap.fault, s_.survey.device.id);
        trial_.failure_of([&] { s_.reconnect(); });
        if (end(mishap)) expect_recovery(mishap, true);
    }

private:
    void unload() const {
        trial_.failure_of([&] { trial_.service().unload(s_.survey.device.id); });
    }

    void start_afresh() {
        unload();
        s_.reconnect();
        s_.prepare_small_scan();
    }

    Scan scan(UsbFault fault = {}) {
        s_.offer_sheet();
        s_.now();
        trial_.take_usb_transfers();
        trial_.service().inject(fault, s_.survey.device.id);
        return s_.scan_as_loaded();
    }

    void begin(const Mishap& mishap) {
        faults_ = trial_.count(usb_call::fault);
        s_.about(usb_01);
        trial_.set_circumstance(", after " + mishap.text);
    }

    // False if the transfer that it was meant for did not come. An unplugged driver has to survive unloading too.
    bool end(const Mishap& mishap) {
        if (mishap.fault.kind == FaultKind::unplug) unload();
        trial_.service().inject({}, s_.survey.device.id);
        return trial_.count(usb_call::fault) > faults_ && s_.expect(usb_01, true, "");
    }

    bool has_same_pages(const Scan& other) const {
        return std::ranges::equal(other.streams, reference_.streams, std::mem_fn(&ReceivedStream::same_bytes));
    }

    // No two scans of real paper are the same, so there a page has only to be whole.
    bool is_undamaged(const Scan& other) const {
        const auto is_as_large = [](const ReceivedStream& one, const ReceivedStream& good) {
            return !good.decodes() || (one.decodes() && one.decoded().info.height == good.decoded().info.height);
        };
        return is_steady_ ? has_same_pages(other) : std::ranges::equal(other.streams, reference_.streams, is_as_large);
    }

    // A user tries twice, the second time after opening the device again. A page that is called good must be so.
    void expect_recovery(const Mishap& mishap, bool reconnect) {
        if (s_.survey.is_recording())
            return trial_.skip(usb_03, unconfigured("a recording cannot show how the device recovers"));
        Scan again;
        std::optional<Error> failure;
        for (int tries = 0; tries < 2 && !again.delivered(); ++tries) {
            failure = trial_.failure_of([&] {
                if (reconnect || tries > 0) s_.reconnect(), s_.prepare_small_scan();
                again = scan();
            });
        }
        const std::string outcome = failure             ? failure->what()
                                    : again.delivered() ? "the next scan gave a damaged page"
                                                        : "the next scan " + again.summary();
        if (!s_.expect(usb_03, again.delivered() && is_undamaged(again), cat("after ", mishap.text, ", ", outcome)))
            start_afresh();
    }

    Subject& s_;
    Trial& trial_;
    Scan reference_;
    bool is_steady_ = true;
    int faults_ = 0;
};

template <FaultKind... kinds>
void disturb_scan(Subject& s) {
    if (!has_usb_device(s)) return;
    FaultyScans scans(s);
    for (const FaultKind kind : {kinds...}) {
        for (const Mishap& mishap : mishaps_for(scans.scanning, kind, "of a scan")) scans.during_scan(mishap);
    }
}

void disturb_loading(Subject& s) {
    if (!has_usb_device(s)) return;
    FaultyScans scans(s);
    for (const FaultKind kind :
         {FaultKind::unplug, FaultKind::stall, FaultKind::timeout, FaultKind::short_read, FaultKind::empty_read}) {
        for (const Mishap& mishap : mishaps_for(scans.loading, kind, "while loading")) scans.while_loading(mishap);
    }
}

// The device stays, so that the driver has only the event to go by. Clients that have not heard yet go on asking.
void disconnect(Subject& s) {
    if (!has_usb_device(s)) return;
    if (s.trial.count("MicroEntry") > 0) return s.trial.skip(event_11, {"a microdriver is not told of the event"});
    s.prepare_small_scan();
    s.item().probe(Probe::disconnect_event);
    s.trial.take_usb_transfers();
    s.trial.excuse({lifecycle_12});
    s.trial.failure_of([&] { s.device().online_state(); });
    s.trial.failure_of([&] { s.root().item().properties(); });
    s.scan_as_loaded();
    s.trial.failure_of([&] { s.trial.service().unload(s.survey.device.id); });
    const Transfers transfers = s.trial.take_usb_transfers();
    s.expect(event_11, transfers.empty(),
             cat("after WIA_EVENT_DEVICE_DISCONNECTED it made ", transfers.size(),
                 transfers.size() == 1 ? " transfer" : " transfers",
                 transfers.empty() ? "" : ", beginning with " + transfers[0]));
}

const std::vector<Rule> fault_rules = {usb_01, usb_02, usb_03};

const Scenario usb_table[] = {
    {"usb-unplug", Scope::scans, fault_rules, disturb_scan<FaultKind::unplug>},
    {"usb-failures", Scope::scans, fault_rules, disturb_scan<FaultKind::stall, FaultKind::timeout>},
    {"usb-short-reads", Scope::scans, fault_rules, disturb_scan<FaultKind::short_read, FaultKind::empty_read>},
    {"usb-loading", Scope::one_scan, {usb_01, usb_03}, disturb_loading},
    {"disconnect", Scope::one_scan, {event_11, usb_04, usb_05}, disconnect},
};

}  // namespace

Scenarios usb_scenarios() { return usb_table; }

}  // namespace wia::check
