// The lists of formats, and the properties that follow the format.
#include <algorithm>

#include "scenario.hpp"

namespace wia::check {
namespace {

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
    s.expect(validate_09, fits, WIA_IPA_FILENAME_EXTENSION,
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
        prop_valid_13, sum == depth && channels == expected, WIA_IPA_RAW_BITS_PER_CHANNEL,
        cat("it is ", value_text(0, Level::child, bits->value), " for ", expected, " channels and a depth of ", depth));
    s.expect(prop_valid_13, s.now().number(WIA_IPA_ITEM_SIZE) == 0, WIA_IPA_ITEM_SIZE, "it is not 0 for WiaImgFmt_RAW");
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
        !s.expect(validate_08, varies(listed), WIA_IPA_FORMAT,
                  cat("its list is ", names_of(listed.begin()->second),
                      " for every TYMED, but drvGetWiaFormatInfo tells them apart")))
        return;
    for (const auto& [medium, formats] : declared) listed[medium];
    for (const auto& [medium, formats] : listed)
        s.expect(prop_valid_10, formats == declared[medium], WIA_IPA_FORMAT,
                 cat("for ", medium, " the properties offer ", names_of(formats), ", but drvGetWiaFormatInfo lists ",
                     names_of(declared[medium])));
}

const Scenario format_table[] = {
    {"format-lists", Scope::settings, {validate_08, validate_09, prop_valid_10, prop_valid_13}, cycle_formats},
};

}  // namespace

Scenarios format_scenarios() { return format_table; }

}  // namespace wia::check
