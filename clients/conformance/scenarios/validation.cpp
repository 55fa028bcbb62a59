// Valid and invalid writes, data types, and clients that must not affect each other.
#include <algorithm>
#include <bit>

#include "images.hpp"
#include "scenario.hpp"

namespace wia::check {
namespace {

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
        if (!s.expect(validate_01, !s.own().accepts(id, *value), id, message)) s.reconnect();
    }
}

void write_invalid_values(Subject& s) {
    write_invalid_values_to(s);
    if (s.is_wia2() || s.facts.role != Role::feeder) return;
    Subject root(s.trial, s.survey.root());
    write_invalid_values_to(root);
}

void expect_acceptance(Subject& s, PROPID id, const Value& value) {
    if (s.expect(validate_02, s.own().accepts(id, value), id,
                 cat("it refused ", value_text(id, Level::child, value), ", which it advertises")))
        expect_consistency(s);
}

void write_valid_values(Subject& s) {
    // Any earlier write may have the driver work out these ranges afresh.
    for (const PROPID id : {WIA_IPS_XEXTENT, WIA_IPS_YEXTENT}) {
        for (const Value& value : s.facts.properties.choices(id)) {
            expect_acceptance(s, id, value);
            s.reconnect();
        }
    }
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
            expect_acceptance(s, id, value);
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
        s.expect(validate_04, channels * bits == depth || padded, WIA_IPA_DEPTH,
                 cat("it is ", depth, ", but there are ", channels, " channels of ", bits, " bits"));
}

void cycle_data_types(Subject& s) {
    const std::vector<Value> types = s.now().choices(WIA_IPA_DATATYPE);
    bool automatic_depth = s.now().offers(WIA_IPA_DEPTH, WIA_DEPTH_AUTO);
    for (const Value& type : types) {
        if (!type.get_if<std::int64_t>() || !s.own().accepts(WIA_IPA_DATATYPE, type)) continue;
        automatic_depth = automatic_depth || s.now().offers(WIA_IPA_DEPTH, WIA_DEPTH_AUTO);
        const std::string after = cat(" after ", s.own().writes().back());
        if (types.size() > 1 && !s.expect(validate_03, suits(type.integer(), s.now().number(WIA_IPA_DEPTH)),
                                          WIA_IPA_DEPTH, cat("it is ", s.now().number(WIA_IPA_DEPTH), after)))
            continue;
        for (const Value& depth : s.now().choices(WIA_IPA_DEPTH)) {
            if (!depth.get_if<std::int64_t>()) continue;
            const bool suitable = suits(type.integer(), depth.integer());
            // A driver that lists every depth can still be consistent, by moving the data type along.
            if (types.size() > 1)
                s.trial.judge({validate_03, s.facts.info.full_name, "WIA_IPA_DEPTH",
                               cat("its list still has ", depth.integer(), after), Outcome::warn},
                              suitable);
            if (suitable && s.own().choose(WIA_IPA_DEPTH, depth)) check_channels(s);
        }
    }
    if (types.empty()) check_channels(s);
    if (const bool automatic_type = s.facts.properties.offers(WIA_IPA_DATATYPE, WIA_DATA_AUTO);
        s.facts.is_scan_source() && (automatic_type || automatic_depth))
        s.expect(prop_valid_12, automatic_type && automatic_depth,
                 automatic_type ? "it offers WIA_DATA_AUTO, but not WIA_DEPTH_AUTO"
                                : "it offers WIA_DEPTH_AUTO, but not WIA_DATA_AUTO");
    s.about(validate_07);
    if (s.now().offers(WIA_IPA_DATATYPE, WIA_DATA_COLOR) && s.now().writable(WIA_IPA_DATATYPE) &&
        s.now().writable(WIA_IPA_DEPTH)) {
        s.expect(validate_07, !s.own().accepts({{WIA_IPA_DATATYPE, WIA_DATA_COLOR}, {WIA_IPA_DEPTH, 1}}),
                 "it took WIA_DATA_COLOR and a depth of 1 in one write");
    }
    s.about(validate_14);
    if (constexpr LONG both = WIA_INTENT_IMAGE_TYPE_COLOR | WIA_INTENT_IMAGE_TYPE_GRAYSCALE;
        s.now().offers(WIA_IPS_CUR_INTENT, both))
        s.expect(validate_14,
                 !s.own().accepts(WIA_IPS_CUR_INTENT, both) || (s.now().number(WIA_IPS_CUR_INTENT) & both) != both,
                 WIA_IPS_CUR_INTENT, "it took colour and grey together, and kept both");
}

bool takes_intent(Subject& s, LONG intent) {
    return s.now().offers(WIA_IPS_CUR_INTENT, intent) &&
           s.expect(validate_02, s.own().accepts(WIA_IPS_CUR_INTENT, intent), WIA_IPS_CUR_INTENT,
                    cat("it refused ", value_text(WIA_IPS_CUR_INTENT, Level::child, intent), ", which it advertises"));
}

