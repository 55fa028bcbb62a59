// A picture of what lies on the glass.
#pragma once

#include "view.hpp"

namespace wia::check {

struct Original {
    Raster raster;
    std::optional<Region> true_size;  // If the file has a resolution.
};

// Throws a usage Error that names the file.
Original read_original(const std::filesystem::path& file);

}  // namespace wia::check
