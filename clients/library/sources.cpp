#include "sources.hpp"

#include <algorithm>
#include <cmath>

#include <wia/error.hpp>

#include "number_setting.hpp"

namespace wia {
namespace {

using Kind = Source::Kind;

DWORD possible_handling(const Item& controls) {
    const auto select = NumberSetting::read(controls, WIA_DPS_DOCUMENT_HANDLING_SELECT);
    return select ? select->possible_flags() : 0;
}

Kind kind_by_category(const Item& item) {
    const Value category = item.describe(WIA_IPA_ITEM_CATEGORY) ? item.get(WIA_IPA_ITEM_CATEGORY) : Value();
    if (category == Value(WIA_CATEGORY_FLATBED)) return Kind::flatbed;
    if (category == Value(WIA_CATEGORY_FILM)) return Kind::film;
    return category == Value(WIA_CATEGORY_FEEDER) ? Kind::feeder : Kind::other;
}

void add(std::vector<Source>& sources, const Source& source) {
    if (source.kind != Kind::other && std::ranges::count(sources, source.kind, &Source::kind) == 0)
        sources.push_back(source);
    if (source.kind == Kind::feeder && source.can_duplex()) add(sources, {Kind::duplex, source.item, source.controls});
}

double dpi_of(const Item& item, const AxisProperties& axis) { return std::max(value_or(item, axis.resolution, 1), 1); }

}  // namespace

bool Source::can_duplex() const { return (possible_handling(controls) & DUPLEX) != 0; }

double Source::length(const AxisProperties& axis) const {
    const std::int32_t on_controls = value_or(controls, is_feeder() ? axis.sheet_size : axis.bed_size, 0);
    if (const std::int32_t declared = value_or(item, axis.largest, on_controls); declared > 0) return declared / 1000.0;
    const auto extent = NumberSetting::read(item, axis.extent);
    const double position = value_or(item, axis.position, 0);
    return extent ? (position + nearest_choice(extent->choices(), INT32_MAX)) / dpi_of(item, axis) : 0;
}

void Source::select() const {
    const auto select = NumberSetting::read(controls, WIA_DPS_DOCUMENT_HANDLING_SELECT);
    if (kind == Kind::other || !select || !select->writable()) return;
    const DWORD wanted = kind == Kind::duplex              ? FEEDER | DUPLEX | FRONT_FIRST
                         : kind != Kind::feeder            ? FLATBED
                         : controls.level() == Level::root ? FEEDER
                                                           : FEEDER | FRONT_ONLY;
    const auto flags = static_cast<std::int32_t>(wanted & select->possible_flags());
    if (flags != select->value()) controls.set(WIA_DPS_DOCUMENT_HANDLING_SELECT, flags);
}

void Source::select_resolution(std::int32_t dpi) const {
    const auto span_of = [&](const AxisProperties& axis) {
        const double now = dpi_of(item, axis);
        return std::tuple(value_or(item, axis.position, 0) / now, value_or(item, axis.extent, 0) / now, 2 / now);
    };
    const std::pair<AxisProperties, std::tuple<double, double, double>> before[] = {{across, span_of(across)},
                                                                                    {down, span_of(down)}};
    write_nearest(item, WIA_IPS_XRES, dpi);
    write_nearest(item, WIA_IPS_YRES, value_or(item, WIA_IPS_XRES, dpi));
    // Some drivers leave this to the application.
    for (const auto& [axis, span] : before) {
        const auto [start, length, slack] = span;
        const auto [new_start, new_length, new_slack] = span_of(axis);
        if (std::abs(new_start - start) + std::abs(new_length - length) > slack + new_slack)
            select_inches(axis, start, length);
    }
}

// Drivers limit the extent by the position, or the position by the extent. By way of the origin, each step is valid.
void Source::select_pixels(const AxisProperties& axis, std::int32_t position, std::int32_t extent) const {
    if (value_or(item, axis.position, position) == position && value_or(item, axis.extent, extent) == extent) return;
    if (const auto size = NumberSetting::read(controls, WIA_IPS_PAGE_SIZE); size && size->accepts(WIA_PAGE_CUSTOM))
        write_nearest(controls, WIA_IPS_PAGE_SIZE, WIA_PAGE_CUSTOM);
    write_nearest(item, axis.position, 0);
    write_nearest(item, axis.extent, extent);
    write_nearest(item, axis.position, position);
    write_nearest(item, axis.extent, extent);
}

void Source::select_inches(const AxisProperties& axis, double start, double length) const {
    const double dpi = dpi_of(item, axis);
    select_pixels(axis, rounded(start * dpi), rounded(length * dpi));
}

bool has_image_filter(const Service& service, const Device& device) {
    try {
        return service.inf_report(device.id()).value_or(InfReport()).has_image_filter;
    } catch (const Error&) {
        return false;
    }
}

std::vector<Source> sources_of(const Device& device) {
    std::vector<Source> sources;
    if (device.model() == DriverModel::wia2) {
        for (const Item& item : device.items()) {
            if (item.info().parent == ItemId::root) add(sources, {kind_by_category(item), item, item});
        }
    } else if (const Item item = device.first_source(); NumberSetting::read(item, WIA_IPS_XRES)) {
        const Item root = device.root();
        const DWORD handling = possible_handling(root);
        if ((handling & FLATBED) || !(handling & FEEDER)) add(sources, {Kind::flatbed, item, root});
        if (handling & FEEDER) add(sources, {Kind::feeder, item, root});
    }
    return sources;
}

Source source_at(const Device& device, const Item& item) {
    const bool is_wia2 = device.model() == DriverModel::wia2;
    Source source{is_wia2                       ? kind_by_category(item)
                  : item.describe(WIA_IPS_XRES) ? Kind::flatbed
                                                : Kind::other,
                  item, is_wia2 ? item : device.root()};
    if (source.kind != (is_wia2 ? Kind::feeder : Kind::flatbed)) return source;
    const std::int32_t handling = value_or(source.controls, WIA_DPS_DOCUMENT_HANDLING_SELECT, 0);
    if (is_wia2 || (handling & FEEDER)) source.kind = handling & DUPLEX ? Kind::duplex : Kind::feeder;
    return source;
}

}  // namespace wia
