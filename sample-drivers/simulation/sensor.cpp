#include "sensor.hpp"

#include <algorithm>
#include <cstdint>

namespace drivers {
namespace {

// The first pixel of the scan area whose centre is at or past the edge.
LONG first_pixel(LONG edge, LONG resolution, LONG origin, LONG extent) {
    return std::clamp<LONG>((2 * edge * resolution + 999) / 2000 - origin, 0, extent);
}

Rectangle to_output(const Rectangle& from, const ScanSettings& scan) {
    const auto across = [&](LONG edge) { return first_pixel(edge, scan.x_resolution, scan.x, scan.width); };
    const auto down = [&](LONG edge) { return first_pixel(edge, scan.y_resolution, scan.y, scan.height); };
    Rectangle box{across(from.left), down(from.top), across(from.right), down(from.bottom), from.color};
    for (LONG turn = 0; turn < scan.quarter_turns; ++turn) {
        const LONG width = turn % 2 == 0 ? scan.width : scan.height;
        box = {box.top, width - box.right, box.bottom, width - box.left, box.color};
    }
    return box;
}

// Which of `count` pixels, spread over `length` thousandths of an inch, lies under the centre of a scanned pixel.
std::int64_t picture_index(LONG pixel, LONG resolution, LONG count, LONG length) {
    return (2 * std::int64_t{pixel} + 1) * 500 * count / (std::int64_t{resolution} * std::max<LONG>(length, 1));
}

}  // namespace

Sensor::Sensor(Drawing drawing, const ScanSettings& settings, LONG band_rows)
    : drawing_(std::move(drawing)),
      settings_(settings),
      layout_(settings.layout()),
      band_rows_(std::min(band_rows, layout_.height)),
      colors_(layout_.width),
      band_(layout_.row_bytes() * band_rows_) {
    for (LONG level = 0; level < 256; ++level) {
        const LONG adjusted =
            128 + (level - 128) * (1000 + settings.contrast) / 1000 + settings.brightness * 255 / 1000;
        tones_[level] = static_cast<BYTE>(std::clamp<LONG>(adjusted, 0, 255));
    }
    for (Rectangle& box : drawing_.rectangles) box = to_output(box, settings);
    std::erase_if(drawing_.rectangles,
                  [](const Rectangle& box) { return box.left == box.right || box.top == box.bottom; });
    changes_.push_back(layout_.height);
    for (const Rectangle& box : drawing_.rectangles) changes_.insert(changes_.end(), {box.top, box.bottom});
    std::sort(changes_.begin(), changes_.end());
}

LONG Sensor::next_change(LONG row) const {
    return drawing_.picture ? row + 1 : *std::upper_bound(changes_.begin(), changes_.end(), row);
}

std::span<const BYTE> Sensor::read_band() {
    const std::size_t stride = layout_.row_bytes();
    const LONG first = next_row_;
    const LONG end = next_row_ = std::min(first + band_rows_, layout_.height);
    if (first < end && end > band_repeats_until_) {
        band_repeats_until_ = next_change(first);
        for (LONG row = first; row < end;) {
            BYTE* rendered = &band_[(row - first) * stride];
            render(row, rendered);
            const LONG change = std::min(next_change(row), end);
            while (++row < change) std::copy_n(rendered, stride, &band_[(row - first) * stride]);
        }
    }
    return {band_.data(), (end - first) * stride};
}

void Sensor::sample_picture(LONG row) {
    const Picture& picture = *drawing_.picture;
    const LONG last_x = settings_.width - 1;
    const LONG last_y = settings_.height - 1;
    for (LONG column = 0; column < layout_.width; ++column) {
        const LONG unturned[4][2] = {
            {column, row}, {last_x - row, column}, {last_x - column, last_y - row}, {row, last_y - column}};
        const LONG* at = unturned[settings_.quarter_turns];
        const auto x =
            picture_index(settings_.x + at[0], settings_.x_resolution, picture.width, drawing_.picture_width);
        const auto y =
            picture_index(settings_.y + at[1], settings_.y_resolution, picture.height, drawing_.picture_height);
        if (x < picture.width && y < picture.height) colors_[column] = picture.pixels[y * picture.width + x];
    }
}

void Sensor::render(LONG row, BYTE* out) {
    std::fill(colors_.begin(), colors_.end(), white);
    if (drawing_.picture) sample_picture(row);
    for (const Rectangle& box : drawing_.rectangles) {
        if (row >= box.top && row < box.bottom)
            std::fill(colors_.begin() + box.left, colors_.begin() + box.right, box.color);
    }

    std::fill_n(out, layout_.row_bytes(), BYTE{0});
    for (std::size_t x = 0; x < colors_.size(); ++x) {
        const Color color{tones_[colors_[x].red], tones_[colors_[x].green], tones_[colors_[x].blue]};
        if (layout_.depth == 24) {
            out[3 * x] = color.blue;
            out[3 * x + 1] = color.green;
            out[3 * x + 2] = color.red;
            continue;
        }
        const auto grey = static_cast<BYTE>((299 * color.red + 587 * color.green + 114 * color.blue + 500) / 1000);
        if (layout_.depth == 8) out[x] = grey;
        if (layout_.depth == 1 && grey >= settings_.threshold) out[x / 8] |= static_cast<BYTE>(0x80 >> x % 8);
    }
}

}  // namespace drivers
