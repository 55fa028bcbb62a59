// A microdriver: a scanner with a feeder and a button, in three functions. The flatbed minidriver does the rest.
#pragma once

#include <wiamicro.h>

namespace drivers {

HRESULT micro_entry(LONG command, VAL* value) noexcept;
HRESULT micro_scan(SCANINFO* info, LONG phase, BYTE* buffer, LONG length, LONG* received) noexcept;
HRESULT micro_set_window(SCANINFO* info, LONG x, LONG y, LONG width, LONG height) noexcept;

}  // namespace drivers
