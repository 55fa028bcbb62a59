// Rows of pixels, and the headers that go in front of them. Rows come top first, padded to 4 bytes, blue before red.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <wiadef.h>

namespace drivers {

struct ImageLayout {
    LONG width = 0, height = 0;
    LONG depth = 24;  // 1, 8 or 24. Zero is black.
    LONG x_resolution = 0, y_resolution = 0;

    std::size_t row_bytes() const { return (static_cast<std::size_t>(width) * depth + 31) / 32 * 4; }
    std::size_t pixel_bytes() const { return row_bytes() * height; }
    LONG channels() const { return depth == 24 ? 3 : 1; }
};

LONG depth_of(LONG data_type);
LONG data_type_of(LONG depth);

// For WiaImgFmt_BMP, WiaImgFmt_MEMORYBMP and WiaImgFmt_RAW. Other formats have none.
std::vector<BYTE> image_header(const GUID& format, const ImageLayout& layout);
// The value of WIA_IPA_ITEM_SIZE: exact for the two bitmap formats, and otherwise 0 for unknown.
LONG item_size(const GUID& format, const ImageLayout& layout);
// The value of WIA_IPA_FILENAME_EXTENSION.
const char* file_extension(const GUID& format);

}  // namespace drivers
