// Writes, and how other properties follow them.
#include <algorithm>
#include <bit>

#include "images.hpp"
#include "scenario.hpp"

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

void expect_consistency(Subject& s) {
    for (Breach& breach : inconsistencies(s)) {
        if (!s.own().writes().empty()) breach.message += cat(" (after ", s.own().writes().back(), ')');
        s.trial.judge(std::move(breach), false);
    }
}

// A private property may set the hardware going, so only the standard ones are written. Access rights
// would outlast the check.
std::vector<PropertyValue> standard_settings(const SurveyedItem& item) {
    std::vector<PropertyValue> settings = item.properties.all;
    std::erase_if(settings, [&](const PropertyValue& one) {
        return !item.properties.writable(one.info.id) || !standard_property(one.info.id, item.level()) ||
               one.info.valid.index() == 0 || one.info.id == WIA_IPA_ACCESS_RIGHTS;
    });
    return settings;
}

void write_invalid_values_to(Subject& s) {
    for (const PropertyValue& setting : standard_settings(s.facts)) {
        const PROPID id = setting.info.id;
        const PropertyValue* present = s.now().find(id);
        const auto value = present ? invalid_value_for(*present) : std::nullopt;
        if (!value) continue;
        const std::string message = cat("it took ", value_text(id, s.facts.level(), *value), ", but valid is ",
                                        valid_text(present->info, s.facts.level()));
        if (!s.expect("validate-01", !s.own().accepts(id, *value), id, message)) s.reconnect();
    }
}

void write_invalid_values(Subject& s) {
    write_invalid_values_to(s);
    if (s.is_wia2() || s.facts.role != Role::feeder) return;
    Subject root(s.trial, s.survey.root());
    write_invalid_values_to(root);
}

void write_valid_values(Subject& s) {
    for (const PropertyValue& setting : standard_settings(s.facts)) {
        const PROPID id = setting.info.id;
        std::vector<Value> values{setting.value};
        // A position is only valid together with an extent that leaves room for it.
        if (id != WIA_IPS_XPOS && id != WIA_IPS_YPOS) {
            const std::vector<Value> choices = s.now().choices(id);
            std::copy_if(choices.begin(), choices.end(), std::back_inserter(values),
                         [&](const Value& value) { return value != setting.value; });
        }
        for (const Value& value : values) {
            if (value.empty() || !s.now().find(id) || !allows(s.now().find(id)->info.valid, value)) continue;
            if (id == WIA_IPS_LONG_DOCUMENT && value != setting.value &&
                !s.own().choose(WIA_IPS_PAGE_SIZE, WIA_PAGE_AUTO))
                continue;
            if (s.expect("validate-02", s.own().accepts(id, value), id,
                         cat("it refused ", value_text(id, Level::child, value), ", which it advertises")))
                expect_consistency(s);
        }
        if (values.size() > 1) s.reconnect();
    }
}

bool suits(std::int64_t data_type, std::int64_t depth) {
    if (depth == WIA_DEPTH_AUTO) return true;
    if (data_type == WIA_DATA_THRESHOLD) return depth == 1;
    if (data_type == WIA_DATA_GRAYSCALE) return depth > 1 && depth <= 16;
    return data_type != WIA_DATA_COLOR || depth > 1;
}

void check_channels(Subject& s) {
    const std::int64_t depth = s.now().number(WIA_IPA_DEPTH);
    const std::int64_t channels = s.now().number(WIA_IPA_CHANNELS_PER_PIXEL, -1);
    const std::int64_t bits = s.now().number(WIA_IPA_BITS_PER_CHANNEL, -1);
    // A pixel of 16 or 32 bits may have some to spare.
    const bool padded = channels == 3 && (depth == 16 || depth == 32) && bits == (depth == 16 ? 5 : 8);
    if (depth > 0 && channels >= 0 && bits >= 0)
        s.expect("validate-04", channels * bits == depth || padded, WIA_IPA_DEPTH,
                 cat("it is ", depth, ", but there are ", channels, " channels of ", bits, " bits"));
}

