#include "view.hpp"

#include <algorithm>

namespace wia::check {

Region Region::within(const Region& other) const {
    const double left = std::max(x, other.x);
    const double top = std::max(y, other.y);
    return {left, top, std::min(right(), other.right()) - left, std::min(bottom(), other.bottom()) - top};
}

View::View(Raster raster, const Region& region)
    : raster_(std::make_shared<const Raster>(std::move(raster))), region_(region) {
    const std::size_t stride = raster_->columns + 1;
    std::vector<Sums> sums(stride * (raster_->rows + 1));
    for (int y = 0; y < raster_->rows; ++y) {
        Sums row{};
        for (int x = 0; x < raster_->columns; ++x) {
            for (std::size_t channel = 0; channel < row.size(); ++channel) {
                row[channel] += raster_->at(x, y)[channel];
                sums[(y + 1) * stride + x + 1][channel] = sums[y * stride + x + 1][channel] + row[channel];
            }
        }
    }
    sums_ = std::make_shared<const std::vector<Sums>>(std::move(sums));
}

View View::at(const Region& region) const {
    View moved = *this;
    moved.region_ = region;
    return moved;
}

Shade View::mean(const Region& part) const {
    const auto span = [](double start, double length, double whole, int count) {
        const auto edge = [&](double inches) {
            return static_cast<int>(std::clamp<double>(inches / whole * count + 0.5, 0, count));
        };
        const int first = std::min(edge(start), count - 1);
        return std::pair(first, std::max(edge(start + length), first + 1));
    };
    const auto [left, right] = span(part.x - region_.x, part.width, region_.width, raster_->columns);
    const auto [top, bottom] = span(part.y - region_.y, part.height, region_.height, raster_->rows);
    const Sums* above = &(*sums_)[static_cast<std::size_t>(top) * (raster_->columns + 1)];
    const Sums* below = &(*sums_)[static_cast<std::size_t>(bottom) * (raster_->columns + 1)];
    const double share = 1.0 / ((right - left) * (bottom - top));
    const auto channel = [&, from = left, to = right](std::size_t i) {
        return (below[to][i] - below[from][i] - above[to][i] + above[from][i]) * share;
    };
    return {channel(0), channel(1), channel(2)};
}

Grid::Grid(const Region& region, double cell_size) {
    // A driver may claim a bed of any size.
    constexpr double most_cells = 128;
    columns = static_cast<int>(std::clamp(region.width / cell_size, 0.0, most_cells));
    rows = static_cast<int>(std::clamp(region.height / cell_size, 0.0, most_cells));
    for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < columns; ++column)
            cells.push_back({region.x + region.width * column / columns, region.y + region.height * row / rows,
                             region.width / columns, region.height / rows});
    }
}

}  // namespace wia::check
