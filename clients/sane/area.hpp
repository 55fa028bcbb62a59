// The scan area, which SANE gives as corners in millimetres and WIA as a position and an extent in pixels.
#pragma once

#include <sane/sane.h>

#include "sources.hpp"

namespace wia::sane {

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