void cycle_data_types(Subject& s) {
    const std::vector<Value> types = s.now().choices(WIA_IPA_DATATYPE);
    bool automatic_depth = s.now().offers(WIA_IPA_DEPTH, WIA_DEPTH_AUTO);
    for (const Value& type : types) {
        if (!type.get_if<std::int64_t>() || !s.own().accepts(WIA_IPA_DATATYPE, type)) continue;
        automatic_depth = automatic_depth || s.now().offers(WIA_IPA_DEPTH, WIA_DEPTH_AUTO);
        const std::string after = cat(" after ", s.own().writes().back());
        if (types.size() > 1 && !s.expect("validate-03", suits(type.integer(), s.now().number(WIA_IPA_DEPTH)),
                                          WIA_IPA_DEPTH, cat("it is ", s.now().number(WIA_IPA_DEPTH), after)))
            continue;
        for (const Value& depth : s.now().choices(WIA_IPA_DEPTH)) {
            if (!depth.get_if<std::int64_t>()) continue;
            const bool suitable = suits(type.integer(), depth.integer());
            // A driver that lists every depth can still be consistent, by moving the data type along.
            if (types.size() > 1)
                s.trial.judge({"validate-03", s.facts.info.full_name, "WIA_IPA_DEPTH",
                               cat("its list still has ", depth.integer(), after), Outcome::warn},
                              suitable);
            if (suitable && s.own().choose(WIA_IPA_DEPTH, depth)) check_channels(s);
        }
    }
    if (types.empty()) check_channels(s);
    if (const bool automatic_type = s.facts.properties.offers(WIA_IPA_DATATYPE, WIA_DATA_AUTO);
        s.facts.is_scan_source() && (automatic_type || automatic_depth))
        s.expect("prop-valid-12", automatic_type && automatic_depth,
                 automatic_type ? "it offers WIA_DATA_AUTO, but not WIA_DEPTH_AUTO"
                                : "it offers WIA_DEPTH_AUTO, but not WIA_DATA_AUTO");
    s.about("validate-07");
    if (s.now().offers(WIA_IPA_DATATYPE, WIA_DATA_COLOR) && s.now().writable(WIA_IPA_DATATYPE) &&
        s.now().writable(WIA_IPA_DEPTH)) {
        s.expect("validate-07", !s.own().accepts({{WIA_IPA_DATATYPE, WIA_DATA_COLOR}, {WIA_IPA_DEPTH, 1}}),
                 "it took WIA_DATA_COLOR and a depth of 1 in one write");
    }
    s.about("validate-14");
    if (constexpr LONG both = WIA_INTENT_IMAGE_TYPE_COLOR | WIA_INTENT_IMAGE_TYPE_GRAYSCALE;
        s.now().offers(WIA_IPS_CUR_INTENT, both))
        s.expect("validate-14",
                 !s.own().accepts(WIA_IPS_CUR_INTENT, both) || (s.now().number(WIA_IPS_CUR_INTENT) & both) != both,
                 WIA_IPS_CUR_INTENT, "it took colour and grey together, and kept both");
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
            s.expect("validate-05", s.now().number(id) != old || whole, id,
                     cat("it stayed ", old, " when the resolution went from ", old_resolution, " to ", resolution));
        }
        expect_consistency(s);
    }
}

void move_to_edge(Subject& s) {
    s.own().choose(WIA_IPS_PAGE_SIZE, WIA_PAGE_CUSTOM);
    for (const Axis& axis : axes) {
        if (largest_length(s, axis) <= 0 || !s.now().writable(axis.position)) continue;
        s.expect("validate-06", true, "");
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
        s.expect("field-05", same,
                 cat(join(s.own().writes(), ", "), " gives ", area_text(area), ", but another order gives ",
                     area_text(first)));
    }
}

std::string names_of(const std::set<std::string>& names) {
    return names.empty() ? "nothing" : join({names.begin(), names.end()}, ", ");
}

