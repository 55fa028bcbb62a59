// Scans in every format and size, and with a client that is as awkward as it may be.
#include <algorithm>
#include <condition_variable>
#include <thread>

#include "images.hpp"
#include "scenario.hpp"

namespace wia::check {
namespace {

using Point = TransferFaults::Point;

Scan scan_with(Subject& s, const TransferFaults& faults) { return s.scan({.options = {.faults = faults}}); }

// An image that is wrong with the default settings is wrong with all, and once is enough to say so.
void expect_image(Subject& s, Rule rule, const std::string& what) {
    const Scan scan = s.scan();
    if (s.expect(rule, scan.delivered(), cat("a scan with ", what, ' ', scan.summary())) && s.facts.image_matches)
        judge_image(s, scan);
}

void sweep_formats(Subject& s) {
    s.prepare_small_scan();
    for (const WIA_FORMAT_INFO& pair : s.facts.formats) {
        s.about(transfer_01);
        if (s.select_format(pair.guidFormatID, pair.lTymed))
            expect_image(
                s, transfer_01,
                cat(guid_name(pair.guidFormatID), " and ", value_text(WIA_IPA_TYMED, Level::child, pair.lTymed)));
    }
    s.reconnect();
    s.about(transfer_02);
    s.prepare_small_scan();
    if (!s.now().writable(WIA_IPA_TYMED)) return;
    for (const VARTYPE type : {VT_I4, VT_UI4}) {
        const std::string what = "WIA_IPA_TYMED written as " + type_name(type);
        if (s.expect(transfer_02, s.own().accepts(WIA_IPA_TYMED, Value(type, Scalar(s.now().number(WIA_IPA_TYMED)))),
                     "it refused " + what))
            expect_image(s, transfer_02, what);
    }
}

void show_whole_area(Subject& s) {
    s.prepare_small_scan();
    for (const PROPID id : {WIA_IPS_XRES, WIA_IPS_YRES}) s.own().approach(id, 75);
    s.select_area(INT32_MAX, INT32_MAX);
    const Scan scan = s.scan();
    if (!scan.delivered()) return;
    if (s.facts.image_matches) judge_image(s, scan);
    if (auto thumbnail = thumbnail_of(scan.streams.front(),
                                      s.facts.path + (s.is_wia2() || s.facts.role != Role::feeder ? "" : " (feeder)")))
        s.trial.show(std::move(*thumbnail));
}

void vary_geometry(Subject& s) {
    show_whole_area(s);
    if (!s.facts.image_matches) return;
    s.reconnect();
    for (const Value& type : s.now().choices(WIA_IPA_DATATYPE)) {
        for (const int width : {97, 130}) {
            s.reconnect();
            s.own().choose(WIA_IPA_DATATYPE, type);
            s.prepare_small_scan(width, 33);
            s.own().approach(WIA_IPS_XPOS, 13);
            s.own().approach(WIA_IPS_YPOS, 7);
            if (width == 130) s.select_format(WiaImgFmt_RAW, TYMED_FILE) || s.select_bands();
            judge_image(s, s.scan());
        }
    }
    s.reconnect();
    s.prepare_small_scan();
    if (s.now().number(WIA_IPS_PAGE_SIZE) != WIA_PAGE_AUTO && s.own().choose(WIA_IPS_PAGE_SIZE, WIA_PAGE_AUTO))
        judge_image(s, s.scan());
}

void scan_smallest(Subject& s) {
    if (!s.facts.is_scan_source() || !s.now().writable(WIA_IPS_XEXTENT)) return;
    s.prepare_small_scan(0, 0);
    for (const PROPID id : {WIA_IPS_XEXTENT, WIA_IPS_YEXTENT}) {
        if (!s.expect(field_01, s.now().number(id, 1) > 0, id, "it took 0, of which no image can be made")) return;
    }
    expect_image(s, field_01, "the smallest area");
}

void scan_with_each_value(Subject& s) {
    scan_smallest(s);
    for (const PROPID id : image_settings()) {
        const std::vector<Value> values = s.facts.properties.choices(id);
        if (values.size() < 2) continue;
        s.reconnect();
        s.prepare_small_scan();
        for (const Value& value : values) {
            if (value == s.facts.properties.find(id)->value || !s.own().choose(id, value)) continue;
            s.select_area(101, 67);
            expect_image(s, field_01, s.own().text(id, value));
        }
    }
}

void use_awkward_streams(Subject& s) {
    s.prepare_small_scan();
    constexpr std::uint32_t prefill = 4099;
    for (const auto& [rule, faults] :
         {std::pair<Rule, TransferFaults>{transfer_07, {.prefill = prefill}}, {transfer_08, {.move_position = true}}}) {
        s.about(rule);
        const Scan scan = scan_with(s, faults);
        if (!s.trial.has_breach_of(rule))
            s.expect(rule, scan.delivered(),
                     cat("a scan into a stream that ", faults.prefill > 0 ? "held data already " : "the client moved ",
                         scan.summary()));
    }
    s.about(field_11);
    const Scan scan = scan_with(s, {.forward_only = true});
    if (FAILED(scan.result)) s.expect(field_11, true, "");
    if (!scan.delivered() || !s.facts.image_matches) return;
    for (const Judgement& judgement : image_judgements(s.facts, s.survey.model, s.now(), scan.streams.front())) {
        s.expect(field_11, !judgement.spoils(),
                 "a scan into a stream that cannot seek back succeeded, but " + judgement.breach.message);
    }
}

void hand_out_null_stream(Subject& s) {
    s.prepare_small_scan();
    const Scan scan = scan_with(s, {Point::next_stream, 1, S_OK});
    s.expect(transfer_18, FAILED(scan.result),
             cat("GetNextStream gave S_OK and no stream, and the scan ", scan.summary()));
}

// The engine's monitors judge how the driver takes the answer. This judges what comes after.
void break_off(Subject& s, HRESULT answer) {
    Rule rule = answer == S_FALSE ? transfer_12 : transfer_17;
    for (bool more = true; more; more = s.now().number(WIA_IPA_TYMED) == TYMED_FILE && s.select_bands()) {
        s.prepare_small_scan();
        const int earlier_writes = s.trial.count("IStream::Write");
        const auto last = static_cast<std::uint32_t>(s.scan().callbacks);
        const auto writes = static_cast<std::uint32_t>(s.trial.count("IStream::Write") - earlier_writes);
        std::vector<TransferFaults> faults;
        for (const std::uint32_t at : std::set<std::uint32_t>{1, 2, last / 2, last}) {
            if (at > 0 && at <= last) faults.push_back({Point::callback, at, answer});
        }
        if (s.is_wia2()) faults.push_back({Point::next_stream, 1, answer});
        // Headers, pixels and a closing repair of the header are often written by different code.
        for (const std::uint32_t at : std::set<std::uint32_t>{1, 2, writes / 2, writes}) {
            if (s.is_wia2() && FAILED(answer) && at > 0 && at <= writes)
                faults.push_back({Point::stream_access, at, STG_E_MEDIUMFULL});
        }
        for (const TransferFaults& fault : faults) {
            s.about(rule);
            scan_with(s, fault);
            s.about(robustness_03);
            const Scan next = s.scan();
            if (!s.expect(robustness_03, next.delivered(),
                          cat("after a ", answer == S_FALSE ? "cancelled" : "failed", " transfer, the next ",
                              next.summary())))
                return;
        }
    }
}

void skip_the_item(Subject& s) {
    s.prepare_small_scan();
    const Scan scan = s.scan({.on_stream = [](int) { return TransferSink::Choice::skip; }});
    // A feeder may take the next sheet in place of the skipped one, until it has none.
    const bool fed = s.facts.role == Role::feeder || s.facts.role == Role::automatic;
    if (scan.capped || (fed && (scan.result == WIA_STATUS_END_OF_MEDIA || scan.result == WIA_ERROR_PAPER_EMPTY)))
        return;
    s.expect(transfer_16, scan.result == S_OK,
             cat("the client skipped the item, and the scan ", scan.summary(), "; expected S_OK"));
}

void vary_buffers(Subject& s) {
    s.prepare_small_scan(400, 400);
    s.about(transfer_27);
    if (s.select_format(WiaImgFmt_BMP, TYMED_FILE)) {
        const Scan scan = scan_with(s, {.no_callback = true});
        s.expect(transfer_27, scan.delivered(), "a file transfer without a callback " + scan.summary());
    }
    if (!s.select_bands()) return;
    for (const bool twice : {false, true}) {
        s.about(twice ? transfer_26 : memory_08);
        const Scan scan = s.scan({.options = {.buffer_size = 1, .double_buffering = twice}});
        if (twice && !scan.delivered()) s.expect(transfer_26, false, "a transfer with two buffers " + scan.summary());
    }
}

void scan_slowly(Subject& s) {
    using namespace std::chrono_literals;
    const auto duration = [&] {
        const CallRecord* call = s.trial.latest("drvAcquireItemData");
        return call ? call->duration : 0ns;
    };
    s.need(Action::slow);
    s.prepare_small_scan();
    s.act(Action::slow);
    const Scan full = s.scan();
    const auto whole = duration();
    if (!full.delivered() || whole < 200ms)
        throw unconfigured("the action \"slow\" must make a small scan take 0.2 s or more");
    const auto wanted = std::max<std::int64_t>(5, whole / 2s);
    s.expect(transfer_30, full.callbacks >= wanted,
             cat("a slow scan made ", full.callbacks, " callbacks; expected about ten, and one a second"));
    if (full.callbacks < 3) return;
    // A busy machine can delay any one attempt.
    bool sooner = false;
    for (int attempt = 0; attempt < 3 && !sooner; ++attempt) {
        scan_with(s, {Point::callback, 1, S_FALSE});
        sooner = duration() < whole * 3 / 4;
    }
    s.expect(transfer_19, sooner, "a scan that was cancelled at its first callback took about as long as a whole one");
}

void cancel_stalled_scan(Subject& s) {
    s.need(Action::stall);
    s.prepare_small_scan();
    s.offer_sheet();
    s.act(Action::stall);
    // Nothing tells a client that the hardware has stalled, so it cancels a moment after the start, and again.
    const std::jthread canceller([&service = s.trial.service()](const std::stop_token& stop) {
        std::mutex mutex;
        std::unique_lock lock(mutex);
        std::condition_variable_any never;
        while (!never.wait_for(lock, stop, std::chrono::milliseconds(200), [&] { return stop.stop_requested(); }))
            service.interrupt();
    });
    try {
        const Scan scan = s.scan_as_loaded();
        // The service answers S_FALSE after any cancel, so only the time shows whether the driver took notice.
        if (const CallRecord* call = s.trial.latest("drvAcquireItemData"); call && scan.result == S_FALSE)
            s.expect(robustness_02, call->duration < std::chrono::seconds(10),
                     "a stalled scan went on for over 10 s after WIA_EVENT_CANCEL_IO");
    } catch (const Error&) {
        auto breach = s.trial.take_crash();
        if (!breach) throw;
        // To hang is all that this rule forbids, so it weighs as the rule does.
        if (breach->outcome == Outcome::timeout && breach->rule == robustness_02) {
            breach->outcome = Outcome::fail;
            breach->message = "a stalled scan did not end on WIA_EVENT_CANCEL_IO: " + breach->message;
        }
        s.trial.judge(std::move(*breach), false);
    }
}

void scan_after_outage(Subject& s) {
    s.need(Action::offline);
    s.need(Action::online);
    s.prepare_small_scan();
    s.offer_sheet();
    s.act(Action::offline);
    s.scan_as_loaded();
    s.trial.failure_of([&] { s.device().online_state(); });
    s.act(Action::online);
    // An application may have to connect again.
    if (s.scan().delivered()) return void(s.expect(robustness_11, true, ""));
    s.reconnect();
    s.prepare_small_scan();
    const Scan scan = s.scan();
    s.expect(robustness_11, scan.delivered(), "after the device was offline and came back, a scan " + scan.summary());
}

const Scenario transfer_table[] = {
    {"formats", Scope::scans, {transfer_01, transfer_02, transfer_23, transfer_24, transfer_29}, sweep_formats},
    {"geometry",
     Scope::scans,
     {field_03, field_04, transfer_21, transfer_23, transfer_24, transfer_33, transfer_34, validate_17},
     vary_geometry},
    {"each-value", Scope::scans, {field_01, field_03, field_04, transfer_23}, scan_with_each_value},
    {"streams", Scope::scans, {transfer_07, transfer_08, field_11}, use_awkward_streams, DriverModel::wia2},
    {"null-stream", Scope::scans, {transfer_18}, hand_out_null_stream, DriverModel::wia2},
    {"cancel",
     Scope::scans,
     {transfer_12, transfer_13, transfer_14, transfer_15, robustness_03, lock_02},
     [](Subject& s) { break_off(s, S_FALSE); }},
    {"client-errors",
     Scope::scans,
     {transfer_17, transfer_13, transfer_14, robustness_03, lock_02},
     [](Subject& s) { break_off(s, E_OUTOFMEMORY); }},
    {"skip", Scope::scans, {transfer_16}, skip_the_item, DriverModel::wia2},
    {"buffers",
     Scope::one_scan,
     {transfer_27, transfer_25, transfer_26, transfer_28, transfer_29, memory_08},
     vary_buffers,
     DriverModel::wia1},
    {"outage", Scope::one_scan, {robustness_11}, scan_after_outage},
    {"slow", Scope::one_scan, {transfer_30, transfer_19}, scan_slowly},
    {"stall", Scope::one_scan, {robustness_02}, cancel_stalled_scan},
};

}  // namespace

Scenarios transfer_scenarios() { return transfer_table; }

}  // namespace wia::check
