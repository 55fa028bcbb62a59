#include "hardware.hpp"

#include <algorithm>

namespace driver {

bool Hardware::is_online() const { return true; }

void Hardware::start_scan(const ScanSettings& settings) {
    settings_ = settings;
    next_row_ = settings.y;
}

// The page is a patchwork of half-inch squares, which original.png shows. No two parts of it look alike.
void Hardware::read_row(std::uint8_t* row) {
    constexpr int inks[][3] = {{255, 255, 255}, {0, 0, 0},      {160, 96, 32},  {48, 48, 208},
                               {128, 128, 128}, {96, 224, 240}, {255, 255, 255}};
    const auto adjusted = [this](int level) {
        level = 128 + (level - 128) * (1000 + settings_.contrast) / 1000 + settings_.brightness * 255 / 1000;
        return static_cast<std::uint8_t>(std::clamp(level, 0, 255));
    };
    const int down = 2 * next_row_++ / settings_.y_resolution;
    for (int x = settings_.x; x < settings_.x + settings_.width; ++x) {
        const int across = 2 * x / settings_.x_resolution;
        const auto& [blue, green, red] = inks[(across * across + 3 * down * down + across * down + down) % 31 % 7];
        if (settings_.channels == 1) {
            *row++ = adjusted((114 * blue + 587 * green + 299 * red) / 1000);
        } else {
            for (const int level : {blue, green, red}) *row++ = adjusted(level);
        }
    }
}

void Hardware::end_scan() noexcept { settings_ = {}; }

}  // namespace driver