void check_extension(Subject& s, const GUID& format) {
    const PropertyValue* property = s.now().find(WIA_IPA_FILENAME_EXTENSION);
    if (!property || !property->value.get_if<std::string>()) return;
    const std::string& extension = property->value.text();
    const std::pair<const GUID&, const char*> known[] = {
        {WiaImgFmt_BMP, " bmp dib "},   {WiaImgFmt_PNG, " png "}, {WiaImgFmt_JPEG, " jpg jpeg jpe jfif "},
        {WiaImgFmt_TIFF, " tif tiff "}, {WiaImgFmt_GIF, " gif "}, {WiaImgFmt_RAW, "  "}};
    bool fits = !extension.starts_with('.');
    for (const auto& [guid, extensions] : known)
        fits = fits && (guid != format || std::string_view(extensions).find(cat(' ', lowercase(extension), ' ')) !=
                                              std::string_view::npos);
    s.expect("validate-09", fits, WIA_IPA_FILENAME_EXTENSION,
             cat("it is ", in_quotes(extension), " for ", guid_name(format)));
}

void check_raw_properties(Subject& s) {
    const PropertyValue* bits = s.now().find(WIA_IPA_RAW_BITS_PER_CHANNEL);
    if (!bits || s.now().number(WIA_IPA_DEPTH) == WIA_DEPTH_AUTO) return;
    std::int64_t sum = 0;
    std::int64_t channels = 0;
    for (const Scalar& entry : bits->value.elements()) {
        const auto* count = std::get_if<std::int64_t>(&entry);
        sum += count ? *count : 0;
        channels += count && *count > 0 ? 1 : 0;
    }
    const std::int64_t depth = s.now().number(WIA_IPA_DEPTH);
    const std::int64_t expected = s.now().number(WIA_IPA_CHANNELS_PER_PIXEL, channels);
    s.expect(
        "prop-valid-13", sum == depth && channels == expected, WIA_IPA_RAW_BITS_PER_CHANNEL,
        cat("it is ", value_text(0, Level::child, bits->value), " for ", expected, " channels and a depth of ", depth));
    s.expect("prop-valid-13", s.now().number(WIA_IPA_ITEM_SIZE) == 0, WIA_IPA_ITEM_SIZE,
             "it is not 0 for WiaImgFmt_RAW");
}

void cycle_formats(Subject& s) {
    const auto values_of = [&](PROPID id) {
        return s.now().writable(id) || !s.now().find(id) ? s.now().choices(id) : std::vector{s.now().find(id)->value};
    };
    std::map<std::string, std::set<std::string>> listed;
    std::map<std::string, std::set<std::string>> declared;
    const auto medium_name = [](const Value& medium) { return value_text(WIA_IPA_TYMED, Level::child, medium); };
    for (const WIA_FORMAT_INFO& pair : s.facts.formats)
        declared[medium_name(pair.lTymed)].insert(guid_name(pair.guidFormatID));
    for (const Value& medium : values_of(WIA_IPA_TYMED)) {
        if (!s.own().choose(WIA_IPA_TYMED, medium)) return;
        for (const Value& format : values_of(WIA_IPA_FORMAT)) {
            if (!format.get_if<GUID>()) continue;
            listed[medium_name(medium)].insert(guid_name(format.guid()));
            if (!s.own().choose(WIA_IPA_FORMAT, format)) continue;
            check_extension(s, format.guid());
            if (format.guid() == WiaImgFmt_RAW) check_raw_properties(s);
        }
    }
    if (listed.empty()) return;
    const auto varies = [](const auto& lists) {
        return std::any_of(lists.begin(), lists.end(),
                           [&](const auto& entry) { return entry.second != lists.begin()->second; });
    };
    if (listed.size() > 1 && varies(declared) &&
        !s.expect("validate-08", varies(listed), WIA_IPA_FORMAT,
                  cat("its list is ", names_of(listed.begin()->second),
                      " for every TYMED, but drvGetWiaFormatInfo tells them apart")))
        return;
    for (const auto& [medium, formats] : declared) listed[medium];
    for (const auto& [medium, formats] : listed)
        s.expect("prop-valid-10", formats == declared[medium], WIA_IPA_FORMAT,
                 cat("for ", medium, " the properties offer ", names_of(formats), ", but drvGetWiaFormatInfo lists ",
                     names_of(declared[medium])));
}

