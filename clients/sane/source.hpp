// SANE's scan sources. WIA 2.0 has an item for each, and WIA 1.0 has one item and chooses on the root.
#pragma once

#include <sane/sane.h>

#include <wia/device.hpp>

namespace wia::sane {

struct Source {
    SANE_String_Const name;
    Item item;
    // Has the feeder's and the preview's properties, whose ids are the same in both models: the item, or else the root.
    Item controls;
    DWORD handling;  // FLATBED, FEEDER, or FEEDER and DUPLEX.

    bool is_feeder() const { return (handling & FEEDER) != 0; }
    // Makes it the source of the next transfer. A feeder then takes one sheet at a time, if its driver can.
    void select() const;
};

// Throws if there is none.
std::vector<Source> sources_of(const Device& device);

}  // namespace wia::sane
