// A scan, reduced to a size at which it can be compared and shown.
#pragma once

#include <array>
#include <functional>

#include <wia/image.hpp>
#include <wia/value.hpp>

namespace wia::check {

// Counterclockwise, in the order of WIA_IPS_ROTATION's values.
enum class Turn { none, quarter, half, three_quarters };

struct Raster {
    using Pixel = std::array<std::uint8_t, 3>;

    int columns = 0;
    int rows = 0;
    PixelFormat kind =
        PixelFormat::color;  // Of the scan. Each pixel here is the mean of several, and has three channels.
    std::vector<Pixel> pixels;
    int lost_rows = 0;  // Single rows of the scan that have one value, and are nothing like those on either side.

    Pixel& at(int x, int y) { return pixels[static_cast<std::size_t>(y) * columns + x]; }
    const Pixel& at(int x, int y) const { return pixels[static_cast<std::size_t>(y) * columns + x]; }
};

// Reads the current page to its end, a row at a time.
Raster reduce(ImageReader& page);

Raster upside_down(Raster raster);
Raster mirrored(Raster raster);
Raster negative(Raster raster);
Raster turned_back(Raster raster, Turn turn);
// By the nearest pixel.
Raster resized(const Raster& raster, int columns, int rows);

Bytes as_png(const Raster& raster);

}  // namespace wia::check
