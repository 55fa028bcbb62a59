// Memory that the daemon creates and other processes map by path.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <span>
#include <string>

namespace wia {

// A connection's image channel is `slot_count` slots. It holds bytes only: which slot holds what travels in messages,
// so it has no lock to be left held and no offset to be trusted.
constexpr std::size_t slot_count = 4;
constexpr std::size_t slot_bytes = std::size_t{1} << 20;

// What a host shows the daemon, so that a crash or hang can be named. A driver may have overwritten any of it.
struct CallBoard {
    std::atomic<std::uint32_t> progress;  // Changes whenever the driver returns or reports progress.
    char call[64];                        // The driver call in progress, or empty.
};

class SharedMemory {
public:
    // Throws an Error if the file cannot be mapped or is smaller than `size`.
    SharedMemory(const std::string& path, std::size_t size);
    ~SharedMemory();

    std::span<std::uint8_t> bytes() const;
    // Throws an Error unless the slot and the length are in range.
    std::span<std::uint8_t> slot(std::size_t index, std::size_t length = slot_bytes) const;
    CallBoard& board() const { return *reinterpret_cast<CallBoard*>(bytes().data()); }

private:
    struct Mapping;
    std::unique_ptr<Mapping> mapping_;
};

}  // namespace wia
