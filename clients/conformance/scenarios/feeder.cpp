// Jobs of several pages, and what goes wrong with paper.
#include <algorithm>

#include "images.hpp"
#include "scenario.hpp"

namespace wia::check {
namespace {

using Choice = TransferSink::Choice;

void prepare_job(Subject& s, int pages) {
    s.prepare_small_scan();
    s.select_bands();
    if (!s.feeder().choose(WIA_IPS_PAGES, pages)) throw Skip{cat("the feeder does not take a page count of ", pages)};
}

Scan run_job(Subject& s, int sheets, const ScanPlan& plan = {}) {
    s.act(Action::load, sheets);
    const int ends = s.trial.count("wiasSendEndOfPage");
    Scan scan = s.scan_as_loaded(plan);
    if (s.is_wia2() || s.now().number(WIA_IPA_TYMED) != TYMED_CALLBACK) return scan;
    const auto page_bytes = static_cast<std::uint64_t>(s.now().number(WIA_IPA_ITEM_SIZE));
    if (page_bytes > 0 && scan.bytes_written >= 2 * page_bytes &&
        !s.expect(feeder_09, s.trial.count("wiasSendEndOfPage") > ends || scan.offered > 1,
                  "several pages came with no wiasSendEndOfPage between them"))
        throw blocked("the pages of a job cannot be told apart (feeder-09)");
    return scan;
}

// Without the action to load the sheets, the job gets whatever paper there is.
Scan run_job_on_any_paper(Subject& s, int sheets, const ScanPlan& plan = {}) {
    return s.can(Action::load) ? run_job(s, sheets, plan) : s.scan_as_loaded(plan);
}

std::int64_t paper_status(Subject& s) {
    s.root().forget();
    return s.root().now().number(WIA_DPS_DOCUMENT_HANDLING_STATUS, -1);
}

void expect_no_stub(Subject& s, const Scan& scan, int pages, const char* when) {
    s.expect(field_06, scan.offered <= pages,
             cat("it ", s.is_wia2() ? "asked for a stream " : "sent data ", when,
                 ", which leaves the client an empty file"));
}

void count_pages_of_job(Subject& s) {
    prepare_job(s, 3);
    // Any amount of paper shows a job that claims success with a wrong count.
    const Scan scan = run_job_on_any_paper(s, 5);
    if (scan.result != S_OK) s.need(Action::load);
    const bool one_stream =
        s.is_wia2() && scan.offered == 1 && scan.files() == 1 && s.facts.image_matches &&
        scan.bytes_written > 2 * static_cast<std::uint64_t>(s.now().number(WIA_IPA_BYTES_PER_LINE) *
                                                            s.now().number(WIA_IPA_NUMBER_OF_LINES)) +
                                 2048;
    if (one_stream) {
        s.expect(transfer_10, false, "three pages came in one stream with TYMED_FILE");
        return;
    }
    if (!s.expect(feeder_01, scan.result == S_OK && scan.files() == 3,
                  cat("a job of 3 pages ", s.can(Action::load) ? "from 5 sheets " : "", scan.summary())))
        return;
    judge_headers(s, scan);
    if (!s.is_wia2()) return;
    s.about(transfer_10);
    s.expect(transfer_10, true, "");
    for (const WIA_FORMAT_INFO& pair : s.facts.formats) {
        if (pair.lTymed != TYMED_MULTIPAGE_FILE || !s.can(Action::load) ||
            !s.select_format(pair.guidFormatID, pair.lTymed))
            continue;
        const Scan file = run_job(s, 3);
        if (!file.delivered() || !s.expect(transfer_10, file.offered == 1,
                                           cat("a job with TYMED_MULTIPAGE_FILE asked for ", file.offered, " streams")))
            continue;
        // The message is optional, and may or may not come before the first page.
        if (file.new_pages == 1 || file.new_pages > 3)
            s.trial.judge(
                {transfer_10, s.facts.info.full_name, "",
                 cat("a file of 3 pages came with ", file.new_pages, " WIA_TRANSFER_MSG_NEW_PAGE"), Outcome::warn},
                false);
        if (pair.guidFormatID == WiaImgFmt_TIFF)
            s.expect(feeder_01, count_pages(file) == 3,
                     cat("the TIFF file of a job of 3 pages holds ", count_pages(file)));
    }
}

void scan_all_pages(Subject& s) {
    s.prepare_small_scan();
    if (s.feeder().now().writable(WIA_IPS_PAGES))
        s.expect(field_02, s.feeder().accepts(WIA_IPS_PAGES, ALL_PAGES),
                 "it refused a page count of 0, which is how applications ask for all pages");
    prepare_job(s, ALL_PAGES);
    s.about(field_07);
    const Scan scan = run_job(s, 3, {.most_streams = 12});
    if (!s.expect(field_07, !scan.capped, "a job of all pages from 3 sheets " + scan.summary())) return;
    if (s.expect(feeder_02,
                 (scan.result == S_OK || scan.result == WIA_STATUS_END_OF_MEDIA) &&
                     (scan.files() == 3 || (scan.files() == 4 && scan.streams[3].size() < scan.streams[0].size())),
                 "a job of all pages from 3 sheets " + scan.summary()))
        expect_no_stub(s, scan, 3, "after the last page");
}

void run_out_of_paper(Subject& s) {
    prepare_job(s, 5);
    const Scan partial = run_job(s, 2);
    if (!partial.capped)
        s.expect(feeder_03, partial.result == WIA_STATUS_END_OF_MEDIA,
                 cat("a job of 5 pages from 2 sheets ", partial.summary(), "; expected WIA_STATUS_END_OF_MEDIA"));
    s.about(feeder_04);
    const Scan none = run_job(s, 0);
    if (s.expect(feeder_04, none.result == WIA_ERROR_PAPER_EMPTY,
                 cat("a job with an empty feeder ", none.summary(), "; expected WIA_ERROR_PAPER_EMPTY")))
        expect_no_stub(s, none, 0, "with an empty feeder");
}

void jam_paper(Subject& s) {
    s.need(Action::load);
    prepare_job(s, 3);
    for (const int page : {1, 2}) {
        s.act(Action::jam, page);
        const Scan scan = run_job(s, 3);
        // A later jam that costs no data may also end the job as if the paper had run out.
        const bool harmless = page > 1 && scan.result == WIA_STATUS_END_OF_MEDIA && scan.offered == page - 1;
        s.expect(feeder_05, FAILED(scan.result) || harmless,
                 cat("a job with a jam on page ", page, ' ', scan.summary()));
        if (const std::int64_t status = paper_status(s); status >= 0 && scan.result == WIA_ERROR_PAPER_JAM)
            s.expect(feeder_10, (status & PAPER_JAM) != 0,
                     "WIA_DPS_DOCUMENT_HANDLING_STATUS lacks PAPER_JAM after a jam");
    }
}

void feed_two_sheets(Subject& s) {
    s.need(Action::load);
    prepare_job(s, 3);
    const bool asked = s.own().choose(WIA_IPS_MULTI_FEED, WIA_MULTI_FEED_DETECT_STOP_ERROR);
    if (!asked && s.now().has(WIA_IPS_MULTI_FEED)) throw Skip{"it needs WIA_MULTI_FEED_DETECT_STOP_ERROR"};
    s.act(Action::double_feed, 2);
    const Scan scan = run_job(s, 4);
    // A scanner that cannot detect a double feed may well take it for a jam.
    const std::int64_t status = std::max<std::int64_t>(paper_status(s), 0);
    if (scan.files() >= 3 || (!asked && scan.result != WIA_ERROR_MULTI_FEED && !(status & MULTIPLE_FEED))) return;
    if (s.expect(feeder_11, scan.result == WIA_ERROR_MULTI_FEED,
                 cat("a job that a double feed stopped ", scan.summary(), "; expected WIA_ERROR_MULTI_FEED")))
        s.expect(feeder_11, (status & MULTIPLE_FEED) != 0,
                 "WIA_DPS_DOCUMENT_HANDLING_STATUS lacks MULTIPLE_FEED after a double feed");
}

void read_paper_status(Subject& s) {
    const std::int64_t handling = s.survey.root().properties.number(WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES);
    if ((handling & (DETECT_SCAN | DETECT_FEED)) == DETECT_SCAN)
        throw Skip{"the feeder detects paper only by scanning"};
    for (const int sheets : {0, 2, 0}) {
        s.act(Action::load, sheets);
        if (const std::int64_t status = paper_status(s); status >= 0)
            s.expect(feeder_10, ((status & FEED_READY) != 0) == (sheets > 0),
                     sheets > 0 ? "WIA_DPS_DOCUMENT_HANDLING_STATUS lacks FEED_READY with paper loaded"
                                : "WIA_DPS_DOCUMENT_HANDLING_STATUS has FEED_READY with an empty feeder");
    }
}

bool has_backs(Subject& s) {
    if (!s.feeder().choose(WIA_IPS_PAGES, 4) && !s.feeder().choose(WIA_IPS_PAGES, ALL_PAGES)) return true;
    const Scan job = run_job(s, 2);
    s.feeder().choose(WIA_IPS_PAGES, 2);
    if (!s.expect(feeder_06, job.files() >= 4,
                  cat("a duplex job from 2 sheets ", job.summary(), "; expected both sides of each")))
        return false;
    const auto same = [&](std::size_t a, std::size_t b) { return job.streams[a].same_bytes(job.streams[b]); };
    return s.expect(feeder_06, same(0, 2) || !same(0, 1) || !same(2, 3),
                    "in a duplex job each sheet's back is a copy of its front");
}

void scan_both_sides(Subject& s) {
    s.prepare_small_scan();
    // The two sides may look alike in a corner.
    for (const PROPID id : {WIA_IPS_XRES, WIA_IPS_YRES}) s.own().approach(id, 75);
    s.select_area(INT32_MAX, INT32_MAX);
    s.select_bands();
    const LONG feeder = s.is_wia2() ? 0 : FEEDER;
    if (!(s.survey.root().properties.number(WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES) & DUP) &&
        !s.feeder().now().offers(WIA_IPS_DOCUMENT_HANDLING_SELECT, feeder | DUPLEX))
        return;
    if (!s.expect(field_02, s.select_sides(DUPLEX) || s.select_sides(DUPLEX | FRONT_FIRST),
                  "it advertises duplex, but refused DUPLEX"))
        return;
    s.about(feeder_08);
    for (const LONG other : {FRONT_ONLY, ADVANCED_DUPLEX}) {
        const Value pair = feeder | DUPLEX | other;
        if (s.feeder().now().offers(WIA_IPS_DOCUMENT_HANDLING_SELECT, pair) &&
            !s.expect(feeder_08, !s.feeder().accepts(WIA_IPS_DOCUMENT_HANDLING_SELECT, pair),
                      "it took " + s.feeder().text(WIA_IPS_DOCUMENT_HANDLING_SELECT, pair)))
            s.select_sides(DUPLEX);
    }
    if (const Value both = feeder | DUPLEX | FRONT_FIRST | BACK_FIRST;
        s.feeder().now().offers(WIA_IPS_DOCUMENT_HANDLING_SELECT, both) &&
        s.feeder().accepts(WIA_IPS_DOCUMENT_HANDLING_SELECT, both)) {
        s.trial.judge(
            {feeder_08, s.facts.info.full_name, "", "it took FRONT_FIRST and BACK_FIRST together", Outcome::warn},
            false);
        s.select_sides(DUPLEX);
    }
    s.about(feeder_06);
    if (!s.feeder().choose(WIA_IPS_PAGES, 2)) return;
    const Scan sheet = run_job(s, 3);
    if (!s.expect(feeder_06, sheet.files() == 2,
                  cat("a duplex job of 2 pages ", sheet.summary(), "; a page is one side")))
        return;
    judge_headers(s, sheet);
    if (!has_backs(s)) return;
    // Only simulated paper looks the same twice, so only there can a wrong order show.
    if (!sheet.streams[0].same_bytes(sheet.streams[1]) && s.select_sides(DUPLEX | BACK_FIRST)) {
        const Scan turned = run_job(s, 3);
        if (turned.delivered())
            s.expect(feeder_06, !turned.streams[0].same_bytes(sheet.streams[0]),
                     "with BACK_FIRST the front still came first");
    }
    s.about(feeder_07);
    const bool offered = s.feeder().now().offers(WIA_IPS_PAGES, 1);
    if (!s.expect(feeder_07, !offered || s.feeder().choose(WIA_IPS_PAGES, 1),
                  "it advertises a page count of 1 in duplex, but refused it") ||
        !offered)
        return;
    const Scan side = run_job(s, 3);
    s.expect(feeder_07, side.files() == 1, cat("it takes a page count of 1 in duplex, but the job ", side.summary()));
}

void refuse_pages(Subject& s) {
    prepare_job(s, 3);
    // The cancelled jobs come first, since they need least paper.
    const auto job = [&](const ScanPlan& plan) { return run_job_on_any_paper(s, 3, plan); };
    s.about(transfer_15);
    const Scan cancelled = job({.on_stream = [](int page) { return page == 1 ? Choice::cancel : Choice::take; }});
    s.about(transfer_13);
    const Scan next = job({.options = {.faults = {TransferFaults::Point::callback, 1, S_FALSE}}});
    // The engine's monitors judge both. The second shows that the first had a page to abandon.
    if (cancelled.offered > 1 && next.offered > 0)
        s.expect(transfer_15, true, "");
    else
        s.need(Action::load);
    s.about(transfer_16);
    for (const int skipped : {0, 1, 2}) {
        const Scan scan =
            job({.on_stream = [skipped](int page) { return page == skipped ? Choice::skip : Choice::take; }});
        if (scan.result == WIA_STATUS_END_OF_MEDIA || scan.result == WIA_ERROR_PAPER_EMPTY) s.need(Action::load);
        // Without the skipped page the count may fall short, which is no fault of the driver's.
        const bool ended_well = scan.result == S_OK || scan.result == WIA_STATUS_END_OF_MEDIA;
        if (scan.offered > skipped &&
            !s.expect(transfer_16, ended_well && scan.files() >= 2,
                      cat("the client skipped page ", skipped + 1, " of 3, and the job ", scan.summary())))
            break;
    }
}

void command_the_motor(Subject& s) {
    if (s.facts.role != Role::feeder ||
        s.now().number(WIA_IPS_FEEDER_CONTROL, WIA_FEEDER_CONTROL_AUTO) != WIA_FEEDER_CONTROL_AUTO)
        return;
    for (const Capability& command : s.item().capabilities().commands) {
        if (command.guid != WIA_CMD_START_FEEDER && command.guid != WIA_CMD_STOP_FEEDER) continue;
        const auto failure = s.trial.failure_of([&] { s.item().command(command.guid); });
        s.expect(feeder_12, failure && failure->code() == WIA_ERROR_INVALID_COMMAND,
                 cat("under automatic control ", guid_name(command.guid),
                     failure ? " failed with " + hresult_name(failure->code()) : " succeeded",
                     "; expected WIA_ERROR_INVALID_COMMAND"));
        if (!failure) s.trial.failure_of([&] { s.item().command(WIA_CMD_STOP_FEEDER); });
    }
}

// A scan under manual control must fall back to automatic control if the motor stands, which makes its state visible.
bool motor_stands(Subject& s) {
    s.prepare_small_scan();
    if (!s.own().choose(WIA_IPS_FEEDER_CONTROL, WIA_FEEDER_CONTROL_MANUAL) || !s.scan().delivered())
        throw Skip{"a scan under manual feeder control does not work"};
    s.own().forget();
    return s.now().number(WIA_IPS_FEEDER_CONTROL) == WIA_FEEDER_CONTROL_AUTO;
}

void leave_motor_running(Subject& s) {
    if (!s.now().offers(WIA_IPS_FEEDER_CONTROL, WIA_FEEDER_CONTROL_MANUAL)) return;
    if (!motor_stands(s))
        throw Skip{
            "a scan with no WIA_CMD_START_FEEDER stays under manual control, so the motor's state cannot be told"};
    if (!s.own().choose(WIA_IPS_FEEDER_CONTROL, WIA_FEEDER_CONTROL_MANUAL)) return;
    s.item().command(WIA_CMD_START_FEEDER);
    s.reconnect();
    if (!s.expect(feeder_13, motor_stands(s),
                  "after a client left with no WIA_CMD_STOP_FEEDER, the driver still takes the feeder for started: the "
                  "next client's scan did not fall back to WIA_FEEDER_CONTROL_AUTO"))
        s.item().command(WIA_CMD_STOP_FEEDER);
}

const Scenario feeder_table[] = {
    {"page-count", Scope::feeder, {feeder_01, feeder_09, transfer_10, transfer_23}, count_pages_of_job},
    {"all-pages", Scope::feeder, {feeder_02, field_02, field_06, field_07}, scan_all_pages},
    {"out-of-paper", Scope::feeder, {feeder_03, feeder_04, field_06}, run_out_of_paper},
    {"jam", Scope::feeder, {feeder_05, feeder_10, transfer_20, memory_07}, jam_paper},
    {"double-feed", Scope::feeder, {feeder_11}, feed_two_sheets},
    {"paper-status", Scope::feeder, {feeder_10}, read_paper_status},
    {"duplex", Scope::feeder, {field_02, feeder_06, feeder_07, feeder_08, transfer_23}, scan_both_sides},
    {"refused-pages", Scope::feeder, {transfer_16, transfer_13, transfer_15}, refuse_pages, DriverModel::wia2},
    {"motor", Scope::settings, {feeder_12}, command_the_motor},
    {"running-motor", Scope::feeder, {feeder_13}, leave_motor_running},
};

}  // namespace

Scenarios feeder_scenarios() { return feeder_table; }

}  // namespace wia::check
