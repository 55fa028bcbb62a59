#include "studio.hpp"

#include <algorithm>
#include <cmath>

#include "images.hpp"
#include "pictures/diagnosis.hpp"
#include "promises.hpp"

namespace wia::check {
namespace {

bool unlike(const View& expected, const View& actual) {
    return compare(expected, actual, same_scanner).kind == Comparison::Kind::unlike;
}

Region area_in(const Snapshot& settings) {
    const auto inches = [&](PROPID id, PROPID resolution) {
        return static_cast<double>(settings.number(id)) /
               static_cast<double>(std::max<std::int64_t>(settings.number(resolution), 1));
    };
    return {inches(WIA_IPS_XPOS, WIA_IPS_XRES), inches(WIA_IPS_YPOS, WIA_IPS_YRES),
            inches(WIA_IPS_XEXTENT, WIA_IPS_XRES), inches(WIA_IPS_YEXTENT, WIA_IPS_YRES)};
}

}  // namespace

std::vector<WIA_FORMAT_INFO> other_formats(Subject& subject) {
    std::vector<WIA_FORMAT_INFO> pairs = subject.facts.formats;
    std::erase_if(pairs, [&](const WIA_FORMAT_INFO& pair) {
        return pair.guidFormatID == subject.now().guid(WIA_IPA_FORMAT) &&
               pair.lTymed == subject.now().number(WIA_IPA_TYMED);
    });
    return pairs;
}

Studio::Studio(Subject& s, Side wanted) : subject(s), side(wanted) {
    if (!s.facts.has_area() || s.now().number(WIA_IPS_XRES) <= 0 || s.now().number(WIA_IPS_YRES) <= 0)
        throw Skip{"it needs a scan source with a resolution"};
    if (s.facts.role == Role::feeder) s.need(Action::load);
    if (!s.facts.image_matches) throw blocked("a plain scan's image breaks another rule");
    prepare();
    if (device_decides_size(s.now()) || s.now().number(WIA_IPS_ORIENTATION) != PORTRAIT ||
        s.now().number(WIA_IPS_ROTATION) != PORTRAIT)
        throw Skip{"where the image lies on the page cannot be told from the settings"};
    reference_ = take({});
    if (!reference_) throw blocked("the whole page does not arrive as an image that can be compared");
}

void Studio::prepare() {
    subject.prepare_small_scan();
    subject.own().choose(WIA_IPA_DATATYPE, WIA_DATA_COLOR) ||
        subject.own().choose(WIA_IPA_DATATYPE, WIA_DATA_GRAYSCALE);
    for (const PROPID id : {WIA_IPS_ORIENTATION, WIA_IPS_ROTATION}) subject.own().choose(id, PORTRAIT);
    if (side == Side::back && !((subject.select_sides(DUPLEX) || subject.select_sides(DUPLEX | FRONT_FIRST)) &&
                                subject.feeder().choose(WIA_IPS_PAGES, 2)))
        throw Skip{"the feeder scans one side"};
}

// An odd width and offset show faults in padding, and in rounding to bytes.
void Studio::select_area(const Shot& shot) {
    Settings& own = subject.own();
    own.approach(WIA_IPS_XRES, shot.x_dpi);
    own.approach(WIA_IPS_YRES, shot.y_dpi);
    const Region area = shot.area.value_or(Region{0, 0, 1e4, 1e4});
    for (const auto& [resolution, position, extent, start, length] :
         {std::tuple{WIA_IPS_XRES, WIA_IPS_XPOS, WIA_IPS_XEXTENT, area.x, area.width},
          {WIA_IPS_YRES, WIA_IPS_YPOS, WIA_IPS_YEXTENT, area.y, area.height}}) {
        const auto dpi = static_cast<double>(own.now().number(resolution));
        const std::int64_t from = shot.area ? std::llround(start * dpi) | 1 : 0;
        const std::int64_t pixels = (std::llround(length * dpi) - 2) | 1;
        // Either may limit the other.
        if (from < own.now().number(position)) own.approach(position, from);
        own.approach(extent, pixels);
        own.approach(position, from);
    }
}

std::optional<Picture> Studio::take(const Shot& shot) {
    Settings& own = subject.own();
    std::vector<Assignment> earlier;
    std::vector<std::string> chosen;
    const auto remember = [&](PROPID id) {
        if (own.now().writable(id)) earlier.insert(earlier.begin(), {id, own.now().find(id)->value});
    };
    bool taken = true;
    if (shot.format) {
        for (const PROPID id : {WIA_IPA_FORMAT, WIA_IPA_TYMED}) remember(id);
        taken = subject.select_format(shot.format->guidFormatID, shot.format->lTymed);
        chosen.push_back(guid_name(shot.format->guidFormatID));
    }
    select_area(shot);
    Region area = area_in(own.now());
    for (const auto& [id, value] : shot.settings) {
        remember(id);
        taken = taken && own.choose(id, value);
        chosen.push_back(own.text(id, value));
    }
    const auto turn = static_cast<Turn>(own.now().number(WIA_IPS_ROTATION) & 3);
    // Some data types narrow the area to whole bytes.
    if (turn == Turn::none) area = area_in(own.now());
    const std::int64_t y_dpi = own.now().number(WIA_IPS_YRES);
    const std::string caption =
        cat(side == Side::back ? "the back in " : "", shot.area ? "a part" : "a whole page", " at ",
            own.now().number(WIA_IPS_XRES), " x ", y_dpi, " dpi", chosen.empty() ? "" : " with " + join(chosen, ", "));

    std::optional<Picture> picture;
    const std::size_t page = side == Side::back ? 1 : 0;
    const auto start = std::chrono::steady_clock::now();
    const Scan scan = taken && area.width > 0 && area.height > 0 ? subject.scan() : Scan{S_FALSE};
    if (taken && subject.expect(shot.if_it_fails, scan.delivered(), cat(caption, ' ', scan.summary())) &&
        judge_image(subject, scan) && scan.streams.size() > page && scan.streams[page].decodes()) {
        const auto& [info, raster] = scan.streams[page].decoded();
        // A sheet ends where it ends.
        if (turn == Turn::none) area.height = std::min(area.height, info.height / static_cast<double>(y_dpi));
        picture = {View(turned_back(raster, turn), area),   turn, y_dpi, caption, scan.percents,
                   std::chrono::steady_clock::now() - start};
    }
    for (const auto& [id, value] : earlier) own.choose(id, value);
    return picture;
}

void Studio::need_steady_page() {
    const View& first = reference().view;
    if (compare(first, first, same_scanner).kind == Comparison::Kind::featureless)
        throw unconfigured(
            cat("the page of ", subject.facts.path, " has too little on it to compare: use the printed target"));
    const std::optional<Picture> second = take({});
    if (second && !unlike(first, second->view)) return;
    if (subject.facts.role == Role::feeder) throw unconfigured("the action \"load\" must give the same page each time");
    // What changes in the same way on a fresh host is the driver's doing.
    subject.device().close();
    subject.trial.unload();
    subject.reconnect();
    subject.about(picture_07);
    prepare();
    for (const View* earlier : {&first, second ? &second->view : nullptr}) {
        const std::optional<Picture> again = earlier ? take({}) : std::nullopt;
        if (!again || unlike(*earlier, again->view))
            throw Skip{"two scans with the same settings show different things"};
    }
    accuse(picture_07, 0, "in a second scan with the same settings, " + fault_in(*second), first, second->view);
    throw blocked("a second scan differs from the first (picture-07)");
}

std::string Studio::fault_in(const Picture& picture) const {
    const View& expected = reference().view;
    // At such a resolution no printed line is one row thin.
    if (picture.y_dpi >= 400 && picture.view.raster().lost_rows > 3)
        return cat(picture.view.raster().lost_rows, " single rows are blank");
    if (!unlike(expected, picture.view)) return color_fault(expected, picture.view, same_scanner);
    if (picture.turn != Turn::none) {
        const auto back_again = static_cast<Turn>(4 - static_cast<int>(picture.turn));
        if (!unlike(expected, picture.view.with(turned_back(picture.view.raster(), back_again))))
            return std::string(not_turned);
    }
    return diagnose(expected, picture.view, same_scanner, picture.turn, true);
}

bool Studio::expect_like_reference(Rule rule, const Shot& shot, PROPID property) {
    subject.about(rule);
    const std::optional<Picture> picture = take(shot);
    return !picture || expect_like_reference(rule, shot, *picture, property);
}

bool Studio::expect_like_reference(Rule rule, const Shot& shot, const Picture& picture, PROPID property) {
    const std::string fault = fault_in(picture);
    if (fault.empty()) {
        if (compare(reference().view, picture.view, same_scanner).kind == Comparison::Kind::alike)
            subject.expect(rule, true, "");
        return true;
    }
    if (fault == not_turned && subject.survey.has_image_filter) {
        subject.trial.skip(rule, {"the driver's image filter may be what turns the picture"});
        return true;
    }
    // A sheet may have slipped, or a hand been on the lid.
    if (const std::optional<Picture> again = take(shot); again && fault_in(*again).empty()) return true;
    accuse(rule, property, cat(fault, ", when ", picture.caption, " is compared with a plain scan of the whole"),
           reference().view, picture.view);
    return false;
}

void Studio::accuse(Rule rule, PROPID property, const std::string& message, const View& expected, const View& actual) {
    Breach breach{rule, subject.facts.info.full_name, property == 0 ? "" : property_symbol(property, Level::child),
                  message};
    breach.pictures = illustrate(expected, actual);
    subject.trial.judge(std::move(breach), false);
}

}  // namespace wia::check
