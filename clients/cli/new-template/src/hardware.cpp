#include "hardware.hpp"

#include <algorithm>

namespace driver {

bool Hardware::is_online() const { return true; }

void Hardware::start_scan(const ScanSettings& settings) {
    settings_ = settings;
    next_row_ = settings.y;
}

// The page is a chequerboard of one-inch squares, in blue and white.
void Hardware::read_row(std::uint8_t* row) {
    const auto adjusted = [this](int level) {
        level = 128 + (level - 128) * (1000 + settings_.contrast) / 1000 + settings_.brightness * 255 / 1000;
        return static_cast<std::uint8_t>(std::clamp(level, 0, 255));
    };
    const std::uint8_t white[] = {adjusted(255), adjusted(255), adjusted(255)};
    const std::uint8_t blue[] = {adjusted(160), adjusted(96), adjusted(32)};
    const int inches_down = next_row_++ / settings_.y_resolution;
    for (int x = settings_.x; x < settings_.x + settings_.width; ++x) {
        const bool is_white = (x / settings_.x_resolution + inches_down) % 2 == 0;
        row = std::copy_n(is_white ? white : blue, settings_.channels, row);
    }
}

void Hardware::end_scan() noexcept { settings_ = {}; }

}  // namespace driver
