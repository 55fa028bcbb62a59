#include <wia/error.hpp>
#include <wia/transfer.hpp>

#include "bitmap_header.hpp"

namespace wia {
namespace {

// A driver may meet a jam on one page before it has said that the last was finished. A bitmap shows it by itself.
bool is_whole_bitmap(const ScratchFile& file, std::uint64_t unbroken) {
    BITMAPFILEHEADER start{};
    BITMAPINFOHEADER info{};
    file.read(0, bytes_of(start));
    file.read(sizeof start, bytes_of(info));
    const auto rows = static_cast<std::uint64_t>(std::abs(std::int64_t{info.biHeight}));
    return start.bfType == 0x4D42 && info.biCompression == BI_RGB && rows > 0 && unbroken > start.bfOffBits &&
           row_bytes(info) > 0 && (unbroken - start.bfOffBits) / rows >= row_bytes(info);
}

}  // namespace

Page& PageCollector::page() {
    if (!page_) throw Error(E_UNEXPECTED, "data arrived outside a stream");
    return *page_;
}

TransferSink::Choice PageCollector::begin_stream(const StreamInfo& stream) {
    page_ = Page{stream, ScratchFile(folder_)};
    unbroken_ = 0;
    return Choice::take;
}

void PageCollector::write(std::uint64_t offset, std::span<const std::uint8_t> bytes) {
    page().file.write(offset, bytes);
    if (offset <= unbroken_) unbroken_ = std::max(unbroken_, offset + bytes.size());
}

void PageCollector::resize(std::uint64_t size) {
    page().file.resize(size);
    unbroken_ = std::min(unbroken_, size);
}

void PageCollector::read(std::uint64_t offset, std::span<std::uint8_t> bytes) { page().file.read(offset, bytes); }

void PageCollector::end_stream(bool whole) {
    Page ended = std::move(page());
    page_.reset();
    if (ended.file.size() > 0 && (whole || is_whole_bitmap(ended.file, unbroken_))) on_page_(std::move(ended));
}

}  // namespace wia
