#include "typed_settings.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <wia/error.hpp>
#include <wia/text.hpp>

#include "number_setting.hpp"

namespace wia {
namespace {

std::optional<double> inches_in(std::string_view text) {
    constexpr std::pair<std::string_view, double> per_inch[] = {{"mm", 25.4}, {"cm", 2.54}, {"in", 1}};
    text = trim(text);
    double length = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), length, std::chars_format::fixed);
    for (const auto& [unit, count] : per_inch) {
        if (error == std::errc{} && std::isfinite(length) &&
            equal_ignoring_case(trim(text.substr(end - text.data())), unit))
            return length / count;
    }
    return std::nullopt;
}

// The resolution that belongs to a position or an extent, or 0.
PROPID resolution_for(const Item& item, PROPID id) {
    if (item.level() == Level::root) return 0;
    if (id == WIA_IPS_XPOS || id == WIA_IPS_XEXTENT) return WIA_IPS_XRES;
    return id == WIA_IPS_YPOS || id == WIA_IPS_YEXTENT ? WIA_IPS_YRES : 0;
}

// Nobody knows the driver's step in millimetres, so a length is rounded to it. One that is out of range is left to be
// refused.
std::int32_t pixels_for(double inches, const PropertyInfo& info, const Item& item,
                        const std::vector<Assignment>& beside) {
    const PROPID resolution = resolution_for(item, info.id);
    const auto written = std::ranges::find(beside, resolution, &Assignment::id);
    const std::int64_t dpi = written != beside.end() ? written->value.integer() : value_or(item, resolution, 0);
    if (dpi <= 0)
        throw Error::usage(
            cat(item.info().name, " has no resolution, so give ", property_label(info, item.level()), " in pixels"));
    const std::int32_t pixels = rounded(inches * static_cast<double>(dpi));
    const Choices choices = NumberSetting(info, pixels).choices();
    const auto* range = std::get_if<Range>(&choices);
    const std::int32_t valid = nearest_choice(choices, pixels);
    return range && std::abs(std::int64_t{valid} - pixels) <= std::max(range->step, 1) ? valid : pixels;
}

}  // namespace

Setting parse_assignment(std::string_view text) {
    const std::size_t equals = text.find('=');
    if (equals == 0 || equals == std::string_view::npos)
        throw Error::usage(cat("expected PROP=VALUE, not ", in_quotes(text)));
    return {std::nullopt, std::string(text.substr(0, equals)), std::string(text.substr(equals + 1))};
}

Setting parse_setting(std::string_view text) {
    Setting setting = parse_assignment(text);
    if (const std::size_t colon = setting.property.rfind(':'); colon != std::string::npos) {
        setting.item = setting.property.substr(0, colon);
        setting.property.erase(0, colon + 1);
    }
    return setting;
}

std::vector<PROPID> write_settings(const Item& item, const std::vector<Setting>& settings) {
    const std::vector<PropertyInfo> infos = item.describe();
    std::vector<Assignment> assignments;
    std::vector<std::tuple<std::size_t, const PropertyInfo*, double>> lengths;
    std::vector<std::string> asked;
    std::vector<PROPID> ids;
    for (const Setting& setting : settings) {
        const PropertyInfo& info = find_property(infos, item.level(), setting.property);
        const auto inches = resolution_for(item, info.id) != 0 ? inches_in(setting.value) : std::nullopt;
        if (inches) lengths.emplace_back(assignments.size(), &info, *inches);
        assignments.push_back({info.id, inches ? Value() : parse_value(info, item.level(), setting.value)});
        ids.push_back(info.id);
        asked.push_back(cat(property_label(info, item.level()), '=', setting.value));
    }
    for (const auto& [index, info, inches] : lengths)
        assignments[index].value = pixels_for(inches, *info, item, assignments);
    try {
        item.write(assignments);
    } catch (const Error& error) {
        // The service's own account of an invalid value names both.
        if (lengths.empty() && error.code() == E_INVALIDARG && error.blame() == Error::Blame::user) throw;
        throw Error(error.code(), cat("cannot set ", join(asked, " "), ": ", error.what()), error.blame());
    }
    return ids;
}

}  // namespace wia