void state_intents(Subject& s) {
    for (const LONG intent : {WIA_INTENT_MINIMIZE_SIZE, WIA_INTENT_MAXIMIZE_QUALITY, WIA_INTENT_BEST_PREVIEW}) {
        if (s.now().number(WIA_IPS_XRES) != s.now().number(WIA_IPS_YRES) || !takes_intent(s, intent)) continue;
        const std::int64_t across = s.now().number(WIA_IPS_XRES);
        const std::int64_t down = s.now().number(WIA_IPS_YRES);
        if (across != down)
            s.trial.judge({validate_16, s.facts.info.full_name, "WIA_IPS_YRES",
                           cat("the resolution is ", across, " x ", down, s.own().changes()), Outcome::warn},
                          false);
    }
    for (const auto& [intent, type] : intended_types) {
        s.reconnect();
        if (!s.now().offers(WIA_IPS_CUR_INTENT, intent) || !s.now().offers(WIA_IPA_DATATYPE, type)) continue;
        if (type == WIA_DATA_COLOR ? !s.own().choose(WIA_IPA_DATATYPE, WIA_DATA_GRAYSCALE) &&
                                         !s.own().choose(WIA_IPA_DATATYPE, WIA_DATA_THRESHOLD)
                                   : !s.own().choose(WIA_IPA_DATATYPE, WIA_DATA_COLOR))
            continue;
        const std::int64_t before = s.now().number(WIA_IPA_DATATYPE);
        // A depth that does not follow the data type itself is validate-03's matter.
        const bool depth_follows = suits(before, s.now().number(WIA_IPA_DEPTH));
        if (!takes_intent(s, intent)) continue;
        const std::int64_t now = s.now().number(WIA_IPA_DATATYPE);
        const std::string after = " after " + s.own().writes().back();
        // Text may be grey or dithered, and colour raw.
        const bool is_grey = now == WIA_DATA_GRAYSCALE || now == WIA_DATA_THRESHOLD || now == WIA_DATA_DITHER;
        if (s.expect(validate_16, type == WIA_DATA_GRAYSCALE ? now == type : is_grey == (type != WIA_DATA_COLOR),
                     WIA_IPA_DATATYPE,
                     cat("it is ", value_text(WIA_IPA_DATATYPE, Level::child, s.now().find(WIA_IPA_DATATYPE)->value),
                         after)) &&
            depth_follows)
            s.expect(validate_16, suits(now, s.now().number(WIA_IPA_DEPTH)), WIA_IPA_DEPTH,
                     cat("it stays ", s.now().number(WIA_IPA_DEPTH), after));
    }
}

void move_sliders(Subject& s) {
    const auto set_other = [&](PROPID id) {
        for (const Value& value : s.now().choices(id)) {
            if (value != s.now().find(id)->value && s.own().accepts(id, value)) return true;
        }
        return false;
    };
    // After an intent, a driver may apply it again at every write.
    s.own().choose(WIA_IPS_CUR_INTENT, WIA_INTENT_IMAGE_TYPE_COLOR);
    for (const PROPID id : {WIA_IPA_DATATYPE, WIA_IPS_XRES, WIA_IPS_YRES}) set_other(id);
    s.select_area(101, 67);
    for (const PROPID id : {WIA_IPS_XPOS, WIA_IPS_YPOS}) s.own().approach(id, 13);
    for (const PROPID slider : {WIA_IPS_BRIGHTNESS, WIA_IPS_CONTRAST, WIA_IPS_THRESHOLD}) {
        const Snapshot before = s.now();
        if (!set_other(slider)) continue;
        for (const PROPID id : {WIA_IPA_DATATYPE, WIA_IPA_DEPTH, WIA_IPS_XRES, WIA_IPS_YRES, WIA_IPS_XPOS, WIA_IPS_YPOS,
                                WIA_IPS_XEXTENT, WIA_IPS_YEXTENT}) {
            if (!s.expect(validate_18, s.now().number(id) == before.number(id), id,
                          cat("it went from ", before.number(id), " to ", s.now().number(id), " after ",
                              s.own().writes().back())))
                return;
        }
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
            !s.expect(validate_15, present->value == old.value, old.info.id,
                      "it changed when another client wrote its own"))
            return;
    }
    if (!s.facts.image_matches) return;
    other.scan();
    const Scan scan = s.scan();
    for (const Judgement& judgement : scan.delivered()
                                          ? image_judgements(s.facts, s.survey.model, before, scan.streams.front())
                                          : std::vector<Judgement>()) {
        if (judgement.breach.rule == field_03)
            s.expect(validate_15, judgement.holds, "after another client's scan, " + judgement.breach.message);
    }
}

void recover_from_refusal(Subject& s) {
    s.prepare_small_scan();
    for (const PropertyValue& setting : standard_settings(s.facts)) {
        const PropertyValue* present = s.now().find(setting.info.id);
        const auto value = present ? invalid_value_for(*present) : std::nullopt;
        if (value && s.own().accepts(setting.info.id, *value))
            throw blocked("the driver takes invalid values (validate-01)");
    }
    for (const char* which : {"the first scan after refused writes ", "the second scan after refused writes "}) {
        const Scan scan = s.scan();
        if (!s.expect(field_08, scan.delivered(), which + scan.summary())) return;
    }
}

const Scenario validation_table[] = {
    {"invalid-values", Scope::settings, {validate_01, memory_02}, write_invalid_values},
    {"valid-values", Scope::settings, {validate_02, prop_valid_03, memory_02}, write_valid_values},
    {"data-types",
     Scope::settings,
     {validate_03, validate_04, validate_07, validate_14, prop_valid_12},
     cycle_data_types},
    {"intents", Scope::settings, {validate_16}, state_intents},
    {"sliders", Scope::settings, {validate_18}, move_sliders},
    {"separate-settings", Scope::one_scan, {validate_15}, keep_clients_apart},
    {"refused-writes", Scope::scans, {field_08}, recover_from_refusal},
};

}  // namespace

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
