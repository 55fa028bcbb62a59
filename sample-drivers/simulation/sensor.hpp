// The simulated sensor. It samples a drawing at the centre of each pixel, in integers, and keeps only one band.
#pragma once

#include <array>
#include <span>

#include "driver-base/scanner_device.hpp"
#include "drawing.hpp"

namespace drivers {

class Sensor {
public:
    Sensor(Drawing drawing, const ScanSettings& settings, LONG band_rows);

    // Empty at the end of the page.
    std::span<const BYTE> read_band();
    LONG rows_read() const { return next_row_; }

private:
    LONG next_change(LONG row) const;
    void sample_picture(LONG row);
    void render(LONG row, BYTE* out);

    Drawing drawing_;  // Its rectangles are in pixels of the output.
    ScanSettings settings_;
    ImageLayout layout_;
    LONG band_rows_;
    std::array<BYTE, 256> tones_{};
    std::vector<LONG> changes_;  // The rows that may differ from the one above, ascending.
    std::vector<Color> colors_;
    Bytes band_;
    LONG next_row_ = 0;
    LONG band_repeats_until_ = 0;  // Up to this row, every band is the one in band_.
};

}  // namespace drivers
