// libtiff refuses an EXIF block, since it has no picture of its own.
#include <tiff.h>

#include "orientation.hpp"

namespace wia::codecs {

ExifTags read_exif(FileBytes block) {
    const bool big_endian = as_text(block).starts_with("MM");
    const auto number = [&](std::size_t at, std::size_t size) {
        std::uint32_t value = 0;
        for (std::size_t index = 0; index < size && at + size <= block.size(); ++index)
            value = value << 8 | block[at + (big_endian ? index : size - 1 - index)];
        return value;
    };
    constexpr std::size_t entry_size = 12;
    const std::size_t directory = number(4, 4);
    ExifTags tags;
    double across = 0, down = 0;
    std::uint32_t unit = RESUNIT_INCH;
    for (std::size_t index = 0; index < number(directory, 2); ++index) {
        const std::size_t entry = directory + 2 + index * entry_size;
        const std::uint32_t tag = number(entry, 2), type = number(entry + 2, 2);
        const std::size_t value = number(entry + 8, type == TIFF_SHORT ? 2 : 4);
        const std::uint32_t divisor = type == TIFF_RATIONAL ? number(value + 4, 4) : 0;
        const double ratio = divisor == 0 ? 0 : static_cast<double>(number(value, 4)) / divisor;
        if (tag == TIFFTAG_ORIENTATION) tags.orientation = orientation_from(static_cast<std::uint32_t>(value));
        if (tag == TIFFTAG_RESOLUTIONUNIT) unit = static_cast<std::uint32_t>(value);
        if (tag == TIFFTAG_XRESOLUTION) across = ratio;
        if (tag == TIFFTAG_YRESOLUTION) down = ratio;
    }
    tags.x_dpi = dpi_from(across, unit);
    tags.y_dpi = dpi_from(down, unit);
    return tags;
}

}  // namespace wia::codecs
