// The properties of a fresh connection: which there are, and what their attributes say.
#include <algorithm>
#include <bit>

#include "documented_properties.hpp"
#include "scenario.hpp"

namespace wia::check {
namespace {

using Ids = std::vector<PROPID>;

Ids operator+(Ids first, const Ids& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

struct RequiredProperties {
    Rule rule{};
    Ids required;
    Ids recommended;  // Microsoft's pages disagree on these.
};

Ids area_ids() { return {WIA_IPS_XPOS, WIA_IPS_YPOS, WIA_IPS_XEXTENT, WIA_IPS_YEXTENT}; }

Ids image_ids() {
    return area_ids() + Ids{WIA_IPA_ACCESS_RIGHTS,      WIA_IPS_XRES,        WIA_IPS_YRES,
                            WIA_IPA_DATATYPE,           WIA_IPA_DEPTH,       WIA_IPA_BITS_PER_CHANNEL,
                            WIA_IPA_CHANNELS_PER_PIXEL, WIA_IPA_COMPRESSION, WIA_IPA_FORMAT,
                            WIA_IPA_PREFERRED_FORMAT,   WIA_IPA_TYMED,       WIA_IPA_ITEM_SIZE,
                            WIA_IPS_BRIGHTNESS,         WIA_IPS_CONTRAST,    WIA_IPS_CUR_INTENT};
}

RequiredProperties required_of_wia1(const SurveyedItem& item, const Survey& survey) {
    if (!survey.is_scanner()) return {};
    if (item.is_scan_source())
        return {prop_required_07,
                image_ids() + Ids{WIA_IPA_BUFFER_SIZE, WIA_IPA_BYTES_PER_LINE, WIA_IPA_PIXELS_PER_LINE,
                                  WIA_IPA_NUMBER_OF_LINES, WIA_IPA_PLANAR, WIA_IPS_PHOTOMETRIC_INTERP},
                {WIA_IPA_FILENAME_EXTENSION}};
    if (item.role != Role::root) return {};
    const std::int64_t handling = item.properties.number(WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES, FLAT);
    Ids ids{WIA_IPA_ACCESS_RIGHTS, WIA_DPS_OPTICAL_XRES, WIA_DPS_OPTICAL_YRES};
    if (handling & FLAT)
        ids = ids + Ids{WIA_DPS_HORIZONTAL_BED_SIZE, WIA_DPS_VERTICAL_BED_SIZE, WIA_DPS_HORIZONTAL_BED_REGISTRATION,
                        WIA_DPS_VERTICAL_BED_REGISTRATION, WIA_DPS_PREVIEW};
    if (handling & FEED)
        ids = ids + Ids{WIA_DPS_DOCUMENT_HANDLING_SELECT,
                        WIA_DPS_DOCUMENT_HANDLING_STATUS,
                        WIA_DPS_PAGES,
                        WIA_DPS_SHEET_FEEDER_REGISTRATION,
                        WIA_DPS_HORIZONTAL_SHEET_FEED_SIZE,
                        WIA_DPS_VERTICAL_SHEET_FEED_SIZE,
                        WIA_DPS_MIN_HORIZONTAL_SHEET_FEED_SIZE,
                        WIA_DPS_MIN_VERTICAL_SHEET_FEED_SIZE};
    return {prop_required_07, ids};
}

RequiredProperties required_of(const SurveyedItem& item, const Survey& survey) {
    if (survey.model == DriverModel::wia1) return required_of_wia1(item, survey);
    const Ids base{WIA_IPA_ITEM_CATEGORY, WIA_IPA_ACCESS_RIGHTS};
    const Ids scan =
        image_ids() + Ids{WIA_IPA_ITEM_CATEGORY,       WIA_IPS_OPTICAL_XRES,      WIA_IPS_OPTICAL_YRES,
                          WIA_IPS_MAX_HORIZONTAL_SIZE, WIA_IPS_MAX_VERTICAL_SIZE, WIA_IPS_MIN_HORIZONTAL_SIZE,
                          WIA_IPS_MIN_VERTICAL_SIZE};
    switch (item.role) {
    case Role::root:
        return {prop_required_01, survey.is_scanner() ? base + Ids{WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES,
                                                                   WIA_DPS_DOCUMENT_HANDLING_STATUS}
                                                      : base};
    case Role::flatbed:
        return {prop_required_02,
                scan + Ids{WIA_IPA_BUFFER_SIZE, WIA_IPA_PLANAR, WIA_IPS_PREVIEW},
                {WIA_IPS_PHOTOMETRIC_INTERP, WIA_IPA_PIXELS_PER_LINE, WIA_IPA_NUMBER_OF_LINES,
                 WIA_IPA_PROP_STREAM_COMPAT_ID}};
    case Role::feeder:
        return {prop_required_03,
                scan + Ids{WIA_IPS_PHOTOMETRIC_INTERP, WIA_IPS_DOCUMENT_HANDLING_SELECT, WIA_IPS_PAGES,
                           WIA_IPS_PAGE_SIZE, WIA_IPS_PAGE_WIDTH, WIA_IPS_PAGE_HEIGHT},
                {WIA_IPS_ORIENTATION}};
    case Role::side:
        return {prop_required_03,
                {WIA_IPA_ITEM_CATEGORY},
                area_ids() + Ids{WIA_IPS_XRES, WIA_IPS_YRES, WIA_IPA_DATATYPE, WIA_IPA_DEPTH, WIA_IPS_BRIGHTNESS,
                                 WIA_IPS_CONTRAST}};
    case Role::film:
        return {prop_required_04, scan + Ids{WIA_IPS_PHOTOMETRIC_INTERP, WIA_IPS_PREVIEW, WIA_IPS_FILM_SCAN_MODE}};
    case Role::region:
        if (item.parent_role == Role::film)
            return {prop_required_04,
                    base + area_ids() + Ids{WIA_IPA_DATATYPE, WIA_IPA_DEPTH},
                    {WIA_IPS_XRES, WIA_IPS_YRES}};
        return {prop_required_02, base + area_ids(), {WIA_IPS_XRES, WIA_IPS_YRES}};
    case Role::folder:
    case Role::file: return {prop_required_05, base};
    case Role::automatic:
        return {prop_required_06,
                {WIA_IPA_ITEM_CATEGORY, WIA_IPA_COMPRESSION, WIA_IPA_FORMAT, WIA_IPA_PREFERRED_FORMAT, WIA_IPA_TYMED},
                {WIA_IPA_FILENAME_EXTENSION}};
    default: return {};
    }
}

// One item of the survey under examination.
struct Examined {
    Trial& trial;
    const SurveyedItem& item;
    const Snapshot& has = item.properties;

    bool expect(Rule rule, bool holds, const std::string& message, Outcome outcome = Outcome::fail) const {
        return trial.judge({rule, item.info.full_name, "", message, outcome}, holds);
    }
    bool expect(Rule rule, bool holds, PROPID id, const std::string& message, Outcome outcome = Outcome::fail) const {
        return trial.judge({rule, item.info.full_name, property_symbol(id, item.level()), message, outcome}, holds);
    }
    void expect_all(Rule rule, const Ids& ids, Outcome outcome) const {
        for (const PROPID id : ids)
            expect(rule, has.has(id), id,
                   outcome == Outcome::warn ? "the item lacks it, and some of Microsoft's pages require it"
                                            : "the item lacks it",
                   outcome);
    }
    void expect_start(Rule rule, PROPID id, const Value& wanted) const {
        if (const PropertyValue* property = has.find(id); property && !property->value.empty())
            expect(rule, property->value.elements() == wanted.elements(), id,
                   cat("it starts as ", value_text(id, item.level(), property->value), "; expected ",
                       value_text(id, item.level(), wanted)));
    }
};

void check_presence(const Examined& it) {
    const RequiredProperties wanted = required_of(it.item, it.trial.survey());
    it.expect_all(wanted.rule, wanted.required, Outcome::fail);
    it.expect_all(wanted.rule, wanted.recommended, Outcome::warn);
    if ((it.item.info.flags & WiaItemTypeTransfer) && it.item.role != Role::automatic) {
        Ids ids{WIA_IPA_ITEM_SIZE,        WIA_IPA_BUFFER_SIZE, WIA_IPA_FORMAT,
                WIA_IPA_PREFERRED_FORMAT, WIA_IPA_TYMED,       WIA_IPA_FILENAME_EXTENSION};
        const Ids reported = wanted.required + wanted.recommended;
        std::erase_if(
            ids, [&](PROPID id) { return !it.has.has(id) && std::count(reported.begin(), reported.end(), id) > 0; });
        it.expect_all(prop_required_08, ids, Outcome::fail);
    }
    if (it.item.level() == Level::child &&
        it.has.number(WIA_IPS_SEGMENTATION, WIA_DONT_USE_SEGMENTATION_FILTER) == WIA_USE_SEGMENTATION_FILTER)
        it.expect(prop_required_11, it.has.number(WIA_IPS_SUPPORTS_CHILD_ITEM_CREATION) != 0,
                  WIA_IPS_SUPPORTS_CHILD_ITEM_CREATION,
                  "it is missing or false, but WIA_IPS_SEGMENTATION asks for the filter, which creates child items");
    if (!it.item.is_scan_source()) return;
    it.expect(prop_required_14, it.has.has(WIA_IPS_ROTATION), WIA_IPS_ROTATION, "the item lacks it");
    if (it.has.offers(WIA_IPA_DEPTH, 1) || it.has.offers(WIA_IPA_DATATYPE, WIA_DATA_THRESHOLD))
        it.expect(prop_required_09, it.has.has(WIA_IPS_THRESHOLD), WIA_IPS_THRESHOLD,
                  "the item offers 1-bit data, but lacks it");
    if (it.has.offers(WIA_IPA_FORMAT, WiaImgFmt_RAW))
        it.expect(prop_required_09, it.has.has(WIA_IPA_RAW_BITS_PER_CHANNEL), WIA_IPA_RAW_BITS_PER_CHANNEL,
                  "the item offers WiaImgFmt_RAW, but lacks it");
    it.expect(prop_required_10, it.item.offers(WiaImgFmt_BMP, TYMED_FILE),
              "drvGetWiaFormatInfo does not list WiaImgFmt_BMP with TYMED_FILE");
    if (it.trial.survey().model == DriverModel::wia1)
        it.expect(prop_required_10, it.item.offers(WiaImgFmt_MEMORYBMP, TYMED_CALLBACK),
                  "drvGetWiaFormatInfo does not list WiaImgFmt_MEMORYBMP with TYMED_CALLBACK");
}

constexpr ULONG kind_bits = WIA_PROP_NONE | WIA_PROP_RANGE | WIA_PROP_LIST | WIA_PROP_FLAG;

// VT_I4 and VT_UI4 stand for each other, and drivers declare a vector by the type of its elements.
bool same_type(VARTYPE a, VARTYPE b) {
    const auto plain = [](VARTYPE type) { return (type & VT_TYPEMASK) == VT_UI4 ? VT_I4 : type & VT_TYPEMASK; };
    return plain(a) == plain(b);
}

// Only a wrong type breaks clients outright. The pages and Microsoft's samples often disagree on the rest.
void compare_with_page(const Examined& it, const PropertyInfo& info, const DocumentedProperty& page) {
    using enum DocumentedProperty::Access;
    if (info.type != VT_EMPTY)
        it.expect(prop_valid_01, same_type(info.type, page.type), info.id,
                  cat("it is a ", type_name(info.type), "; its page says ", type_name(page.type)));
    if (it.item.role == Role::file || it.item.role == Role::folder) return;
    if (page.access != either && !it.expect(prop_valid_01, info.writable() == (page.access == read_write), info.id,
                                            info.writable() ? "it is writable; its page says read-only"
                                                            : "it is read-only; its page says read/write",
                                            Outcome::warn))
        return;
    if (const ULONG kind = info.attributes & kind_bits; info.writable() && std::popcount(kind) == 1)
        it.expect(prop_valid_01, (kind & page.kinds) != 0, info.id,
                  cat("it is a ", symbolic(kind, attribute_symbols), "; its page says ",
                      symbolic(page.kinds, attribute_symbols)),
                  Outcome::warn);
}

void check_valid_values(const Examined& it, const PropertyInfo& info) {
    const std::string valid = valid_text(info, it.item.level());
    std::optional<Scalar> nominal;
    if (const auto* list = std::get_if<ValidList>(&info.valid)) {
        if (!it.expect(prop_valid_04, !list->values.empty(), info.id, "its list of valid values is empty")) return;
        nominal = list->nominal;
    } else if (const auto* range = std::get_if<ValidRange>(&info.valid)) {
        const auto real = [](const Scalar& one) {
            return std::holds_alternative<double>(one)         ? std::get<double>(one)
                   : std::holds_alternative<std::int64_t>(one) ? static_cast<double>(std::get<std::int64_t>(one))
                                                               : 0;
        };
        if (!it.expect(prop_valid_04, real(range->minimum) <= real(range->maximum), info.id,
                       cat("its range is ", valid)))
            return;
        nominal = range->nominal;
        const auto within = [&](double low, double high) {
            it.expect(prop_valid_09, real(range->minimum) >= low && real(range->maximum) <= high, info.id,
                      cat("its range is ", valid, "; expected at most ", static_cast<int>(low), " to ",
                          static_cast<int>(high)));
        };
        if (it.item.level() == Level::child && (info.id == WIA_IPS_BRIGHTNESS || info.id == WIA_IPS_CONTRAST))
            within(-1000, 1000);
        if (it.item.level() == Level::child && info.id == WIA_IPS_THRESHOLD) within(0, 255);
        const Ids adjusted{WIA_IPS_BRIGHTNESS, WIA_IPS_CONTRAST, WIA_IPS_THRESHOLD, WIA_IPS_XRES, WIA_IPS_YRES};
        const bool user_adjusts = std::count(adjusted.begin(), adjusted.end(), info.id) > 0;
        // Its page tells a device with a fixed threshold to report 128.
        const bool has_room =
            range->minimum != range->maximum || (info.id == WIA_IPS_THRESHOLD && real(range->minimum) == 128);
        if (info.writable() && it.item.is_scan_source() && (user_adjusts || has_room))
            it.expect(field_09, real(range->step) > 0 && has_room, info.id,
                      real(range->step) > 0 ? cat("its range is ", valid, ", and applications divide by its width")
                                            : "its range has the step 0, and applications divide by it");
    }
    if (const auto value = nominal
                               ? Value(info.declared_type & VT_TYPEMASK, *nominal).converted(info.type & VT_TYPEMASK)
                               : std::nullopt)
        it.expect(prop_valid_04, allows(info.valid, *value), info.id,
                  cat("its nominal value ", value_text(info.id, it.item.level(), *value), " is not among ", valid));
}

void check_attributes(const Examined& it, const PropertyInfo& info) {
    if (info.declared_type != VT_EMPTY && info.type != VT_EMPTY)
        it.expect(
            prop_valid_02, same_type(info.type, info.declared_type), info.id,
            cat("its value is a ", type_name(info.type), ", but its attributes say ", type_name(info.declared_type)));
    // WIA_PROP_NONE beside another kind changes nothing.
    it.expect(
        prop_valid_02, std::popcount(info.attributes & kind_bits & ~WIA_PROP_NONE) <= 1, info.id,
        cat("its attributes have more than one kind: ", symbolic(info.attributes & kind_bits, attribute_symbols)));
    check_valid_values(it, info);
    if (const StandardProperty* standard = standard_property(info.id, it.item.level())) {
        if (const DocumentedProperty* page = documented_property(standard->symbol)) compare_with_page(it, info, *page);
    } else if (it.expect(prop_valid_11, info.id >= WIA_PRIVATE_DEVPROP, info.id,
                         cat("the id of ", in_quotes(info.name),
                             " is no standard one, and lies below WIA_PRIVATE_DEVPROP"))) {
        it.expect(prop_valid_11, !info.name.empty(), info.id, "a private property needs a name");
    }
    const Ids live{WIA_DPS_DOCUMENT_HANDLING_STATUS, WIA_DPA_CONNECT_STATUS, WIA_DPA_DEVICE_TIME,
                   WIA_DPC_BATTERY_STATUS};
    if (it.item.role == Role::root && std::count(live.begin(), live.end(), info.id) > 0)
        it.expect(prop_valid_14, !(info.attributes & WIA_PROP_CACHEABLE), info.id,
                  "it is WIA_PROP_CACHEABLE, so Windows does not ask the driver to refresh it");
}

void check_agreement(const Examined& it) {
    it.expect_start(prop_valid_16, WIA_IPS_PREVIEW, WIA_FINAL_SCAN);
    for (const auto& [intent, type] : intended_types) {
        if (it.has.writable(WIA_IPS_CUR_INTENT) && it.has.find(WIA_IPS_CUR_INTENT)->info.valid.index() != 0 &&
            it.has.offers(WIA_IPA_DATATYPE, type))
            it.expect(prop_valid_16, it.has.offers(WIA_IPS_CUR_INTENT, intent), WIA_IPS_CUR_INTENT,
                      cat("it lacks ", value_text(WIA_IPS_CUR_INTENT, Level::child, intent),
                          ", although the item has that data type"));
    }
    if (it.has.has(WIA_IPA_PREFERRED_FORMAT) && !it.item.formats.empty()) {
        const GUID preferred = it.has.guid(WIA_IPA_PREFERRED_FORMAT);
        it.expect(prop_valid_16, std::ranges::count(it.item.formats, preferred, &WIA_FORMAT_INFO::guidFormatID) > 0,
                  WIA_IPA_PREFERRED_FORMAT,
                  cat("it is ", guid_name(preferred), ", which drvGetWiaFormatInfo does not list"));
    }
    for (const PROPID id :
         {WIA_IPS_OPTICAL_XRES, WIA_IPS_OPTICAL_YRES, WIA_IPS_MAX_HORIZONTAL_SIZE, WIA_IPS_MAX_VERTICAL_SIZE}) {
        if (it.has.has(id)) it.expect(prop_valid_16, it.has.number(id, 1) > 0, id, cat("it is ", it.has.number(id)));
    }
    for (const auto& [least, most, resolution, position, extent] :
         {std::tuple{WIA_IPS_MIN_HORIZONTAL_SIZE, WIA_IPS_MAX_HORIZONTAL_SIZE, WIA_IPS_XRES, WIA_IPS_XPOS,
                     WIA_IPS_XEXTENT},
          {WIA_IPS_MIN_VERTICAL_SIZE, WIA_IPS_MAX_VERTICAL_SIZE, WIA_IPS_YRES, WIA_IPS_YPOS, WIA_IPS_YEXTENT}}) {
        if (it.has.number(most) <= 0) continue;
        it.expect(prop_valid_16, it.has.number(least) <= it.has.number(most), least,
                  cat("it is ", it.has.number(least), ", but the largest size is ", it.has.number(most)));
        // A page size may narrow the range.
        if (it.item.role != Role::flatbed || !it.has.writable(extent) ||
            it.has.number(WIA_IPS_PAGE_SIZE, WIA_PAGE_CUSTOM) != WIA_PAGE_CUSTOM)
            continue;
        const std::int64_t bed = it.has.number(most) * it.has.number(resolution) / 1000;
        const std::int64_t reach = it.has.number(position) + it.has.nearest(extent, INT32_MAX);
        it.expect(prop_valid_16, reach >= bed - bed / 50 - 32, extent,
                  cat("its range ends at ", reach, " pixels, but the bed has ", bed));
    }
}

void check_defaults(const Examined& it) {
    const bool wia2 = it.trial.survey().model == DriverModel::wia2;
    if (wia2 && !it.item.formats.empty()) {
        const auto outdated = [](const WIA_FORMAT_INFO& pair) {
            return pair.guidFormatID == WiaImgFmt_MEMORYBMP || pair.lTymed == TYMED_CALLBACK ||
                   pair.lTymed == TYMED_MULTIPAGE_CALLBACK;
        };
        it.expect(prop_valid_08,
                  std::none_of(it.item.formats.begin(), it.item.formats.end(), outdated) &&
                      !it.has.offers(WIA_IPA_TYMED, TYMED_CALLBACK),
                  "the item offers a callback TYMED or WiaImgFmt_MEMORYBMP, which only the service's compatibility "
                  "layer may add");
    }
    if (it.has.has(WIA_IPS_PAGE_SIZE))
        it.expect(prop_valid_07, it.has.number(WIA_IPS_PAGE_SIZE) != WIA_PAGE_AUTO, WIA_IPS_PAGE_SIZE,
                  "it starts as WIA_PAGE_AUTO, which older applications cannot handle");
    if (!it.item.is_scan_source()) return;
    if (wia2 && it.item.offers(WiaImgFmt_BMP, TYMED_FILE)) {
        it.expect_start(prop_valid_05, WIA_IPA_FORMAT, WiaImgFmt_BMP);
        it.expect_start(prop_valid_05, WIA_IPA_TYMED, TYMED_FILE);
        it.expect_start(prop_valid_05, WIA_IPA_COMPRESSION, WIA_COMPRESSION_NONE);
    }
    if (const std::int64_t select = it.has.number(WIA_IPS_DOCUMENT_HANDLING_SELECT, -1);
        wia2 && it.item.role == Role::feeder && select != (FEEDER | FRONT_ONLY))
        it.expect_start(prop_valid_06, WIA_IPS_DOCUMENT_HANDLING_SELECT, FRONT_ONLY);
    for (const PROPID id : {WIA_IPS_BRIGHTNESS, WIA_IPS_CONTRAST}) {
        const std::int64_t start = it.has.number(id);
        const std::int64_t low = it.has.nearest(id, INT32_MIN);
        const std::int64_t high = it.has.nearest(id, INT32_MAX);
        if (high - low > 2 && it.has.find(id)->info.valid.index() != 0)
            it.expect(prop_valid_15, start != low && start != high, id,
                      cat("it starts as ", start, ", at the end of its range of ", low, " to ", high));
    }
    check_agreement(it);
}

void check_properties(Subject& root) {
    root.trial.omit_calls();
    for (const SurveyedItem& item : root.survey.items) {
        if (!item.examined) continue;
        const Examined it{root.trial, item};
        check_presence(it);
        check_defaults(it);
        for (const PropertyValue& property : item.properties.all) {
            if (property.info.from_service) continue;
            check_attributes(it, property.info);
            if (const auto breach = outside_valid_values(item, property); property.info.valid.index() != 0)
                root.trial.judge(breach.value_or(Breach{prop_valid_03}), !breach);
        }
    }
}

const Scenario property_table[] = {
    {"properties",
     Scope::device,
     {prop_valid_01,    prop_valid_02,    prop_valid_03,    prop_valid_04,    prop_valid_05,    prop_valid_06,
      prop_valid_07,    prop_valid_08,    prop_valid_09,    prop_valid_11,    prop_valid_14,    prop_required_01,
      prop_required_02, prop_required_03, prop_required_04, prop_required_05, prop_required_06, prop_required_07,
      prop_required_08, prop_required_09, prop_required_10, prop_required_11, prop_required_14, prop_valid_15,
      prop_valid_16,    field_09},
     check_properties},
};

}  // namespace

std::optional<Breach> outside_valid_values(const SurveyedItem& item, const PropertyValue& property) {
    const PropertyInfo& info = property.info;
    // Nothing can be inside an empty list, and a driver may leave the flags of a read-only status unlisted.
    const std::string valid = valid_text(info, item.level());
    if (info.from_service || property.value.empty() || valid == "nothing" || allows(info.valid, property.value))
        return std::nullopt;
    if (const auto* flags = std::get_if<ValidFlags>(&info.valid); flags && !info.writable() && flags->mask == 0)
        return std::nullopt;
    return Breach{prop_valid_03, item.info.full_name, property_symbol(info.id, item.level()),
                  cat("it is ", value_text(info.id, item.level(), property.value), ", but valid is ", valid)};
}

Scenarios property_scenarios() { return property_table; }

}  // namespace wia::check
