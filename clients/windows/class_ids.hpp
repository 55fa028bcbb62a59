#pragma once

#include <wia.h>

namespace wia::windows {

constexpr const CLSID* device_manager_classes[] = {&CLSID_WiaDevMgr, &CLSID_WiaDevMgr2};

// The class in the DLL that stands in for a factory that the local server has marshalled. The data is the factory's
// CLSID.
constexpr CLSID unmarshaler_class = {0x5C1A7EC0, 0x3B64, 0x4D52, {0x9A, 0x0E, 0x77, 0x69, 0x61, 0x64, 0x00, 0x01}};

}  // namespace wia::windows
