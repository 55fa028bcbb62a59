#include "test_page.hpp"

#include <cstdint>
#include <string>

namespace drivers {
namespace {

constexpr Color black{0, 0, 0};
constexpr Color navy{24, 48, 112};
constexpr Color red{176, 32, 32};
constexpr LONG margin = 1000;
constexpr LONG body_width = 6400;

// Inches along the top and down the left, centimetres along the bottom.
void draw_rulers(Drawing& page, Size paper) {
    const auto tick = [](LONG at) { return at % 1000 == 0 ? 300 : at % 500 == 0 ? 200 : 100; };
    for (LONG x = 500; x < paper.width; x += 125) page.fill(x, 0, 15, tick(x), black);
    for (LONG y = 500; y < paper.height - 500; y += 125) page.fill(0, y, tick(y), 15, black);
    for (LONG x = 1000; x < paper.width - 200; x += 1000) page.write(x + 50, 180, 20, std::to_string(x / 1000), black);
    for (LONG y = 1000; y < paper.height - 500; y += 1000) page.write(180, y + 50, 20, std::to_string(y / 1000), black);
    for (LONG mm = 0; mm * 10000 / 254 < paper.width - 200; mm += 2) {
        const LONG x = mm * 10000 / 254;
        const LONG length = mm % 10 == 0 ? 220 : 100;
        page.fill(x, paper.height - length, 15, length, black);
        if (mm % 20 == 0) page.write(x, paper.height - 400, 20, mm == 0 ? "cm" : std::to_string(mm / 10), black);
    }
}

void draw_colors(Drawing& page) {
    constexpr Color bars[] = {{255, 0, 0},   {0, 255, 0},   {0, 0, 255}, {0, 255, 255},
                              {255, 0, 255}, {255, 255, 0}, black,       {128, 128, 128}};
    LONG x = margin;
    for (const Color color : bars) {
        page.fill(x, 2000, 800, 1000, color);
        x += 800;
    }
    for (LONG step = 0; step < 16; ++step) {
        const auto grey = static_cast<BYTE>(step * 17);
        page.fill(margin + step * 400, 3200, 400, 600, {grey, grey, grey});
    }
    for (LONG step = 0; step < 128; ++step) {
        const auto level = static_cast<BYTE>(step * 2);
        page.fill(margin + step * 50, 4000, 50, 400,
                  {level, static_cast<BYTE>(64 + step), static_cast<BYTE>(255 - level)});
    }
}

// Sixteen cells, black for 1: twelve bits of the sheet number, highest first, then the side, then 0, 0, 1.
void draw_label(Drawing& page, PageLabel label) {
    const Color color = label.back ? red : navy;
    page.write(margin, 4800, 100, label.sheet == 0 ? "Flatbed" : "Sheet " + std::to_string(label.sheet), color);
    if (label.sheet != 0) page.write(margin, 5700, 100, label.back ? "Back" : "Front", color);
    const LONG bits = label.sheet << 4 | (label.back ? 8 : 0) | 1;
    page.fill(margin - 20, 6680, body_width + 40, 340, {128, 128, 128});
    for (LONG cell = 0; cell < 16; ++cell)
        page.fill(margin + cell * 400, 6700, 400, 300, bits >> (15 - cell) & 1 ? black : white);
}

void draw_fine_detail(Drawing& page) {
    page.write(margin, 7400, 40, "Every pixel has its place.", black);
    page.write(margin, 7850, 28, "The five boxing wizards jump quickly.", black);
    page.write(margin, 8200, 20, "ABCDEFGHIJKLMNOPQRSTUVWXYZ 0123456789", black);
    page.write(margin, 8480, 10, "Small print needs 100 dots per inch or more.", black);
    LONG left = margin;
    for (const LONG line : {100, 50, 25, 20, 10}) {
        for (LONG x = 0; x < 1200; x += 2 * line) page.fill(left + x, 8900, line, 700, black);
        page.write(left, 9700, 20, std::to_string(500 / line) + " lpi", black);
        left += 1300;
    }
}

}  // namespace

Drawing test_page(Size paper, PageLabel label) {
    Drawing page;
    draw_rulers(page, paper);
    page.fill(margin, 800, body_width, 900, navy);
    page.write(margin + 300, 1005, 70, "wiad test page", white);
    draw_colors(page);
    draw_label(page, label);
    draw_fine_detail(page);
    return page;
}

Drawing solid_page() {
    Drawing page;
    page.fill(0, 0, 100'000, 100'000, {64, 160, 224});
    return page;
}

Drawing picture_page(Size paper, Picture picture) {
    const auto scaled_height = std::int64_t{paper.width} * picture.height / picture.width;
    const auto scaled_width = std::int64_t{paper.height} * picture.width / picture.height;
    const bool is_wide = scaled_height <= paper.height;
    return {.picture = std::move(picture),
            .picture_width = is_wide ? paper.width : static_cast<LONG>(scaled_width),
            .picture_height = is_wide ? static_cast<LONG>(scaled_height) : paper.height};
}

}  // namespace drivers
