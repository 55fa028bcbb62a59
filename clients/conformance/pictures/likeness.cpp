#include "likeness.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <wia/text.hpp>

namespace wia::check {
namespace {

using Levels = std::vector<double>;

// In levels of 255.
constexpr double least_contrast = 40;
constexpr double least_difference = 16;
constexpr double surely_black = 64, surely_white = 200;
constexpr double least_chroma = 40;
// A cell is wrong if it is off by this share of the picture's contrast.
constexpr double wrong_share_of_contrast = 0.2;
// A picture is wrong if its wrong cells are this many, and this share of those that stand out from the paper.
constexpr int least_wrong_cells = 5;
constexpr double wrong_share_of_features = 0.12;
constexpr double wrong_share_of_line = 0.6;
constexpr double least_correlation = 0.5, good_correlation = 0.75;

Grid common_grid(const View& a, const View& b, const Tolerance& tolerance) {
    const Region both = a.region().within(b.region());
    const double rim = tolerance.play + tolerance.offset;
    return {{both.x + rim, both.y + rim, both.width - 2 * rim, both.height - 2 * rim}, tolerance.cell};
}

template <class Measure>
Levels measure(const View& view, const Grid& grid, Measure of) {
    Levels levels;
    for (const Region& cell : grid.cells) levels.push_back(of(view.mean(cell)));
    return levels;
}

Levels levels_of(const View& view, const Grid& grid) { return measure(view, grid, std::mem_fn(&Shade::level)); }

Levels sorted(Levels levels) {
    std::sort(levels.begin(), levels.end());
    return levels;
}

double mean_of(std::span<const double> levels) {
    return std::accumulate(levels.begin(), levels.end(), 0.0) /
           static_cast<double>(std::max<std::size_t>(levels.size(), 1));
}

double covariance(const Levels& a, const Levels& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) / static_cast<double>(a.size()) -
           mean_of(a) * mean_of(b);
}

double correlation(const Levels& a, const Levels& b) {
    return covariance(a, b) / std::sqrt(covariance(a, a) * covariance(b, b) + 1);
}

std::vector<std::size_t> darkest_first(const Levels& levels) {
    std::vector<std::size_t> order(levels.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return levels[a] < levels[b]; });
    return order;
}

// Undoes any rising tone curve: each cell gets the model's level of the same rank.
Levels matched(const Levels& levels, const Levels& sorted_model) {
    const std::vector<std::size_t> order = darkest_first(levels);
    Levels result(levels.size());
    for (std::size_t first = 0, end = 0; first < order.size(); first = end) {
        while (end < order.size() && levels[order[end]] - levels[order[first]] < 1) ++end;
        const double level = mean_of(std::span(sorted_model).subspan(first, end - first));
        for (std::size_t i = first; i < end; ++i) result[order[i]] = level;
    }
    return result;
}

// The levels that each cell may have, wherever the carriage stood and whichever channel a grey is taken from.
struct Bounds {
    Levels lowest, highest;
    double best_correlation = -1;
};

Bounds bounds_of(const View& expected, const Grid& grid, double play, bool any_channel, const Levels& actual) {
    Bounds bounds{Levels(actual.size(), 255), Levels(actual.size(), 0)};
    Levels levels(actual.size());
    for (const double across : {-play, 0.0, play}) {
        for (const double down : {-play, 0.0, play}) {
            for (std::size_t i = 0; i < actual.size(); ++i) {
                const Shade shade = expected.mean(grid.cells[i].moved(across, down));
                levels[i] = shade.level();
                const auto [low, high] = std::minmax({shade.red, shade.green, shade.blue});
                bounds.lowest[i] = std::min(bounds.lowest[i], any_channel ? low : levels[i]);
                bounds.highest[i] = std::max(bounds.highest[i], any_channel ? high : levels[i]);
            }
            bounds.best_correlation = std::max(bounds.best_correlation, correlation(levels, actual));
        }
    }
    return bounds;
}

