// How the scan area follows resolution, position, page size and rotation.
#include <algorithm>

#include "scenario.hpp"
#include "sources.hpp"

namespace wia::check {
namespace {

struct Axis {
    PROPID resolution, position, extent, largest, bed, sheet;
};

constexpr Axis axes[] = {{WIA_IPS_XRES, WIA_IPS_XPOS, WIA_IPS_XEXTENT, WIA_IPS_MAX_HORIZONTAL_SIZE,
                          WIA_DPS_HORIZONTAL_BED_SIZE, WIA_DPS_HORIZONTAL_SHEET_FEED_SIZE},
                         {WIA_IPS_YRES, WIA_IPS_YPOS, WIA_IPS_YEXTENT, WIA_IPS_MAX_VERTICAL_SIZE,
                          WIA_DPS_VERTICAL_BED_SIZE, WIA_DPS_VERTICAL_SHEET_FEED_SIZE}};

// Drivers round to whole bytes of a bilevel row.
constexpr std::int64_t pixel_slack = 8;

// How far the property's valid values lie apart, if they are a range.
std::int64_t step_of(Subject& s, PROPID id) {
    const PropertyValue* property = s.now().find(id);
    const auto* range = property ? std::get_if<ValidRange>(&property->info.valid) : nullptr;
    const auto* step = range ? std::get_if<std::int64_t>(&range->step) : nullptr;
    return step ? std::max<std::int64_t>(*step, 1) : 1;
}

// In thousandths of an inch, or 0.
std::int64_t largest_length(const Subject& s, const Axis& axis) {
    const Snapshot& root = s.survey.root().properties;
    return s.is_wia2() ? s.facts.properties.number(axis.largest)
                       : std::max(root.number(axis.bed), root.number(axis.sheet));
}

std::vector<std::int64_t> area_of(Subject& s) {
    return {s.now().number(WIA_IPS_XPOS), s.now().number(WIA_IPS_YPOS), s.now().number(WIA_IPS_XEXTENT),
            s.now().number(WIA_IPS_YEXTENT)};
}

std::string area_text(const std::vector<std::int64_t>& area) {
    return cat(area[2], " x ", area[3], " at ", area[0], ',', area[1]);
}

// About twice the present one, or else half.
std::int32_t other_resolution(Subject& s, const Axis& axis) {
    const std::int64_t present = s.now().number(axis.resolution);
    const std::int32_t higher = s.now().nearest(axis.resolution, 2 * present);
    return higher != present ? higher : s.now().nearest(axis.resolution, present / 2);
}

void change_resolution(Subject& s) {
    s.select_area(200, 200);
    for (const Axis& axis : axes) {
        s.own().approach(axis.position, 40);
        const Snapshot before = s.now();
        const std::int32_t resolution = other_resolution(s, axis);
        if (resolution == before.number(axis.resolution) || !before.has(axis.extent) ||
            !s.own().accepts(axis.resolution, resolution))
            continue;
        // A driver may scale the area or go back to the whole bed, but the old numbers now mean another area.
        const std::int64_t old_resolution = std::max<std::int64_t>(before.number(axis.resolution), 1);
        for (const PROPID id : {axis.extent, axis.position}) {
            const std::int64_t old = before.number(id);
            if (std::abs(s.now().nearest(id, old * resolution / old_resolution) - old) <= step_of(s, id)) continue;
            const bool whole = id == axis.extent && s.now().nearest(id, INT32_MAX) == old;
            s.expect(validate_05, s.now().number(id) != old || whole, id,
                     cat("it stayed ", old, " when the resolution went from ", old_resolution, " to ", resolution));
        }
        expect_consistency(s);
    }
}

// Y may follow X, or have more to offer.
void match_resolutions(Subject& s) {
    if (!s.facts.is_scan_source() || !s.now().has(WIA_IPS_YRES)) return;
    for (const Value& dpi : s.now().choices(WIA_IPS_XRES)) {
        if (s.own().choose(WIA_IPS_XRES, dpi) &&
            !s.expect(field_09, s.now().offers(WIA_IPS_YRES, dpi), WIA_IPS_YRES,
                      cat("it does not offer the resolution of ", s.own().text(WIA_IPS_XRES, dpi),
                          ", and applications write one resolution to both")))
            return;
    }
}

void move_to_edge(Subject& s) {
    s.own().choose(WIA_IPS_PAGE_SIZE, WIA_PAGE_CUSTOM);
    for (const Axis& axis : axes) {
        if (largest_length(s, axis) <= 0 || !s.now().writable(axis.position)) continue;
        s.expect(validate_06, true, "");
        for (const auto& [id, wanted] : {std::pair{axis.position, s.now().number(axis.extent) / 2},
                                         {axis.extent, INT32_MAX},
                                         {axis.position, INT32_MAX},
                                         {axis.extent, INT32_MAX}}) {
            s.own().approach(id, wanted);
            expect_consistency(s);
        }
    }
}

// Asks for one area in inches, in the pixels of the resolution at each moment. The order names Resolution, Position
// and Extent. False if it proves nothing: a refusal or a limit is plain to the client, and a stuck extent is
// validate-05's matter.
bool write_area(Subject& s, std::string_view order) {
    s.own().choose(WIA_IPS_PAGE_SIZE, WIA_PAGE_CUSTOM);
    const std::int32_t resolution = other_resolution(s, axes[0]);
    for (const char step : order) {
        for (const Axis& axis : axes) {
            const PROPID id = step == 'R' ? axis.resolution : step == 'P' ? axis.position : axis.extent;
            const std::int64_t dpi = s.now().number(axis.resolution);
            const std::int64_t extent = s.now().number(axis.extent);
            const std::int64_t wanted = step == 'R' ? resolution : step == 'P' ? dpi / 5 : dpi * 4 / 5;
            const std::int32_t value = s.now().nearest(id, wanted);
            if (step != 'R' && std::abs(value - wanted) > step_of(s, id)) return false;
            if (value != s.now().number(id) && !s.own().accepts(id, value)) return false;
            if (step == 'R' && value != dpi && s.now().number(axis.extent) == extent) return false;
        }
    }
    return true;
}

void permute_area_writes(Subject& s) {
    if (!s.now().writable(WIA_IPS_XPOS) || !s.now().writable(WIA_IPS_XEXTENT)) return;
    std::vector<std::int64_t> first;
    for (const std::string_view order : {"REP", "RPE", "EPR"}) {
        s.reconnect();
        if (!write_area(s, order)) continue;
        const auto area = area_of(s);
        if (first.empty()) {
            first = area;
            continue;
        }
        // What a step costs at the old resolution is scaled along with the area.
        const std::int64_t growth =
            1 + s.now().number(WIA_IPS_XRES) / std::max<std::int64_t>(s.facts.properties.number(WIA_IPS_XRES), 1);
        const std::int64_t step = std::max({step_of(s, WIA_IPS_XPOS), step_of(s, WIA_IPS_YPOS),
                                            step_of(s, WIA_IPS_XEXTENT), step_of(s, WIA_IPS_YEXTENT)});
        const bool same = std::equal(area.begin(), area.end(), first.begin(), [&](std::int64_t a, std::int64_t b) {
            return std::abs(a - b) <= pixel_slack + growth * step;
        });
        s.expect(field_05, same,
                 cat(join(s.own().writes(), ", "), " gives ", area_text(area), ", but another order gives ",
                     area_text(first)));
    }
}

void choose_page_sizes(Subject& s) {
    for (const auto& [size, width, height] : page_sizes) {
        if (!s.facts.properties.offers(WIA_IPS_PAGE_SIZE, size)) continue;
        s.reconnect();
        s.about(validate_10);
        s.own().choose(WIA_IPS_ORIENTATION, PORTRAIT);
        if (!s.now().offers(WIA_IPS_PAGE_SIZE, size) || !s.own().accepts(WIA_IPS_PAGE_SIZE, size)) continue;
        const std::string name = value_text(WIA_IPS_PAGE_SIZE, Level::child, size);
        const std::pair<PROPID, std::int64_t> expected[] = {
            {WIA_IPS_PAGE_WIDTH, width},
            {WIA_IPS_PAGE_HEIGHT, height},
            {WIA_IPS_XEXTENT, width * s.now().number(WIA_IPS_XRES) / 1000},
            {WIA_IPS_YEXTENT, height * s.now().number(WIA_IPS_YRES) / 1000}};
        for (const auto& [id, wanted] : expected) {
            if (s.now().has(id))
                s.expect(validate_10,
                         std::abs(s.now().number(id) - wanted) <= pixel_slack + step_of(s, id) + wanted / 200, id,
                         cat("it is ", s.now().number(id), " for ", name, "; expected ", wanted));
        }
        // Upside down, a page takes the same room.
        s.about(validate_12);
        if (s.own().choose(WIA_IPS_ORIENTATION, ROT180)) {
            s.expect(validate_12, s.now().number(WIA_IPS_PAGE_SIZE) == size, WIA_IPS_PAGE_SIZE,
                     cat("it did not stay ", name, " after ", s.own().writes().back()));
            if (!s.own().choose(WIA_IPS_ORIENTATION, PORTRAIT) || !s.own().choose(WIA_IPS_PAGE_SIZE, size)) continue;
        }
        const std::int64_t widest = largest_length(s, axes[0]);
        if (widest > 0 && height > widest && s.now().offers(WIA_IPS_ORIENTATION, LANDSCAPE)) {
            const bool listed =
                s.own().accepts(WIA_IPS_ORIENTATION, LANDSCAPE) && s.now().offers(WIA_IPS_PAGE_SIZE, size);
            const std::string misfit = cat(name, " in LANDSCAPE, which needs ", height, " of the ", widest,
                                           " thousandths of an inch that there are");
            // The page only recommends this refusal.
            if (s.expect(validate_12, !listed, WIA_IPS_PAGE_SIZE, "it offers " + misfit))
                s.trial.judge({validate_07, s.facts.info.full_name, "", "it took " + misfit, Outcome::warn},
                              !s.own().accepts({{WIA_IPS_PAGE_SIZE, size}, {WIA_IPS_ORIENTATION, LANDSCAPE}}));
            if (!s.own().choose(WIA_IPS_ORIENTATION, PORTRAIT) || !s.own().choose(WIA_IPS_PAGE_SIZE, size)) continue;
        }
        s.about(validate_11);
        const std::int64_t extent = s.now().number(WIA_IPS_XEXTENT);
        s.own().approach(WIA_IPS_XEXTENT, extent / 3);
        if (s.now().number(WIA_IPS_XEXTENT) != extent &&
            s.expect(validate_11, s.now().number(WIA_IPS_PAGE_SIZE) != size, WIA_IPS_PAGE_SIZE,
                     cat("it stays ", name, " after ", s.own().writes().back())) &&
            s.now().has(WIA_IPS_PAGE_WIDTH))
            s.expect(validate_11, s.now().number(WIA_IPS_PAGE_WIDTH) < width / 2, WIA_IPS_PAGE_WIDTH,
                     cat("it stays ", s.now().number(WIA_IPS_PAGE_WIDTH), " after ", s.own().writes().back()));
    }
}

void cycle_rotations(Subject& s) {
    s.select_area(120, 80);
    const auto before = area_of(s);
    for (const Value& rotation : s.facts.properties.choices(WIA_IPS_ROTATION)) {
        if (rotation == s.facts.properties.find(WIA_IPS_ROTATION)->value ||
            !s.own().accepts(WIA_IPS_ROTATION, rotation))
            continue;
        if (!s.expect(validate_13, area_of(s) == before,
                      cat(s.own().writes().back(), " changed the area from ", area_text(before), " to ",
                          area_text(area_of(s)))))
            return;
    }
}

const Scenario area_table[] = {
    {"resolution", Scope::settings, {validate_05}, change_resolution},
    {"both-resolutions", Scope::settings, {field_09}, match_resolutions},
    {"edge", Scope::settings, {validate_06}, move_to_edge},
    {"write-order", Scope::settings, {field_05}, permute_area_writes},
    {"page-sizes", Scope::settings, {validate_10, validate_07, validate_11, validate_12}, choose_page_sizes},
    {"rotation", Scope::settings, {validate_13}, cycle_rotations},
};

}  // namespace

std::vector<Breach> inconsistencies(Subject& s) {
    std::vector<Breach> breaches;
    for (const Axis& axis : axes) {
        // With a turned page, drivers differ on which way the limits run.
        const bool turned = s.now().number(WIA_IPS_ORIENTATION) % 2 != 0;
        const std::int64_t length =
            turned ? std::max(largest_length(s, axes[0]), largest_length(s, axes[1])) : largest_length(s, axis);
        // Extents may follow the scaling, but need not.
        const std::int64_t scaling = s.now().number(&axis == axes ? WIA_IPS_XSCALING : WIA_IPS_YSCALING, 100);
        const std::int64_t limit =
            length * s.now().number(axis.resolution) / 1000 * std::max<std::int64_t>(scaling, 100) / 100;
        const std::int64_t position = s.now().number(axis.position);
        if (const std::int64_t extent = s.now().number(axis.extent);
            limit > 0 && position + extent > limit + pixel_slack)
            breaches.push_back(
                {validate_06, s.facts.info.full_name, property_symbol(axis.extent, Level::child),
                 cat("it is ", extent, " at the position ", position, ", but the scan area ends at ", limit)});
    }
    // An extent beyond the bed is outside its range as well.
    if (!breaches.empty()) return breaches;
    for (const PropertyValue& property : s.now().all) {
        if (auto breach = outside_valid_values(s.facts, property)) breaches.push_back(std::move(*breach));
    }
    return breaches;
}

void expect_consistency(Subject& s) {
    for (Breach& breach : inconsistencies(s)) {
        if (!s.own().writes().empty()) breach.message += cat(" (after ", s.own().writes().back(), ')');
        s.trial.judge(std::move(breach), false);
    }
}

Scenarios area_scenarios() { return area_table; }

}  // namespace wia::check
