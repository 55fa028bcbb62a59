// Sizes and headers of the uncompressed images that the service knows.
#pragma once

#include <wiamindr.h>

#include "property_store.hpp"

namespace wia {

constexpr std::int64_t padded_row_bytes(std::int64_t width, std::int64_t depth) {
    return (width * depth + 31) / 32 * 4;
}

// Copies size, depth, resolution, compression, format and medium from an item's properties.
void describe_image(const PropertyStore& properties, MINIDRV_TRANSFER_CONTEXT& context);
// Computes the row, header, image and item sizes from that description. A size that a LONG cannot hold is 0.
void compute_sizes(const PropertyStore& properties, MINIDRV_TRANSFER_CONTEXT& context);
// The lHeaderSize bytes that start the image.
Bytes image_header(const MINIDRV_TRANSFER_CONTEXT& context, bool bottom_up_bands);

}  // namespace wia
