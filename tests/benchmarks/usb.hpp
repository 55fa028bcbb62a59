#pragma once

#include "peers.hpp"

namespace wia::test {

void usb_rows(const Peers& peers);

}  // namespace wia::test
