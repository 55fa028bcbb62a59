#pragma once

#include <atomic>
#include <cstdint>

namespace wia {

// What a host shows the daemon, so that a crash or hang can be named. A driver may have overwritten any of it.
struct CallBoard {
    std::atomic<std::uint32_t> progress;  // Changes whenever the driver returns or reports progress.
    char call[64];                        // The driver call in progress, or empty.
    char transfer[96];                    // The USB transfer that has waited longest, or empty.
};

}  // namespace wia
