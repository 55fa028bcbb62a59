#include "area.hpp"

#include <algorithm>

#include <wia/error.hpp>

#include "number_setting.hpp"

namespace wia::sane {
namespace {

constexpr double fixed_per_inch = 25.4 * (1 << SANE_FIXED_SCALE_SHIFT);

SANE_Word to_word(double number) { return std::max(rounded(number), 0); }

double fixed_per_pixel(const Source& source, const AxisProperties& axis) {
    return fixed_per_inch / std::max(value_or(source.item, axis.resolution, 1), 1);
}

}  // namespace

Axis::Axis(const Source& source, const AxisProperties& axis_properties) : properties(axis_properties) {
    const double unit = fixed_per_pixel(source, properties);
    const double position = value_or(source.item, properties.position, 0);
    const double extent = value_or(source.item, properties.extent, 0);
    length = to_word(source.length(properties) * fixed_per_inch);
    start = std::min(to_word(position * unit), length);
    end = extent > 0 ? std::min(to_word((position + extent) * unit), length) : length;
}

SANE_Int Axis::pixels(const Source& source) const {
    return to_word(std::abs(end - start) / fixed_per_pixel(source, properties));
}

void Axis::write(const Source& source) const {
    const SANE_Word position = to_word(std::min(start, end) / fixed_per_pixel(source, properties));
    const SANE_Word extent = pixels(source);
    if (extent == 0 && length > 0) throw Error::usage("the scan area is empty");
    source.select_pixels(properties, position, extent);
}

}  // namespace wia::sane
