#include "scenery.hpp"

#include <cstdlib>
#include <string>

#include "simulation/sensor.hpp"

namespace drivers {
namespace {

// At 100 dpi, a pixel is 10 units of the drawing.
constexpr ScanSettings frame{.width = photograph_layout.width, .height = photograph_layout.height};

Drawing view(LONG number) {
    Drawing scene;
    const LONG dusk = number * 47 % 128;
    for (LONG band = 0; band < 48; ++band)
        scene.fill(
            0, band * 100, 6400, 100,
            {static_cast<BYTE>(40 + dusk + band), static_cast<BYTE>(100 + 2 * band), static_cast<BYTE>(250 - dusk)});
    const LONG sun = 800 + number * 1300 % 4800;
    for (const LONG step : {0, 80, 160})
        scene.fill(sun - 140 - step, 600 + step, 280 + 2 * step, 600 - 2 * step, {255, 230, 120});
    for (LONG x = 0; x < 6400; x += 40) {
        scene.fill(x, 1900 + std::abs((x + number * 700) % 2600 - 1300) * 3 / 4, 40, 4800, {88, 96, 128});
        scene.fill(x, 3200 + std::abs((x + number * 1900) % 5000 - 2500) / 4, 40, 4800, {48, 120, 64});
    }
    scene.write(200, 4300, 40, "Picture " + std::to_string(number), {255, 255, 255});
    return scene;
}

}  // namespace

Bytes photograph(LONG number) {
    Bytes file = image_header(WiaImgFmt_BMP, photograph_layout);
    Sensor sensor(view(number), frame, frame.height);
    const auto pixels = sensor.read_band();
    file.insert(file.end(), pixels.begin(), pixels.end());
    return file;
}

}  // namespace drivers
