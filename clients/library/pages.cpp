// Pages that look the same from both driver models.
#include <algorithm>
#include <cstring>

#include "session.hpp"

namespace wia {
namespace {

template <class Header>
std::span<std::uint8_t> bytes_of(Header& header) {
    return {reinterpret_cast<std::uint8_t*>(&header), sizeof header};
}

std::uint64_t row_bytes(const BITMAPINFOHEADER& info) {
    return (std::uint64_t{static_cast<DWORD>(info.biWidth)} * info.biBitCount + 31) / 32 * 4;
}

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

// Puts a file header in front of each MEMORYBMP stream, and counts the streams.
class BitmapFiles final : public TransferSink {
public:
    explicit BitmapFiles(TransferSink& sink) : sink_(sink) {}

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
    void new_page() override { sink_.new_page(); }
    void progress(int percent) override { sink_.progress(percent); }
    HRESULT device_status(HRESULT status) override { return sink_.device_status(status); }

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

    TransferSink& sink_;
    int streams_ = 0;
    std::uint64_t shift_ = 0;
    std::uint64_t size_ = 0;
    BITMAPINFOHEADER info_{};
};

// Runs a transfer with other settings, and puts the client's own back.
HRESULT with_settings(const Item& item, const std::vector<Assignment>& settings,
                      const std::function<HRESULT()>& transfer) {
    std::vector<Assignment> own;
    for (const Assignment& setting : settings) own.push_back({setting.id, item.get(setting.id)});
    item.write(settings);
    HRESULT result = S_OK;
    try {
        result = transfer();
    } catch (const Error& failure) {
        try {
            item.write(own);
        } catch (const Error&) {
            // The transfer's failure is the cause of this one.
        }
        throw Error(failure);
    }
    item.write(own);
    return result;
}

std::int64_t number_or(const Item& item, PROPID id, std::int64_t fallback) {
    return item.describe(id) ? item.get(id).integer() : fallback;
}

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
    const bool from_feeder = (number_or(root, WIA_DPS_DOCUMENT_HANDLING_SELECT, 0) & FEEDER) != 0;
    const std::int64_t pages = from_feeder ? number_or(root, WIA_DPS_PAGES, 1) : 1;
    if (pages == 1 || number_or(*this, WIA_IPA_TYMED, TYMED_FILE) != TYMED_FILE) return download(files, options);

    // A file holds one page. These media carry any number in one job, which also keeps the sides of a sheet in order.
    const std::vector<WIA_FORMAT_INFO> offered = formats();
    const GUID format = get(WIA_IPA_FORMAT).guid();
    const WIA_FORMAT_INFO wanted = format == WiaImgFmt_BMP ? WIA_FORMAT_INFO{WiaImgFmt_MEMORYBMP, TYMED_CALLBACK}
                                                           : WIA_FORMAT_INFO{format, TYMED_MULTIPAGE_FILE};
    if (std::any_of(offered.begin(), offered.end(), [&](const WIA_FORMAT_INFO& pair) {
            return pair.guidFormatID == wanted.guidFormatID && pair.lTymed == wanted.lTymed;
        })) {
        return with_settings(*this, {{WIA_IPA_TYMED, wanted.lTymed}, {WIA_IPA_FORMAT, wanted.guidFormatID}},
                             [&] { return download(files, options); });
    }
    return with_settings(root, {{WIA_DPS_PAGES, 1}}, [&] { return one_file_at_a_time(*this, pages, files, options); });
}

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
