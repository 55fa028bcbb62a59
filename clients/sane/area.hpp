// The scan area, which SANE gives as corners in millimetres and WIA as a position and an extent in pixels.
#pragma once

#include "source.hpp"

namespace wia::sane {

struct AxisProperties {
    PROPID resolution, position, extent, largest, bed_size, sheet_size;
};
constexpr AxisProperties across{WIA_IPS_XRES,
                                WIA_IPS_XPOS,
                                WIA_IPS_XEXTENT,
                                WIA_IPS_MAX_HORIZONTAL_SIZE,
                                WIA_DPS_HORIZONTAL_BED_SIZE,
                                WIA_DPS_HORIZONTAL_SHEET_FEED_SIZE};
constexpr AxisProperties down{WIA_IPS_YRES,
                              WIA_IPS_YPOS,
                              WIA_IPS_YEXTENT,
                              WIA_IPS_MAX_VERTICAL_SIZE,
                              WIA_DPS_VERTICAL_BED_SIZE,
                              WIA_DPS_VERTICAL_SHEET_FEED_SIZE};

// One axis of a source. The edges may cross while an application moves them, so the driver hears of them only at a
// scan.
struct Axis {
    // Starts as the driver's own selection.
    Axis(const Source& source, const AxisProperties& axis_properties);

    // What `write` is going to ask for.
    SANE_Int pixels(const Source& source) const;
    void write(const Source& source) const;

    AxisProperties properties;
    SANE_Fixed length, start, end;
};

}  // namespace wia::sane