void choose_page_sizes(Subject& s) {
    constexpr std::tuple<LONG, std::int64_t, std::int64_t> sizes[] = {{WIA_PAGE_A4, 8267, 11692},
                                                                      {WIA_PAGE_LETTER, 8500, 11000}};
    for (const auto& [size, width, height] : sizes) {
        s.reconnect();
        s.about("validate-10");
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
                s.expect("validate-10",
                         std::abs(s.now().number(id) - wanted) <= pixel_slack + step_of(s, id) + wanted / 200, id,
                         cat("it is ", s.now().number(id), " for ", name, "; expected ", wanted));
        }
        const std::int64_t widest = largest_length(s, axes[0]);
        if (widest > 0 && height > widest && s.now().offers(WIA_IPS_ORIENTATION, LANDSCAPE)) {
            s.about("validate-12");
            const bool listed =
                s.own().accepts(WIA_IPS_ORIENTATION, LANDSCAPE) && s.now().offers(WIA_IPS_PAGE_SIZE, size);
            const std::string misfit = cat(name, " in LANDSCAPE, which needs ", height, " of the ", widest,
                                           " thousandths of an inch that there are");
            // The page only recommends this refusal.
            if (s.expect("validate-12", !listed, WIA_IPS_PAGE_SIZE, "it offers " + misfit))
                s.trial.judge({"validate-07", s.facts.info.full_name, "", "it took " + misfit, Outcome::warn},
                              !s.own().accepts({{WIA_IPS_PAGE_SIZE, size}, {WIA_IPS_ORIENTATION, LANDSCAPE}}));
            if (!s.own().choose(WIA_IPS_ORIENTATION, PORTRAIT) || !s.own().choose(WIA_IPS_PAGE_SIZE, size)) continue;
        }
        s.about("validate-11");
        const std::int64_t extent = s.now().number(WIA_IPS_XEXTENT);
        s.own().approach(WIA_IPS_XEXTENT, extent / 3);
        if (s.now().number(WIA_IPS_XEXTENT) != extent)
            s.expect("validate-11", s.now().number(WIA_IPS_PAGE_SIZE) != size, WIA_IPS_PAGE_SIZE,
                     cat("it stays ", name, " after ", s.own().writes().back()));
    }
}

void cycle_rotations(Subject& s) {
    s.select_area(120, 80);
    const auto before = area_of(s);
    for (const Value& rotation : s.facts.properties.choices(WIA_IPS_ROTATION)) {
        if (rotation == s.facts.properties.find(WIA_IPS_ROTATION)->value ||
            !s.own().accepts(WIA_IPS_ROTATION, rotation))
            continue;
        if (!s.expect("validate-13", area_of(s) == before,
                      cat(s.own().writes().back(), " changed the area from ", area_text(before), " to ",
                          area_text(area_of(s)))))
            return;
    }
}

void keep_clients_apart(Subject& s) {
    s.prepare_small_scan();
    const Snapshot before = s.now();
    Subject other(s.trial, s.facts);
    other.prepare_small_scan(64, 48);
    for (const PROPID id : {WIA_IPA_DATATYPE, WIA_IPS_BRIGHTNESS}) {
        if (const auto choices = other.now().choices(id); !choices.empty()) other.own().choose(id, choices.back());
    }
    if (other.own().writes().empty()) return;
    s.own().forget();
    for (const PropertyValue& old : before.all) {
        const PropertyValue* present = s.now().find(old.info.id);
        if (old.info.writable() && present &&
            !s.expect("validate-15", present->value == old.value, old.info.id,
                      "it changed when another client wrote its own"))
            return;
    }
    if (!s.facts.image_matches) return;
    other.scan();
    const Scan scan = s.scan();
    for (const Judgement& judgement : scan.delivered()
                                          ? image_judgements(s.facts, s.survey.model, before, scan.streams.front())
                                          : std::vector<Judgement>()) {
        if (judgement.breach.rule == "field-03")
            s.expect("validate-15", judgement.holds, "after another client's scan, " + judgement.breach.message);
    }
}

