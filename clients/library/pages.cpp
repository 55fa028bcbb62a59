// Pages that look the same from both driver models.
#include <algorithm>
#include <cstring>

#include "bitmap_header.hpp"
#include "session.hpp"
#include "settings.hpp"

namespace wia {
namespace {

// Puts a file header in front of each MEMORYBMP stream, and counts the streams.
class BitmapFiles final : public SinkRelay {
public:
    using SinkRelay::SinkRelay;

    int streams() const { return streams_; }

    Choice begin_stream(const StreamInfo& stream) override {
        ++streams_;
        shift_ = stream.format == WiaImgFmt_MEMORYBMP ? sizeof(BITMAPFILEHEADER) : 0;
        size_ = 0;
        info_ = {};
        return sink_.begin_stream({stream.name, stream.full_name, shift_ > 0 ? WiaImgFmt_BMP : stream.format});
    }

    void write(std::uint64_t offset, std::span<const std::uint8_t> bytes) override {
        size_ = std::max(size_, offset + bytes.size());
        if (shift_ > 0 && offset < sizeof info_) {
            std::memcpy(bytes_of(info_).data() + offset, bytes.data(), std::min(bytes.size(), sizeof info_ - offset));
            write_file_header();
        }
        sink_.write(offset + shift_, bytes);
    }

    void end_stream(bool whole) override {
        // A page of unknown length has no height until it ends.
        if (whole && shift_ > 0 && info_.biHeight == 0 && row_bytes(info_) > 0 && size_ > header_bytes()) {
            info_.biHeight =
                -static_cast<LONG>(std::min<std::uint64_t>((size_ - header_bytes()) / row_bytes(info_), MAXLONG));
            sink_.write(shift_, bytes_of(info_));
            write_file_header();
        }
        sink_.end_stream(whole);
    }

    void resize(std::uint64_t size) override { sink_.resize(size + shift_); }
    void read(std::uint64_t offset, std::span<std::uint8_t> bytes) override { sink_.read(offset + shift_, bytes); }

private:
    std::uint64_t header_bytes() const {
        const std::uint64_t colors =
            info_.biClrUsed != 0 || info_.biBitCount > 8 ? info_.biClrUsed : 1U << info_.biBitCount;
        return info_.biSize + colors * sizeof(RGBQUAD) +
               (info_.biCompression == BI_BITFIELDS && info_.biSize == sizeof info_ ? 12 : 0);
    }

    void write_file_header() {
        const std::uint64_t pixels =
            info_.biCompression == BI_RGB
                ? row_bytes(info_) * static_cast<std::uint64_t>(std::abs(std::int64_t{info_.biHeight}))
                : info_.biSizeImage;
        BITMAPFILEHEADER header{0x4D42, static_cast<DWORD>(shift_ + header_bytes() + pixels), 0, 0,
                                static_cast<DWORD>(shift_ + header_bytes())};
        sink_.write(0, bytes_of(header));
    }

    int streams_ = 0;
    std::uint64_t shift_ = 0;
    std::uint64_t size_ = 0;
    BITMAPINFOHEADER info_{};
};

HRESULT one_file_at_a_time(const Item& item, std::int64_t pages, BitmapFiles& sink, const TransferOptions& options) {
    for (std::int64_t done = 0; pages == 0 || done < pages; ++done) {
        try {
            if (const HRESULT result = item.download(sink, options); result != S_OK || sink.streams() == done)
                return result;
        } catch (const Error& error) {
            if (error.code() != WIA_ERROR_PAPER_EMPTY || done == 0) throw;
            return WIA_STATUS_END_OF_MEDIA;
        }
    }
    return S_OK;
}

}  // namespace

HRESULT Item::scan(TransferSink& sink, const TransferOptions& options) const {
    BitmapFiles files(sink);
    if (link_->model == DriverModel::wia2 || options.children) return download(files, options);
    const Item root = Device(link_).root();
    const bool from_feeder = (value_or(root, WIA_DPS_DOCUMENT_HANDLING_SELECT, 0) & FEEDER) != 0;
    const std::int64_t pages = from_feeder ? value_or(root, WIA_DPS_PAGES, 1) : 1;
    if (pages == 1 || value_or(*this, WIA_IPA_TYMED, TYMED_FILE) != TYMED_FILE) return download(files, options);

    // A file holds one page. These media carry any number in one job, which also keeps the sides of a sheet in order.
    const std::vector<WIA_FORMAT_INFO> offered = formats();
    const GUID format = get(WIA_IPA_FORMAT).guid();
    const WIA_FORMAT_INFO wanted = format == WiaImgFmt_BMP ? WIA_FORMAT_INFO{WiaImgFmt_MEMORYBMP, TYMED_CALLBACK}
                                                           : WIA_FORMAT_INFO{format, TYMED_MULTIPAGE_FILE};
    if (is_offered(offered, wanted)) {
        return with_settings(*this,
                             {{WIA_IPA_TYMED, std::int32_t{wanted.lTymed}}, {WIA_IPA_FORMAT, wanted.guidFormatID}},
                             [&] { return download(files, options); });
    }
    return with_settings(root, {{WIA_DPS_PAGES, 1}}, [&] { return one_file_at_a_time(*this, pages, files, options); });
}

}  // namespace wia