// The expected view, moved to where it fits best.
View aligned(const View& expected, const Grid& grid, const Tolerance& tolerance, const Levels& actual) {
    const auto steps = static_cast<int>(std::lround(tolerance.offset / tolerance.play));
    std::pair<double, Region> best{-2, expected.region()};
    for (int across = -steps; across <= steps && steps > 0; ++across) {
        for (int down = -steps; down <= steps; ++down) {
            const Region place = expected.region().moved(across * tolerance.play, down * tolerance.play);
            const double fit = correlation(levels_of(expected.at(place), grid), actual);
            if (fit > best.first) best = {fit, place};
        }
    }
    return expected.at(best.second);
}

// A lost band or edge is a small share of a page, but most of its own lines.
bool has_wrong_lines(const Comparison& comparison, const std::vector<bool>& features, bool down) {
    const Grid& grid = comparison.grid;
    const int length = down ? grid.rows : grid.columns;
    bool last_was_wrong = false;
    for (int line = 0; line < (down ? grid.columns : grid.rows); ++line) {
        int wrong = 0;
        int standing_out = 0;
        for (int i = 0; i < length; ++i) {
            const std::size_t cell = down ? i * grid.columns + line : line * grid.columns + i;
            wrong += comparison.wrong[cell];
            standing_out += features[cell];
        }
        const bool is_wrong = wrong >= least_wrong_cells && wrong >= wrong_share_of_line * standing_out;
        if (is_wrong && (last_was_wrong || wrong >= wrong_share_of_line * length)) return true;
        last_was_wrong = is_wrong;
    }
    return false;
}

Comparison compare_in_place(const View& expected, const View& actual, const Tolerance& tolerance, const Grid& grid,
                            const Levels& seen) {
    Comparison comparison{.grid = grid};
    const Levels model = levels_of(expected, grid);
    const Levels ranked = sorted(model);
    const std::size_t outliers = ranked.size() / 200;
    const double contrast = ranked[ranked.size() - 1 - outliers] - ranked[outliers];
    const double limit = std::max(least_difference, wrong_share_of_contrast * contrast);
    std::vector<bool> features;
    for (const double level : model) features.push_back(std::abs(level - ranked[ranked.size() / 2]) > limit);
    const auto standing_out = std::count(features.begin(), features.end(), true);
    if (contrast < least_contrast || standing_out < 2 * least_wrong_cells) return comparison;

    const bool other_kind = actual.raster().kind != expected.raster().kind;
    const Bounds bounds = bounds_of(expected, grid, tolerance.play, other_kind || tolerance.foreign_colors, seen);
    // The threshold is the device's own, so only what is plainly black or white is known.
    const bool thresholded = other_kind && actual.raster().kind == PixelFormat::bilevel;
    comparison.correlation = bounds.best_correlation;
    const Levels toned = matched(seen, ranked);
    for (std::size_t i = 0; i < seen.size(); ++i) {
        comparison.wrong.push_back(thresholded
                                       ? (seen[i] > 160 && bounds.highest[i] < surely_black) ||
                                             (seen[i] < 96 && bounds.lowest[i] > surely_white)
                                       : toned[i] < bounds.lowest[i] - limit || toned[i] > bounds.highest[i] + limit);
    }
    const auto wrong = static_cast<double>(std::count(comparison.wrong.begin(), comparison.wrong.end(), true));
    const bool unlike =
        wrong >= std::max<double>(least_wrong_cells, wrong_share_of_features * static_cast<double>(standing_out)) ||
        (!thresholded && wrong > 0 &&
         bounds.best_correlation < (wrong < least_wrong_cells ? least_correlation : good_correlation)) ||
        has_wrong_lines(comparison, features, false) || has_wrong_lines(comparison, features, true);
    comparison.kind = unlike ? Comparison::Kind::unlike : Comparison::Kind::alike;
    return comparison;
}

}  // namespace

Comparison compare(const View& expected, const View& actual, const Tolerance& tolerance) {
    const Grid grid = common_grid(expected, actual, tolerance);
    if (grid.cells.empty()) return {.grid = grid};
    const Levels seen = levels_of(actual, grid);
    Comparison comparison = compare_in_place(expected, actual, tolerance, grid, seen);
    return comparison.kind == Comparison::Kind::unlike
               ? compare_in_place(aligned(expected, grid, tolerance, seen), actual, tolerance, grid, seen)
               : comparison;
}