void recover_from_refusal(Subject& s) {
    s.prepare_small_scan();
    for (const PropertyValue& setting : standard_settings(s.facts)) {
        const PropertyValue* present = s.now().find(setting.info.id);
        const auto value = present ? invalid_value_for(*present) : std::nullopt;
        if (value && s.own().accepts(setting.info.id, *value))
            throw Skip{"the driver takes invalid values (validate-01)"};
    }
    for (const char* which : {"the first scan after refused writes ", "a second scan on one connection "}) {
        const Scan scan = s.scan();
        if (!s.expect("field-08", scan.delivered(), which + scan.summary())) return;
    }
}

constexpr Scenario validation_table[] = {
    {"invalid-values", Scope::settings, "validate-01 memory-02", write_invalid_values},
    {"valid-values", Scope::settings, "validate-02 prop-valid-03 memory-02", write_valid_values},
    {"data-types", Scope::settings, "validate-03 validate-04 validate-07 validate-14 prop-valid-12", cycle_data_types},
    {"resolution", Scope::settings, "validate-05", change_resolution},
    {"edge", Scope::settings, "validate-06", move_to_edge},
    {"write-order", Scope::settings, "field-05", permute_area_writes},
    {"format-lists", Scope::settings, "validate-08 validate-09 prop-valid-10 prop-valid-13", cycle_formats},
    {"page-sizes", Scope::settings, "validate-10 validate-07 validate-11 validate-12", choose_page_sizes},
    {"rotation", Scope::settings, "validate-13", cycle_rotations},
    {"separate-settings", Scope::one_scan, "validate-15", keep_clients_apart},
    {"refused-writes", Scope::scans, "field-08", recover_from_refusal},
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
                {"validate-06", s.facts.info.full_name, property_symbol(axis.extent, Level::child),
                 cat("it is ", extent, " at the position ", position, ", but the scan area ends at ", limit)});
    }
    // An extent beyond the bed is outside its range as well.
    if (!breaches.empty()) return breaches;
    for (const PropertyValue& property : s.now().all) {
        if (auto breach = outside_valid_values(s.facts, property)) breaches.push_back(std::move(*breach));
    }
    return breaches;
}

std::span<const PROPID> image_settings() {
    static constexpr PROPID ids[] = {WIA_IPA_DATATYPE,    WIA_IPA_DEPTH,       WIA_IPS_XRES,
                                     WIA_IPS_YRES,        WIA_IPS_XPOS,        WIA_IPS_YPOS,
                                     WIA_IPS_BRIGHTNESS,  WIA_IPS_CONTRAST,    WIA_IPS_THRESHOLD,
                                     WIA_IPS_ROTATION,    WIA_IPS_ORIENTATION, WIA_IPS_PHOTOMETRIC_INTERP,
                                     WIA_IPA_COMPRESSION, WIA_IPA_PLANAR,      WIA_IPS_PREVIEW,
                                     WIA_IPS_MIRROR,      WIA_IPS_INVERT,      WIA_IPS_FILM_SCAN_MODE};
    return ids;
}

std::optional<Value> invalid_value_for(const PropertyValue& property) {
    const PropertyInfo& info = property.info;
    if (property.value.get_if<GUID>())
        return info.valid.index() == 0 ? std::nullopt : std::optional<Value>(IID_IClassFactory);
    if (!property.value.get_if<std::int64_t>()) return std::nullopt;
    std::int64_t outside = property.value.integer();
    if (const auto* flags = std::get_if<ValidFlags>(&info.valid)) {
        outside |= std::int64_t{1} << std::countr_one(flags->mask);
    } else {
        const Snapshot alone{{property}};
        outside = std::int64_t{alone.nearest(info.id, INT32_MAX)} + 1;
    }
    const auto value =
        outside > INT32_MAX ? std::nullopt : Value(static_cast<std::int32_t>(outside)).converted(info.type);
    return value && !allows(info.valid, *value) ? value : std::nullopt;
}

Scenarios validation_scenarios() { return validation_table; }

}  // namespace wia::check
