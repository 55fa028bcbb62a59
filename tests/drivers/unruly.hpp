// The properties by which a test controls the driver in unruly.cpp. Every item has them.
#pragma once

#include <wiadef.h>

namespace wia::test::unruly {

// "FAULT@CALL", such as "crash@drvDeleteItem": done once, the next time that the call comes. The call "band" is the
// middle of a page. DeviceData's Arm does the same from the start.
constexpr PROPID arm = WIA_PRIVATE_ITEMPROP;
// Writing text queues WIA_EVENT_SCAN_IMAGE with that text as its item.
constexpr PROPID echo = WIA_PRIVATE_ITEMPROP + 1;
// Writing N queues N events, whose items are 1 to N.
constexpr PROPID burst = WIA_PRIVATE_ITEMPROP + 2;
// A page is a grey BMP file with WIA_IPS_YEXTENT rows of this many pixels, each of the value WIA_IPS_BRIGHTNESS.
// A transfer has WIA_IPS_PAGES of them.
constexpr LONG page_width = 1024;

}  // namespace wia::test::unruly