std::string scale_fault(const View& expected, const View& actual, const Tolerance& tolerance) {
    const Grid grid = common_grid(expected, actual, tolerance);
    const Levels seen = levels_of(actual, grid);
    const auto fit_at = [&](int across, int down) {
        const Region& at = expected.region();
        const View scaled = expected.at({at.x, at.y, at.width * across / 100, at.height * down / 100});
        return correlation(levels_of(aligned(scaled, grid, tolerance, seen), grid), seen);
    };
    const double near =
        std::max({fit_at(100, 100), fit_at(103, 100), fit_at(97, 100), fit_at(100, 103), fit_at(100, 97)});
    std::pair<double, std::string> best{near + 0.05, ""};
    for (const int percent : {90, 93, 107, 110}) {
        for (const auto& [across, down, name] :
             {std::tuple{percent, percent, "size"}, {percent, 100, "width"}, {100, percent, "height"}}) {
            if (const double fit = best.first < 1 ? fit_at(across, down) : 0; fit > best.first)
                best = {fit, cat("things in it have about ", percent, "% of their true ", name)};
        }
    }
    return best.second;
}

std::string color_fault(const View& expected, const View& actual, const Tolerance& tolerance) {
    if (expected.raster().kind != PixelFormat::color || actual.raster().kind != PixelFormat::color) return "";
    using Hue = std::array<double, 3>;
    const auto hue_of = [](const Shade& shade) {
        return Hue{shade.red - shade.level(), shade.green - shade.level(), shade.blue - shade.level()};
    };
    // Of each expected channel with each actual one, over the cells that have a colour.
    double products[3][3] = {};
    double expected_energy = 0;
    double actual_energy = 0;
    int colored = 0;
    for (const Region& cell : common_grid(expected, actual, tolerance).cells) {
        const Hue wanted = hue_of(expected.mean(cell));
        if (std::ranges::max(wanted) - std::ranges::min(wanted) < least_chroma) continue;
        const Hue seen = hue_of(actual.mean(cell));
        ++colored;
        for (std::size_t i = 0; i < 9; ++i) products[i / 3][i % 3] += wanted[i / 3] * seen[i % 3];
        expected_energy += std::inner_product(wanted.begin(), wanted.end(), wanted.begin(), 0.0);
        actual_energy += std::inner_product(seen.begin(), seen.end(), seen.begin(), 0.0);
    }
    if (colored < 2 * least_wrong_cells) return "";
    if (actual_energy < expected_energy / 100) return "the colours are missing";
    const auto agreement = [&](int red, int green, int blue) {
        return (products[0][red] + products[1][green] + products[2][blue]) / std::sqrt(expected_energy * actual_energy);
    };
    constexpr double clearly_better = 0.2;
    const double straight = agreement(0, 1, 2);
    const auto [best, fault] = std::max<std::pair<double, std::string_view>>(
        {{agreement(2, 1, 0), "red and blue are swapped"},
         {agreement(1, 0, 2), "red and green are swapped"},
         {agreement(0, 2, 1), "green and blue are swapped"},
         {agreement(1, 2, 0), "the colour channels are in the wrong order"},
         {agreement(2, 0, 1), "the colour channels are in the wrong order"}});
    return std::string(best > straight + clearly_better && best > 0.7 ? fault
                       : straight < least_correlation                 ? "the colours are wrong"
                                                                      : "");
}

