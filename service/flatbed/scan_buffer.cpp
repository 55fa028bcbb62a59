#include "scan_buffer.hpp"

#include <algorithm>
#include <cstring>

namespace drivers {
namespace {

constexpr BYTE mark = 0xB7;
constexpr std::size_t front_margin = 4096;
constexpr std::size_t back_margin = std::size_t{64} * 1024;
// As from a heap, since a microdriver may use vector instructions on it.
constexpr std::size_t alignment = 16;

// This runs after every Scan, and memcmp is many times as fast as a loop.
bool is_intact(std::span<const BYTE> margin) {
    return margin.front() == mark && std::memcmp(margin.data(), margin.data() + 1, margin.size() - 1) == 0;
}

bool is_stray(BYTE byte) { return byte != mark; }

}  // namespace

// Every buffer ends at the same place, so the wide margin behind it is marked only once.
std::span<BYTE> ScanBuffer::lend(std::size_t length) {
    const std::size_t room = (length + alignment - 1) / alignment * alignment;
    if (const std::size_t size = front_margin + room + back_margin; !pages_ || pages_->bytes().size() < size)
        std::ranges::fill(pages_.emplace(size).bytes().last(back_margin), mark);
    const std::span<BYTE> used = pages_->bytes().last(front_margin + room + back_margin);
    front_ = used.first(front_margin);
    back_ = used.subspan(front_margin + length);
    std::ranges::fill(front_, mark);
    std::ranges::fill(back_.first(room - length), mark);
    return used.subspan(front_margin, length);
}

Overrun ScanBuffer::take_overrun() {
    if (is_intact(front_) && is_intact(back_)) return {};
    const Overrun overrun{
        static_cast<std::size_t>(front_.end() - std::find_if(front_.begin(), front_.end(), is_stray)),
        static_cast<std::size_t>(back_.rend() - std::find_if(back_.rbegin(), back_.rend(), is_stray))};
    std::ranges::fill(back_, mark);
    return overrun;
}

}  // namespace drivers
