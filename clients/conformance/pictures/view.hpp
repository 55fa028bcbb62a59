// A raster and the place on the glass that it shows.
#pragma once

#include "raster.hpp"

namespace wia::check {

// In inches from the corner of the bed.
struct Region {
    double x = 0, y = 0, width = 0, height = 0;

    double right() const { return x + width; }
    double bottom() const { return y + height; }
    Region moved(double across, double down) const { return {x + across, y + down, width, height}; }
    // Its size is negative if the two do not meet.
    Region within(const Region& other) const;
};

struct Shade {
    double red = 0, green = 0, blue = 0;

    // It stays the same if channels change places, which is judged apart.
    double level() const { return (red + green + blue) / 3; }
};

class View {
public:
    View(Raster raster, const Region& region);

    const Raster& raster() const { return *raster_; }
    const Region& region() const { return region_; }
    // Takes the same time for a part of any size. What lies outside counts as the nearest edge.
    Shade mean(const Region& part) const;

    View with(Raster raster) const { return {std::move(raster), region_}; }
    View at(const Region& region) const;

private:
    using Sums = std::array<std::uint32_t, 3>;

    std::shared_ptr<const Raster> raster_;
    Region region_;
    std::shared_ptr<const std::vector<Sums>> sums_;  // Of all pixels above and to the left of each corner.
};

// A region cut into cells of about this size, row by row.
struct Grid {
    Grid(const Region& region, double cell_size);

    int columns = 0;
    int rows = 0;
    std::vector<Region> cells;
};

}  // namespace wia::check
