#include "area.hpp"

#include <algorithm>
#include <cmath>

#include <wia/error.hpp>

#include "setting.hpp"

namespace wia::sane {
namespace {

constexpr double fixed_per_inch = 25.4 * (1 << SANE_FIXED_SCALE_SHIFT);

SANE_Word to_word(double number) {
    return static_cast<SANE_Word>(std::clamp<double>(std::round(number), 0, INT32_MAX));
}

double fixed_per_pixel(const Source& source, const AxisProperties& axis) {
    return fixed_per_inch / std::max(value_or(source.item, axis.resolution, 1), 1);
}

// In thousandths of an inch, or 0 if the driver does not say.
SANE_Word declared_length(const Source& source, const AxisProperties& axis) {
    const SANE_Word on_controls = value_or(source.controls, source.is_feeder() ? axis.sheet_size : axis.bed_size, 0);
    return value_or(source.item, axis.largest, on_controls);
}

}  // namespace

Axis::Axis(const Source& source, const AxisProperties& axis_properties) : properties(axis_properties) {
    const double unit = fixed_per_pixel(source, properties);
    const double position = value_or(source.item, properties.position, 0);
    const auto extent = Setting::read(source.item, properties.extent);
    length = to_word(declared_length(source, properties) * fixed_per_inch / 1000);
    if (length == 0 && extent) length = to_word((position + nearest_choice(extent->choices(), INT32_MAX)) * unit);
    start = std::min(to_word(position * unit), length);
    end = extent && extent->value() > 0 ? std::min(to_word((position + extent->value()) * unit), length) : length;
}

SANE_Int Axis::pixels(const Source& source) const {
    return to_word(std::abs(end - start) / fixed_per_pixel(source, properties));
}

// Drivers limit the extent by the position, or the position by the extent. By way of the origin, each step is valid.
void Axis::write(const Source& source) const {
    const Item& item = source.item;
    const SANE_Word position = to_word(std::min(start, end) / fixed_per_pixel(source, properties));
    const SANE_Word extent = pixels(source);
    if (extent == 0 && length > 0) throw Error::usage("the scan area is empty");
    if (value_or(item, properties.position, position) == position &&
        value_or(item, properties.extent, extent) == extent)
        return;
    if (const auto size = Setting::read(source.controls, WIA_IPS_PAGE_SIZE); size && size->accepts(WIA_PAGE_CUSTOM))
        write_nearest(source.controls, WIA_IPS_PAGE_SIZE, WIA_PAGE_CUSTOM);
    write_nearest(item, properties.position, 0);
    write_nearest(item, properties.extent, extent);
    write_nearest(item, properties.position, position);
    write_nearest(item, properties.extent, extent);
}

}  // namespace wia::sane
