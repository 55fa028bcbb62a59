// The tags by which TIFF and EXIF say how a picture lies and how large it is.
#pragma once

#include "codecs.hpp"

namespace wia::codecs {

// Where in the picture the first stored row and the first stored column lie.
enum class Orientation : std::uint16_t {
    top_left = 1,
    top_right,
    bottom_right,
    bottom_left,
    left_top,
    right_top,
    right_bottom,
    left_bottom
};

// A tag with any other value counts as absent.
inline Orientation orientation_from(std::uint32_t tag) {
    return tag >= 1 && tag <= 8 ? static_cast<Orientation>(tag) : Orientation::top_left;
}

// From a resolution and a ResolutionUnit. 0 for a mere aspect ratio, or for nonsense.
std::uint32_t dpi_from(double resolution, std::uint32_t unit);

// Gives its rows as they are stored.
class OrientedReader : public ImageReader {
public:
    virtual Orientation orientation() const = 0;
};

// A page that is not stored upright is held in memory whole.
std::unique_ptr<ImageReader> upright(std::unique_ptr<OrientedReader> stored);

// Nothing for a JPEG that many programs cannot read: one with arithmetic coding, or whose height comes last.
std::optional<Orientation> plain_jpeg_orientation(FileBytes file);

struct ExifTags {
    Orientation orientation = Orientation::top_left;
    std::uint32_t x_dpi = 0;
    std::uint32_t y_dpi = 0;
};

// `block` starts with a TIFF header. What is damaged in it counts as absent.
ExifTags read_exif(FileBytes block);

}  // namespace wia::codecs
