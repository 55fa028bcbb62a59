// The feeder's page size and orientation, and how they and the scan area follow each other.
#pragma once

#include "driver-base/scan_source.hpp"

namespace drivers {

// Starts the item at the size of `paper`, once the properties have been declared: see apply_page_size().
void add_page_size(PropertyList& properties, Size largest_sheet, Size paper);
// Before the written values are checked: limits the page sizes to those that fit the orientation.
void offer_page_sizes(Item feeder, PropertySpecs written, Size largest_sheet);
// After that: a fixed size sets the extents, and extents that no longer match make the size custom.
void apply_page_size(Item feeder, PropertySpecs written, Size largest_sheet);

}  // namespace drivers
