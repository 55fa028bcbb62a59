#include "diagnosis.hpp"

#include <algorithm>
#include <cmath>

#include <wia/text.hpp>

namespace wia::check {
namespace {

constexpr double shown_pixels = 280;

struct Suspect {
    const View& expected;
    const View& actual;
    const Tolerance& tolerance;

    // A sliver would match by chance.
    bool alike(const View& model, const View& undone) const {
        const auto area = [](const Region& region) {
            return std::max(region.width, 0.0) * std::max(region.height, 0.0);
        };
        const double shared = area(model.region().within(undone.region()));
        if (2 * shared < std::min(area(model.region()), area(undone.region()))) return false;
        const Comparison comparison = compare(model, undone, tolerance);
        return comparison.kind == Comparison::Kind::alike && comparison.correlation > 0.8;
    }
    bool belongs_at(const Region& region) const { return alike(expected, actual.at(region)); }
};

std::string disorder(const Suspect& it, Turn turn, bool both_scanned) {
    const bool bilevel = it.actual.raster().kind == PixelFormat::bilevel;
    const std::pair<Raster (*)(Raster), const char*> faults[] = {
        {negative, bilevel ? "black and white are swapped" : "it is a negative"},
        {upside_down, turn == Turn::none ? "rows are in reverse order" : "it is mirrored"},
        {mirrored, turn == Turn::none ? "columns are in reverse order" : "it is mirrored"},
        {[](Raster raster) { return turned_back(std::move(raster), Turn::half); },
         turn == Turn::none ? "it is turned by 180 degrees" : "it is turned clockwise"}};
    for (const auto& [undo, name] : faults) {
        const View undone = it.actual.with(undo(it.actual.raster()));
        if (it.alike(it.expected, undone) ||
            (both_scanned && it.alike(it.expected.with(undo(it.expected.raster())), undone)))
            return name;
    }
    return "";
}

std::string ignored_position(const Suspect& it) {
    const Region& at = it.actual.region();
    if (it.belongs_at(at.moved(-at.x, 0))) return "WIA_IPS_XPOS is ignored";
    if (it.belongs_at(at.moved(0, -at.y))) return "WIA_IPS_YPOS is ignored";
    if (it.belongs_at(at.moved(-at.x, -at.y))) return "WIA_IPS_XPOS and WIA_IPS_YPOS are ignored";
    return it.belongs_at({at.y, at.x, at.width, at.height}) ? "WIA_IPS_XPOS and WIA_IPS_YPOS are swapped" : "";
}

std::string displacement(const Suspect& it) {
    constexpr int steps = 24;
    const Region& at = it.actual.region();
    for (int step = 1; step <= steps; ++step) {
        for (const int sign : {1, -1}) {
            const double inches = sign * step * (it.tolerance.play + it.tolerance.offset);
            const std::string distance =
                cat("it shows what lies at least ", std::lround(std::abs(inches) * 25.4), " mm ");
            if (it.belongs_at(at.moved(inches, 0))) return distance + (sign > 0 ? "to the right" : "to the left");
            if (it.belongs_at(at.moved(0, inches))) return distance + (sign > 0 ? "further down" : "further up");
        }
    }
    return "";
}

std::string wrong_scale(const Suspect& it) {
    const Region& at = it.actual.region();
    // What one resolution in place of another gives, and then small errors.
    for (const int percent :
         {200, 50, 400, 25, 150, 67, 133, 75, 300, 33, 600, 800, 120, 83, 125, 80, 110, 90, 105, 95}) {
        const double factor = 100.0 / percent;
        // What is left of a small part would match by chance.
        if (std::min(at.width, at.height) * factor < 12 * it.tolerance.cell) continue;
        for (const auto& [across, down, name] :
             {std::tuple{factor, factor, "size"}, {factor, 1.0, "width"}, {1.0, factor, "height"}}) {
            if (it.belongs_at({at.x * across, at.y * down, at.width * across, at.height * down}))
                return cat("things in it have about ", percent, "% of their true ", name);
        }
    }
    return "";
}

// Whether nearly every row is some row of the page.
bool rows_are_shuffled(const Suspect& it) {
    const Region both = it.expected.region().within(it.actual.region());
    const auto lines_of = [&](const View& view) {
        const Grid strip({both.x, 0, both.width, 2 * it.tolerance.cell}, 2 * it.tolerance.cell);
        const double height = view.region().height / view.raster().rows;
        std::vector<std::vector<double>> lines(view.raster().rows);
        for (std::size_t row = 0; row < lines.size(); ++row) {
            for (const Region& cell : strip.cells)
                lines[row].push_back(
                    view.mean({cell.x, view.region().y + height * static_cast<double>(row), cell.width, height})
                        .level());
        }
        return lines;
    };
    const auto known = lines_of(it.expected);
    int busy = 0;
    int found = 0;
    for (const std::vector<double>& line : lines_of(it.actual)) {
        if (line.empty() || std::ranges::max(line) - std::ranges::min(line) < 40) continue;
        ++busy;
        found += std::any_of(known.begin(), known.end(), [&](const std::vector<double>& other) {
            double error = 0;
            for (std::size_t i = 0; i < line.size(); ++i) error += std::abs(line[i] - other[i]);
            return error < 12 * static_cast<double>(line.size());
        });
    }
    return busy > 10 && found > 0.85 * busy;
}

// Where the picture turns into one shade, and stays so to its end.
std::string blank_end(const Suspect& it) {
    const Raster& raster = it.actual.raster();
    const auto is_marked = [&](const Raster::Pixel& pixel) {
        return std::abs(pixel[1] - raster.pixels.back()[1]) > 24;
    };
    int rows = 0;
    int columns = 0;
    for (int y = 0; y < raster.rows; ++y) {
        for (int x = 0; x < raster.columns; ++x) {
            if (is_marked(raster.at(x, y))) rows = y + 1, columns = std::max(columns, x + 1);
        }
    }
    if (rows == 0) return "it is blank";
    const Region& at = it.actual.region();
    const auto is_right = [&](int kept_columns, int kept_rows) {
        Raster kept{kept_columns, kept_rows, raster.kind};
        for (int y = 0; y < kept_rows; ++y)
            kept.pixels.insert(kept.pixels.end(), &raster.at(0, y), &raster.at(0, y) + kept_columns);
        const View start(kept,
                         {at.x, at.y, at.width * kept_columns / raster.columns, at.height * kept_rows / raster.rows});
        return compare(it.expected, start, it.tolerance).kind != Comparison::Kind::unlike;
    };
    if (is_right(raster.columns, rows)) return cat("its last ", 100 - 100 * rows / raster.rows, "% of rows are blank");
    return is_right(columns, raster.rows)
               ? cat("its last ", 100 - 100 * columns / raster.columns, "% of columns are blank")
               : "";
}

}  // namespace

std::string diagnose(const View& expected, const View& actual, const Tolerance& tolerance, Turn turn,
                     bool both_scanned) {
    const Suspect it{expected, actual, tolerance};
    if (std::string fault = blank_end(it); !fault.empty()) return fault;
    if (std::string fault = disorder(it, turn, both_scanned); !fault.empty()) return fault;
    for (const auto find : {ignored_position, displacement, wrong_scale}) {
        if (std::string fault = find(it); !fault.empty()) return fault;
    }
    if (rows_are_shuffled(it)) return "bands of rows are in the wrong order";
    const std::vector<bool> wrong = compare(expected, actual, tolerance).wrong;
    return cat(
        "it differs in ",
        std::max<std::ptrdiff_t>(
            100 * std::count(wrong.begin(), wrong.end(), true) / std::max<std::ptrdiff_t>(std::ssize(wrong), 1), 1),
        "% of its area");
}

std::vector<Thumbnail> illustrate(const View& expected, const View& actual) {
    const Region both = expected.region().within(actual.region());
    const double pixel = std::max(both.width, both.height) / shown_pixels;
    Raster wanted{std::max(static_cast<int>(both.width / pixel), 1),
                  std::max(static_cast<int>(both.height / pixel), 1)};
    Raster seen = wanted;
    Raster difference = wanted;
    const auto pixel_of = [](const Shade& shade) {
        return Raster::Pixel{static_cast<std::uint8_t>(shade.red), static_cast<std::uint8_t>(shade.green),
                             static_cast<std::uint8_t>(shade.blue)};
    };
    for (int y = 0; y < wanted.rows; ++y) {
        for (int x = 0; x < wanted.columns; ++x) {
            const Region place{both.x + x * pixel, both.y + y * pixel, pixel, pixel};
            const Shade a = expected.mean(place);
            const Shade b = actual.mean(place);
            wanted.pixels.push_back(pixel_of(a));
            seen.pixels.push_back(pixel_of(b));
            const double rest =
                255 - std::max({std::abs(a.red - b.red), std::abs(a.green - b.green), std::abs(a.blue - b.blue)});
            difference.pixels.push_back(pixel_of({255, rest, rest}));
        }
    }
    return {{"Expected", as_png(wanted)}, {"Actual", as_png(seen)}, {"Difference", as_png(difference)}};
}

}  // namespace wia::check
