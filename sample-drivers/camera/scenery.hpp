// What the simulated camera sees.
#pragma once

#include "driver-base/image.hpp"
#include "driver-base/item.hpp"

namespace drivers {

constexpr ImageLayout photograph_layout{640, 480, 24, 100, 100};

// A BMP file. Each number has a view of its own, and shows in a corner.
Bytes photograph(LONG number);

}  // namespace drivers
