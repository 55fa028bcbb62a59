// Whether two views show the same thing, but for noise, play in the carriage and a tone curve.
#pragma once

#include "view.hpp"

namespace wia::check {

struct Tolerance {
    double cell = 0;              // Inches over which noise and fine detail are averaged away.
    double play = 0;              // Inches by which any part of the picture may be out of place.
    double offset = 0;            // Inches by which the whole of it may be, besides.
    bool foreign_colors = false;  // The two did not come from one sensor.
};

constexpr Tolerance same_scanner{0.15, 0.06, 0.06};
// A sheet is laid by hand, and its printer has inks of its own.
constexpr Tolerance printed_original{0.2, 0.06, 0.18, true};

struct Comparison {
    enum class Kind { alike, unlike, featureless };

    Kind kind = Kind::featureless;
    Grid grid;
    double correlation = 0;
    std::vector<bool> wrong;  // For each cell.
};

// Compares shapes and shades where the two overlap. Colour is left to the next two.
Comparison compare(const View& expected, const View& actual, const Tolerance& tolerance);

// What is wrong with the scale of a view that is otherwise alike, or nothing. A printer may be off by a few percent.
std::string scale_fault(const View& expected, const View& actual, const Tolerance& tolerance);
// What is wrong with the hues of a view whose shapes are right, or nothing.
std::string color_fault(const View& expected, const View& actual, const Tolerance& tolerance);
// Whether the grey was made from these colours with red and blue exchanged, by the usual weights.
bool grey_betrays_swapped_colors(const View& color, const View& grey);

// By how many levels `other` is lighter than `neutral`, in each fifth of the range from dark to light.
using Shifts = std::array<double, 5>;
Shifts tone_shifts(const View& other, const View& neutral);
// The share of the view that is neither dark nor light.
double midtones_of(const View& view);
// The place of this size that has most to compare.
Region busiest_part(const View& view, double width, double height);

}  // namespace wia::check
