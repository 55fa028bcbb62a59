#include "standard_output.hpp"

#include <fcntl.h>

#include <algorithm>

#include <wia/error.hpp>
#include <wia/image.hpp>
#include <wia/shared_memory.hpp>

#include "page_output.hpp"

namespace wia::cli {
namespace {

constexpr std::size_t head_bytes = 4096;

}  // namespace

StandardOutput::StandardOutput(std::uint64_t promised_bytes)
    : PageCollector([this](const Page& page) { send_held(page); }), promised_bytes_(promised_bytes) {
    if (isatty(STDOUT_FILENO))
        throw Error::usage("-o - would write an image to the terminal; redirect standard output");
    // Fewer, larger hand-overs if it is a pipe.
    fcntl(STDOUT_FILENO, F_SETPIPE_SZ, static_cast<int>(slot_bytes));
}

TransferSink::Choice StandardOutput::begin_stream(const StreamInfo& stream) {
    sent_ = 0;
    holding_ = false;
    head_.clear();
    return PageCollector::begin_stream(stream);
}

void StandardOutput::send(std::span<const std::uint8_t> bytes) {
    if (!write_all(STDOUT_FILENO, as_text(bytes))) throw Error::from_errno("cannot write to standard output");
    head_.insert(head_.end(), bytes.begin(),
                 bytes.begin() + static_cast<std::ptrdiff_t>(std::min(bytes.size(), head_bytes - head_.size())));
    sent_ += bytes.size();
}

void StandardOutput::write(std::uint64_t offset, std::span<const std::uint8_t> bytes) {
    if (offset < sent_) {
        const auto again = bytes.first(std::min<std::uint64_t>(bytes.size(), sent_ - offset));
        if (offset + again.size() > head_.size() ||
            !std::equal(again.begin(), again.end(), head_.begin() + static_cast<std::ptrdiff_t>(offset))) {
            throw Error(STG_E_SEEKERROR,
                        "the driver went back to change what standard output already has; scan to a file");
        }
        return write(sent_, bytes.subspan(again.size()));
    }
    holding_ = holding_ || offset > sent_ || (sent_ == 0 && !starts_bitmap_of(bytes, promised_bytes_));
    holding_ ? PageCollector::write(offset, bytes) : send(bytes);
}

void StandardOutput::end_stream(bool whole) {
    PageCollector::end_stream(whole);
    if (sent_ > 0 && (whole || sent_ == promised_bytes_)) ++pages_;
}

void StandardOutput::send_held(const Page& page) {
    const MappedFile content = page.file.map();
    if (sent_ > 0 || image_format_of(content.bytes()) == ImageFormat::bmp)
        return send(content.bytes().subspan(std::min<std::uint64_t>(sent_, content.bytes().size())));
    const auto reader = read_image(content.bytes());
    for (bool more = true; more; pages_ += more ? 1 : 0) {
        ScratchFile bitmap(std::filesystem::temp_directory_path());
        write_image(ImageFormat::bmp, bitmap)->add_page(*reader);
        send(bitmap.map().bytes());
        more = reader->next_page();
    }
}

}  // namespace wia::cli
