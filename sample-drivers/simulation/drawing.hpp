// What lies under the simulated sensor: coloured rectangles, and perhaps a picture, on white.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "picture.hpp"

namespace drivers {

constexpr Color white{255, 255, 255};

// In thousandths of an inch. The right and bottom edges are outside.
struct Rectangle {
    LONG left, top, right, bottom;
    Color color;
};

struct Drawing {
    std::vector<Rectangle> rectangles;  // Later ones cover earlier ones.
    // Stretched from the top left corner to the given size.
    std::optional<Picture> picture;
    LONG picture_width = 0, picture_height = 0;

    void fill(LONG left, LONG top, LONG width, LONG height, Color color) {
        rectangles.push_back({left, top, left + width, top + height, color});
    }
    // A character is 5 by 7 dots, in a cell 6 dots wide. Letters come out as capitals.
    void write(LONG left, LONG top, LONG dot, std::string_view text, Color color);
};

}  // namespace drivers
