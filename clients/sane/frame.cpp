#include "frame.hpp"

#include <sys/mman.h>

#include <algorithm>

namespace wia::sane {
namespace {

constexpr std::size_t most_resident_bytes = std::size_t{4} << 20;

}  // namespace

SANE_Parameters parameters_of(const ImageInfo& image) {
    return {.format = image.pixels == PixelFormat::color ? SANE_FRAME_RGB : SANE_FRAME_GRAY,
            .last_frame = SANE_TRUE,
            .bytes_per_line = static_cast<SANE_Int>(image.row_bytes()),
            .pixels_per_line = static_cast<SANE_Int>(image.width),
            .lines = static_cast<SANE_Int>(image.height),
            .depth = image.pixels == PixelFormat::bilevel ? 1 : 8};
}

void Frames::read_row() {
    const ImageInfo& info = reader_->info();
    row_.resize(info.row_bytes());
    reader_->read_row(row_);
    // In SANE a set bit is black.
    if (info.pixels == PixelFormat::bilevel) {
        for (SANE_Byte& byte : row_) byte = static_cast<SANE_Byte>(~byte);
        row_.back() &= static_cast<SANE_Byte>(0xFF << (row_.size() * 8 - info.width));
    }
    unsent_ = row_;
    // The part of the file that has been read would otherwise count as the application's memory.
    if (++rows_read_ % (most_resident_bytes / row_.size() + 1) == 0)
        madvise(const_cast<std::uint8_t*>(content_.bytes().data()), content_.bytes().size(), MADV_DONTNEED);
}

std::size_t Frames::read(std::span<SANE_Byte> buffer) {
    std::size_t filled = 0;
    while (filled < buffer.size() && (!unsent_.empty() || rows_read_ < reader_->info().height)) {
        if (unsent_.empty()) read_row();
        const std::size_t count = std::min(unsent_.size(), buffer.size() - filled);
        std::copy_n(unsent_.data(), count, buffer.data() + filled);
        unsent_ = unsent_.subspan(count);
        filled += count;
    }
    return filled;
}

bool Frames::next_frame() {
    rows_read_ = 0;
    unsent_ = {};
    return reader_->next_page();
}

}  // namespace wia::sane
