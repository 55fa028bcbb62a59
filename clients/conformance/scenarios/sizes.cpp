// Scans and jobs of the sizes that users make.
#include <algorithm>

#include "images.hpp"
#include "scenario.hpp"
#include "studio.hpp"

namespace wia::check {
namespace {

constexpr int highest_whole_dpi = 600;
constexpr int dozen = 12;

int resolution_up_to(Subject& s, int dpi) {
    const int closest = s.now().nearest(WIA_IPS_XRES, dpi);
    return closest <= dpi ? closest : s.now().nearest(WIA_IPS_XRES, dpi * 2 / 3);
}

std::vector<Shot> whole_pages_of(Subject& s) {
    const int high = resolution_up_to(s, highest_whole_dpi);
    const int usual = resolution_up_to(s, 300);
    std::vector<Shot> shots{{.x_dpi = high, .y_dpi = high},
                            {.x_dpi = high, .y_dpi = usual, .settings = {{WIA_IPA_DATATYPE, WIA_DATA_GRAYSCALE}}},
                            {.x_dpi = usual, .y_dpi = high, .settings = {{WIA_IPA_DATATYPE, WIA_DATA_THRESHOLD}}}};
    for (const WIA_FORMAT_INFO& pair : other_formats(s))
        shots.push_back({.x_dpi = usual, .y_dpi = usual, .format = pair});
    if (!s.is_first_source()) shots.resize(2);
    for (Shot& shot : shots) shot.if_it_fails = field_12;
    return shots;
}

// A carriage takes about as long for each row at any resolution.
void tell_duration(Studio& studio, const std::vector<Shot>& shots) {
    Subject& s = studio.subject;
    const auto& notice = s.trial.bench().options().notice;
    double rows = 0;
    for (const Shot& shot : shots) rows += shot.y_dpi;
    const std::chrono::duration<double> time =
        studio.reference().duration * rows / std::max(s.now().nearest(WIA_IPS_YRES, 75), 1);
    if (notice && !s.survey.settings.simulated && time > std::chrono::seconds(10))
        notice(cat(shots.size(), " whole pages from ", s.facts.path, " may take ",
                   std::chrono::ceil<std::chrono::minutes>(time).count(), " min; --quick leaves them out"));
}

// A feeder may not know how long its sheet is.
void judge_progress(Subject& s, const Picture& page) {
    if (s.facts.role == Role::feeder) return;
    const std::vector<int>& reports = page.percents;
    const bool rises = std::ranges::adjacent_find(reports, std::less()) != reports.end();
    const int highest = reports.empty() ? 0 : std::ranges::max(reports);
    s.expect(transfer_31, rises && highest >= 50,
             cat("through ", page.caption, ", the progress ",
                 rises                ? "only reached "
                 : reports.size() > 1 ? "never rose, from "
                                      : "stayed at ",
                 highest, '%'));
}

// The stream rules hold far down a page too, where a driver may have other code than for its first band.
void disturb_whole_page(Subject& s) {
    for (const PROPID id : {WIA_IPS_XRES, WIA_IPS_YRES}) s.own().approach(id, 200);
    s.select_area(INT32_MAX, INT32_MAX);
    s.select_bands();
    s.about(transfer_08);
    const Scan whole = s.scan({.options = {.faults = {.prefill = 4099, .move_position = true}}});
    const auto late = static_cast<std::uint32_t>(whole.callbacks * 3 / 4);
    if (!whole.delivered() || late == 0) return;
    for (const auto& [rule, answer] : {std::pair{transfer_12, S_FALSE}, {transfer_17, E_OUTOFMEMORY}}) {
        s.about(rule);
        s.scan({.options = {.faults = {TransferFaults::Point::callback, late, answer}}});
    }
}

void scan_whole_pages(Subject& s) {
    Studio studio(s, Studio::Side::front);
    judge_progress(s, studio.reference());
    s.need_time();
    const std::vector<Shot> shots = whole_pages_of(s);
    tell_duration(studio, shots);
    // Whether the page can be compared at all is for the other picture rules to say.
    const std::optional<Picture> control = studio.take({});
    bool comparable =
        control && compare(studio.reference().view, control->view, same_scanner).kind == Comparison::Kind::alike;
    for (const Shot& shot : shots) {
        s.about(field_12);
        const std::optional<Picture> page = studio.take(shot);
        if (s.trial.has_breach_of(field_12)) return;
        if (!page) continue;
        judge_progress(s, *page);
        // A fault of the data type or the format shows at any size, and is another rule's.
        Shot small = shot;
        small.x_dpi = small.y_dpi = Shot().x_dpi;
        if (comparable && !studio.is_like_reference(*page)) {
            const std::optional<Picture> plain = studio.take(small);
            if (!plain || !studio.is_like_reference(*plain)) continue;
        }
        comparable = comparable && studio.expect_like_reference(picture_02, shot, *page);
    }
    disturb_whole_page(s);
}

// The whole of it may be gigabytes. Its start shows a buffer that cannot be had, and two strips the far edges.
void scan_largest(Subject& s) {
    if (!s.facts.is_scan_source() || !s.now().has(WIA_IPS_XRES)) return;
    s.prepare_small_scan();
    s.select_bands();
    for (const PROPID id : {WIA_IPS_XRES, WIA_IPS_YRES}) s.own().approach(id, INT32_MAX);
    s.select_area(INT32_MAX, INT32_MAX);
    // A scan that was cut short proves nothing.
    if (const Scan start = s.scan({.most_bytes = 16 << 20});
        !start.capped &&
        !s.expect(field_01, start.delivered(), "the whole area at the highest resolution " + start.summary()))
        throw blocked("the largest scan does not start (field-01)");
    s.need_time();
    constexpr int strip = 65;
    for (const auto& [narrow, position] : {std::pair{WIA_IPS_YEXTENT, WIA_IPS_YPOS}, {WIA_IPS_XEXTENT, WIA_IPS_XPOS}}) {
        const std::int64_t whole = s.now().number(narrow);
        s.own().approach(narrow, strip);
        s.own().approach(position, whole - s.now().number(narrow));
        const Scan scan = s.scan();
        if (!scan.delivered())
            s.expect(field_12, false, "a strip along the far edge at the highest resolution " + scan.summary());
        if (s.facts.image_matches) judge_image(s, scan);
        s.own().approach(position, 0);
        s.own().approach(narrow, whole);
    }
}

void feed_a_dozen(Subject& s) {
    s.need(Action::load);
    s.need_time();
    s.prepare_small_scan();
    for (const PROPID id : {WIA_IPS_XRES, WIA_IPS_YRES}) s.own().approach(id, 100);
    s.select_area(INT32_MAX, INT32_MAX);
    for (const int pages : {dozen, ALL_PAGES}) {
        if (!s.feeder().choose(WIA_IPS_PAGES, pages)) continue;
        s.act(Action::load, pages == dozen ? dozen + 1 : dozen);
        const Scan job = s.scan_as_loaded();
        const auto decodable = std::ranges::count_if(job.streams, &ReceivedStream::decodes);
        // A stub after the last page is field-06's matter.
        if (!s.expect(feeder_14, job.delivered() && (job.files() == dozen || decodable == dozen),
                      cat("a job of ", pages == dozen ? "12 pages from 13 sheets " : "all pages from 12 sheets ",
                          job.summary())))
            return;
        judge_headers(s, job);
        s.select_area(101, 67);
    }
}

const Scenario size_table[] = {
    {"whole-pages", Scope::scans, {field_12, transfer_31, picture_02}, scan_whole_pages},
    {"largest", Scope::scans, {field_12, field_01}, scan_largest},
    {"dozen", Scope::feeder, {feeder_14}, feed_a_dozen},
};

}  // namespace

Scenarios size_scenarios() { return size_table; }

}  // namespace wia::check
