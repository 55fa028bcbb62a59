// What the scans show, compared with each other and with the original.
#include <algorithm>

#include "pictures/diagnosis.hpp"
#include "scenario.hpp"
#include "studio.hpp"

namespace wia::check {
namespace {

constexpr double window_inches = 2.4;
constexpr int highest_compared_dpi = 1200;
// In levels of 255.
constexpr double least_effect = 3;
constexpr double plain_shift = 16;

// Nearly the whole page, which has all its colours, at an offset.
Region large_part(const Studio& studio) {
    const Region& whole = studio.reference().view.region();
    return {whole.x + whole.width / 50, whole.y + whole.height / 80, whole.width * 0.93, whole.height * 0.95};
}

Region window_of(const Studio& studio) {
    const View& whole = studio.reference().view;
    return busiest_part(whole, std::min(window_inches, whole.region().width * 0.6),
                        std::min(window_inches, whole.region().height * 0.6));
}

bool has_midtones(const Studio& studio) { return midtones_of(studio.reference().view) > 0.004; }

// The original lies on the glass. A device without one has it in its first source.
bool holds_original(const Subject& s) {
    const auto bed = std::ranges::find(s.survey.sources, Role::flatbed, &SurveyedItem::role);
    return &s.facts == &*(bed == s.survey.sources.end() ? s.survey.sources.begin() : bed);
}

void compare_with_original(Studio& studio) {
    Subject& s = studio.subject;
    if (!s.survey.original)
        return s.trial.skip(
            picture_08,
            unconfigured("it needs \"original\" in the device's check settings, with no --data that changes the page"));
    const View& scan = studio.reference().view;
    // It covers the whole bed, or has a size of its own, as the printed target does on a larger bed.
    std::vector<View> placings{View(s.survey.original->raster, scan.region())};
    if (const auto size = s.survey.original->true_size) placings.push_back(placings[0].at(*size));
    std::string fault;
    const View* shown = placings.data();
    for (const View& original : placings) {
        const Comparison::Kind kind = compare(original, scan, printed_original).kind;
        if (kind == Comparison::Kind::featureless)
            return s.trial.skip(picture_08, unconfigured("the original has too little on it to compare"));
        if (kind == Comparison::Kind::unlike) continue;
        shown = &original;
        fault = scale_fault(original, scan, printed_original);
        if (fault.empty()) fault = color_fault(original, scan, printed_original);
        if (fault.empty()) return void(s.expect(picture_08, true, ""));
    }
    if (fault.empty()) fault = diagnose(*shown, scan, printed_original, Turn::none, false);
    studio.accuse(picture_08, 0, fault + ", when a plain scan is compared with the original", *shown, scan);
}

void compare_parts(Studio& studio) {
    const Region& whole = studio.reference().view.region();
    const Region far_half{whole.x + whole.width * 0.45, whole.y + whole.height * 0.55, whole.width * 0.55,
                          whole.height * 0.45};
    for (const Region& area : {window_of(studio), far_half, large_part(studio)}) {
        if (!studio.expect_like_reference(picture_01, {area}))
            throw blocked("a part of the page is wrong in any scan (picture-01)");
    }
}

void compare_resolutions(Studio& studio) {
    Subject& s = studio.subject;
    const bool briefly = !s.is_first_source() || studio.side == Studio::Side::back || s.trial.bench().options().quick;
    std::set<int> offered;
    for (const int dpi : {75, 150, 300, 600}) offered.insert(s.now().nearest(WIA_IPS_XRES, dpi));
    for (const Value& dpi : s.now().choices(WIA_IPS_XRES)) {
        if (dpi.get_if<std::int64_t>()) offered.insert(static_cast<int>(dpi.integer()));
    }
    const int lowest = s.now().nearest(WIA_IPS_XRES, 75);
    std::erase_if(offered, [&](int dpi) { return dpi == lowest || dpi > (briefly ? 300 : highest_compared_dpi); });
    if (offered.empty()) return;
    const int higher = s.now().nearest(WIA_IPS_XRES, std::int64_t{2} * lowest);
    std::vector<std::pair<int, int>> pairs{{higher, lowest}, {lowest, higher}};
    for (const int dpi : offered) pairs.emplace_back(dpi, dpi);
    const Region window = window_of(studio);
    for (const auto& [x, y] : pairs) {
        if (!studio.expect_like_reference(picture_02, {window, x, y})) return;
    }
}

// Gives the data types that are right in the default format.
std::vector<Value> compare_data_types(Studio& studio) {
    Subject& s = studio.subject;
    const Value first = s.now().find(WIA_IPA_DATATYPE) ? s.now().find(WIA_IPA_DATATYPE)->value : Value();
    std::vector<Value> sound{first};
    for (const Value& type : s.now().choices(WIA_IPA_DATATYPE)) {
        if (type.elements() == Value(WIA_DATA_AUTO).elements() || !s.own().choose(WIA_IPA_DATATYPE, type)) continue;
        const std::vector<Value> depths = s.now().choices(WIA_IPA_DEPTH);
        const std::int64_t own_depth = s.now().number(WIA_IPA_DEPTH);
        s.own().choose(WIA_IPA_DATATYPE, first);
        Shot shot{large_part(studio)};
        shot.settings = {{WIA_IPA_DATATYPE, type}};
        s.about(picture_03);
        if (const auto picture = type == first ? std::nullopt : studio.take(shot)) {
            if (!studio.expect_like_reference(picture_03, shot, *picture, WIA_IPA_DATATYPE)) continue;
            sound.push_back(type);
            if (picture->view.raster().kind == PixelFormat::grey &&
                grey_betrays_swapped_colors(studio.reference().view, picture->view))
                studio.accuse(picture_03, WIA_IPA_DATATYPE,
                              "red and blue are swapped in the colour scan, or in the weights that make the grey one",
                              studio.reference().view, picture->view);
        }
        for (const Value& depth : depths) {
            if (!depth.get_if<std::int64_t>() || depth.integer() == own_depth || depth.integer() == WIA_DEPTH_AUTO)
                continue;
            shot.settings = {{WIA_IPA_DATATYPE, type}, {WIA_IPA_DEPTH, depth}};
            studio.expect_like_reference(picture_03, shot, WIA_IPA_DEPTH);
        }
    }
    return sound;
}

void compare_formats(Studio& studio, const std::vector<Value>& types) {
    Subject& s = studio.subject;
    for (const WIA_FORMAT_INFO& pair : other_formats(s)) {
        for (const Value& type : types) {
            Shot shot{.area = large_part(studio), .format = pair, .if_it_fails = transfer_01};
            if (&type != types.data()) shot.settings = {{WIA_IPA_DATATYPE, type}}, shot.if_it_fails = field_01;
            if (!studio.expect_like_reference(picture_04, shot, WIA_IPA_FORMAT)) break;
        }
    }
}

// A setting that stays in the device shows once it is back at its first value.
void expect_first_picture(Studio& studio, PROPID changed) {
    Subject& s = studio.subject;
    s.about(picture_07);
    const View& first = studio.reference().view;
    std::optional<Picture> picture;
    for (int attempt = 0; attempt < 2; ++attempt) {
        picture = studio.take({large_part(studio)});
        if (!picture) return;
        const auto [darker, lighter] = std::ranges::minmax(tone_shifts(picture->view, first));
        if (std::max(-darker, lighter) < plain_shift &&
            compare(first, picture->view, same_scanner).kind != Comparison::Kind::unlike)
            return void(s.expect(picture_07, true, ""));
    }
    studio.accuse(picture_07, changed, "the picture stays changed after the setting is back at its first value", first,
                  picture->view);
    throw blocked("a setting stays in force after it is undone (picture-07)");
}

void compare_rotations(Studio& studio) {
    const std::vector<Value> rotations = studio.subject.now().choices(WIA_IPS_ROTATION);
    if (rotations.size() < 2) return;
    for (const Value& rotation : rotations) {
        if (rotation.elements() == Value(PORTRAIT).elements()) continue;
        if (!studio.expect_like_reference(
                picture_05, {.area = large_part(studio), .settings = {{WIA_IPS_ROTATION, rotation}}}, WIA_IPS_ROTATION))
            break;
    }
    // Each format has its own code to say that width and height have changed places.
    for (const WIA_FORMAT_INFO& pair :
         studio.subject.is_first_source() ? other_formats(studio.subject) : std::vector<WIA_FORMAT_INFO>()) {
        if (studio.subject.trial.has_breach_of(picture_04) || studio.subject.trial.has_breach_of(picture_05)) break;
        const Region window = window_of(studio);
        studio.expect_like_reference(picture_05,
                                     {.area = Region{window.x, window.y, window.width, window.height * 0.8},
                                      .settings = {{WIA_IPS_ROTATION, LANDSCAPE}},
                                      .format = pair},
                                     WIA_IPS_ROTATION);
    }
    expect_first_picture(studio, WIA_IPS_ROTATION);
}

// How far the tones went the way that a higher value of the setting should send them, and how far the other way.
std::pair<double, double> effect_of(PROPID id, Shifts shifts, int direction) {
    for (double& shift : shifts) shift *= direction;
    if (id == WIA_IPS_BRIGHTNESS) return {std::ranges::max(shifts), -std::ranges::min(shifts)};
    const auto [darker, lighter] = std::minmax({shifts[0], shifts[1]});
    const auto [less, more] = std::minmax({shifts[3], shifts[4]});
    return {more - darker, more - darker > least_effect ? shifts[0] - shifts[4] : lighter - less};
}

void move_slider(Studio& studio, PROPID id) {
    Subject& s = studio.subject;
    const std::int64_t neutral = s.now().number(id);
    const View& first = studio.reference().view;
    bool moved = false;
    bool has_effect = false;
    for (const int direction : {-1, 1}) {
        const std::int64_t end = s.now().nearest(id, std::int64_t{direction} * INT32_MAX);
        std::optional<Picture> picture;
        double right = 0;
        double wrong = 0;
        s.about(picture_06);
        for (const std::int64_t value : {(neutral + end) / 2, end}) {
            if (s.now().nearest(id, value) == neutral || right > least_effect || wrong > plain_shift / 2) continue;
            picture = studio.take({.area = large_part(studio), .settings = {{id, s.now().nearest(id, value)}}});
            if (picture) std::tie(right, wrong) = effect_of(id, tone_shifts(picture->view, first), direction);
        }
        if (!picture) continue;
        moved = true;
        const char* wanted =
            id == WIA_IPS_BRIGHTNESS ? (direction > 0 ? "lighter" : "darker") : (direction > 0 ? "harder" : "flatter");
        if (wrong > (right > least_effect ? 2 * plain_shift : plain_shift / 2)) {
            studio.accuse(picture_06, id,
                          cat(picture->caption, " should be ", wanted, ", but ",
                              right > least_effect ? "some tones go the other way" : "it is the opposite"),
                          first, picture->view);
            break;
        }
        if (right > least_effect) {
            has_effect = s.expect(picture_06, true, "");
        } else if (s.survey.has_image_filter) {
            s.trial.skip(picture_06, {"the driver's image filter may be what applies brightness and contrast"});
        } else if (!has_midtones(studio)) {
            s.trial.skip(picture_06, unconfigured("the page has no middle tones: use the printed target"));
        } else if (id == WIA_IPS_BRIGHTNESS || !has_effect) {
            // Black and white cannot get harder, so more contrast may have no effect where less has one.
            studio.accuse(picture_06, id, cat("the setting is ignored: ", picture->caption, " is no ", wanted), first,
                          picture->view);
            break;
        }
    }
    if (moved) expect_first_picture(studio, id);
}

void move_threshold(Studio& studio) {
    Subject& s = studio.subject;
    const std::int64_t low = s.now().nearest(WIA_IPS_THRESHOLD, 0);
    const std::int64_t high = s.now().nearest(WIA_IPS_THRESHOLD, INT32_MAX);
    if (high - low < 128 || !has_midtones(studio) || s.survey.has_image_filter) return;
    s.about(picture_06);
    const auto with = [&](std::int64_t threshold) {
        return studio.take({.area = large_part(studio),
                            .settings = {{WIA_IPA_DATATYPE, WIA_DATA_THRESHOLD},
                                         {WIA_IPS_THRESHOLD, s.now().nearest(WIA_IPS_THRESHOLD, threshold)}}});
    };
    const auto lower = with(low + (high - low) / 8);
    const auto higher = lower ? with(high - (high - low) / 8) : std::nullopt;
    if (!higher) return;
    // Microsoft's pages do not say which way is darker.
    const Region& area = lower->view.region();
    if (std::abs(lower->view.mean(area).level() - higher->view.mean(area).level()) > 0.5)
        return void(s.expect(picture_06, true, ""));
    studio.accuse(picture_06, WIA_IPS_THRESHOLD,
                  cat("the setting is ignored: ", higher->caption, " is the same as with a low one"), lower->view,
                  higher->view);
}

void look_at_pictures(Subject& s, Studio::Side side) {
    Studio studio(s, side);
    if (side == Studio::Side::front && holds_original(s)) compare_with_original(studio);
    studio.need_steady_page();
    compare_parts(studio);
    compare_resolutions(studio);
    const std::vector<Value> types = compare_data_types(studio);
    if (side == Studio::Side::front) compare_formats(studio, types);
    compare_rotations(studio);
    for (const PROPID id : {WIA_IPS_BRIGHTNESS, WIA_IPS_CONTRAST}) move_slider(studio, id);
    if (side == Studio::Side::front) move_threshold(studio);
}

const Scenario picture_table[] = {
    {"pictures",
     Scope::scans,
     {picture_01, picture_02, picture_03, picture_04, picture_05, picture_06, picture_07, picture_08},
     [](Subject& s) { look_at_pictures(s, Studio::Side::front); }},
    {"back-pictures",
     Scope::feeder,
     {picture_01, picture_02, picture_03, picture_05, picture_06, picture_07},
     [](Subject& s) { look_at_pictures(s, Studio::Side::back); }},
};

}  // namespace

Scenarios picture_scenarios() { return picture_table; }

}  // namespace wia::check
