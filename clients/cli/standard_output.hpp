#pragma once

#include <wia/transfer.hpp>

namespace wia::cli {

// Writes each page to standard output as a BMP file. A pipe cannot take back a byte, and drivers repair headers late,
// so a page is held until it is whole. The exception is one that starts with a header of exactly the promised size.
class StandardOutput final : public PageCollector {
public:
    // `promised_bytes` is WIA_IPA_ITEM_SIZE, or 0.
    explicit StandardOutput(std::uint64_t promised_bytes);

    int pages() const { return pages_; }

    Choice begin_stream(const StreamInfo& stream) override;
    void write(std::uint64_t offset, std::span<const std::uint8_t> bytes) override;
    void end_stream(bool whole) override;

private:
    void send_held(const Page& page);
    void send(std::span<const std::uint8_t> bytes);

    std::uint64_t promised_bytes_;
    int pages_ = 0;
    std::uint64_t sent_ = 0;  // Of this page.
    bool holding_ = false;
    Bytes head_;  // The start of what was sent.
};

}  // namespace wia::cli
