// The buffer that Scan is lent. A write near it lands in a marked margin, and one beyond the margins faults.
#pragma once

#include <optional>

#include "guarded_pages.hpp"

namespace drivers {

// How far from the buffer the farthest stray writes were, in bytes.
struct Overrun {
    std::size_t before = 0, after = 0;
};

class ScanBuffer {
public:
    // Valid until the next call.
    std::span<BYTE> lend(std::size_t length);
    // Of the buffer that was lent last. It also mends the marks.
    Overrun take_overrun();

private:
    std::optional<GuardedPages> pages_;
    std::span<BYTE> front_, back_;
};

}  // namespace drivers