bool grey_betrays_swapped_colors(const View& color, const View& grey) {
    Grid grid = common_grid(color, grey, same_scanner);
    // The edges of shapes show the play, and not the weights.
    std::erase_if(grid.cells, [&](const Region& cell) {
        const double play = same_scanner.play;
        const Shade own = color.mean(cell);
        const Shade around = color.mean({cell.x - play, cell.y - play, cell.width + 2 * play, cell.height + 2 * play});
        return std::max({std::abs(own.red - around.red), std::abs(own.green - around.green),
                         std::abs(own.blue - around.blue)}) > 4;
    });
    const Levels seen = levels_of(grey, grid);
    const auto error_with = [&](double red, double green, double blue) {
        const Levels model = measure(
            color, grid, [&](const Shade& shade) { return red * shade.red + green * shade.green + blue * shade.blue; });
        const Levels toned = matched(seen, sorted(model));
        Levels errors;
        for (std::size_t i = 0; i < seen.size(); ++i) {
            const Shade shade = color.mean(grid.cells[i]);
            if (std::abs(shade.red - shade.blue) > least_chroma) errors.push_back(std::abs(toned[i] - model[i]));
        }
        return errors.size() < 4 * least_wrong_cells ? 0 : mean_of(errors);
    };
    // Scanners also take their grey from one channel, or from all alike.
    const double honest = std::min({error_with(0.299, 0.587, 0.114), error_with(1, 0, 0), error_with(0, 1, 0),
                                    error_with(0, 0, 1), error_with(0.333, 0.333, 0.333)});
    return honest > 3 && error_with(0.114, 0.587, 0.299) < honest / 3;
}

Shifts tone_shifts(const View& other, const View& neutral) {
    const Grid grid = common_grid(other, neutral, same_scanner);
    const Levels model = levels_of(neutral, grid);
    const Levels seen = levels_of(other, grid);
    const std::vector<std::size_t> order = darkest_first(model);
    const Levels ranked = sorted(seen);
    std::array<Levels, Shifts().size()> by_place, by_rank;
    for (std::size_t rank = 0; rank < order.size(); ++rank) {
        const double level = model[order[rank]];
        const auto band = static_cast<std::size_t>(level / 256 * by_place.size());
        by_place.at(band).push_back(seen[order[rank]] - level);
        by_rank.at(band).push_back(ranked[rank] - level);
    }
    // Play moves the edges of shapes, which misleads the first, and their share, which misleads the second.
    Shifts shifts{};
    for (std::size_t i = 0; i < shifts.size(); ++i) {
        if (by_place[i].size() < 2 * least_wrong_cells) continue;
        const auto [low, high] = std::minmax({mean_of(by_place[i]), mean_of(by_rank[i])});
        shifts[i] = std::clamp(0.0, low, high);
    }
    return shifts;
}

double midtones_of(const View& view) {
    // Black and white detail also averages to grey, but not in every small part of it.
    const Raster& raster = view.raster();
    const auto is_mid = [](const Raster::Pixel& pixel) {
        return std::ranges::min(pixel) > 96 && std::ranges::max(pixel) < 160;
    };
    int count = 0;
    for (std::size_t i = 1; i < raster.pixels.size(); ++i)
        count += is_mid(raster.pixels[i]) && std::abs(raster.pixels[i][1] - raster.pixels[i - 1][1]) < 8;
    return count / static_cast<double>(raster.pixels.size());
}

Region busiest_part(const View& view, double width, double height) {
    const Region& whole = view.region();
    width = std::min(width, whole.width);
    height = std::min(height, whole.height);
    // Never in the corner, where a position that is ignored would be right.
    constexpr int places = 9;
    std::pair<double, Region> best{-1, {}};
    for (int column = 1; column <= places; ++column) {
        for (int row = 1; row <= places; ++row) {
            const Region part{whole.x + (whole.width - width) * column / places,
                              whole.y + (whole.height - height) * row / places, width, height};
            const Grid grid(part, 2 * same_scanner.cell);
            const Levels levels = levels_of(view, grid);
            // Stripes look the same when they slide along themselves, so the duller direction counts.
            double across = 0;
            double down = 0;
            for (std::size_t i = grid.columns; i < levels.size(); ++i) {
                if (i % grid.columns > 0) across += std::abs(levels[i] - levels[i - 1]);
                down += std::abs(levels[i] - levels[i - grid.columns]);
            }
            if (std::min(across, down) > best.first) best = {std::min(across, down), part};
        }
    }
    return best.second;
}

}  // namespace wia::check
