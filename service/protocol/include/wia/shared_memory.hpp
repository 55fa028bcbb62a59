// Memory that the daemon creates and other processes map by path.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include <wia/call_board.hpp>

namespace wia {

// A connection's image channel is `slot_count` slots. It holds bytes only: which slot holds what travels in messages,
// so it has no lock to be left held and no offset to be trusted.
constexpr std::size_t slot_count = 4;
constexpr std::size_t slot_bytes = std::size_t{1} << 20;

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
