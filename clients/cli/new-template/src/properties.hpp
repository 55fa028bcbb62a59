// Each application has its own copy of every item's properties. `item` is the service's context for that copy.
#pragma once

#include "com.hpp"
#include "hardware.hpp"

namespace driver {

void declare_root(BYTE* item);
void declare_flatbed(BYTE* item);
// The item holds the new values already. If this throws, the service puts the old ones back.
void validate_flatbed(BYTE* item, ULONG count, const PROPSPEC* written);
ScanSettings read_settings(BYTE* item);

}  // namespace driver
