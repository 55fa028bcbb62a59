// The documents that the simulated scanners scan. docs/samples.md gives their geometry.
#pragma once

#include "driver-base/scanner_device.hpp"
#include "drawing.hpp"

namespace drivers {

struct PageLabel {
    LONG sheet = 0;  // From 1. The page on the bed has 0.
    bool back = false;
};

Drawing test_page(Size paper, PageLabel label);
Drawing solid_page();
// The picture, as large as fits the paper.
Drawing picture_page(Size paper, Picture picture);

}  // namespace drivers
