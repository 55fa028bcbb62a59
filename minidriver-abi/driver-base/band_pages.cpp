#include "band_pages.hpp"

#include <algorithm>

#include "failure.hpp"

namespace drivers {
namespace {

constexpr LONG own_buffer_bytes = 256 * 1024;

class BandPages final : public PageSink {
public:
    BandPages(Item item, const ScanSettings& settings, MINIDRV_TRANSFER_CONTEXT& context)
        : item_(item), settings_(settings), context_(context) {}
    BandPages(const BandPages&) = delete;
    BandPages& operator=(const BandPages&) = delete;
    ~BandPages() override {
        if (!context_.bClassDrvAllocBuf) context_.pTransferBuffer = nullptr;
    }

    void warming_up(LONG) override { call_back(IT_MSG_STATUS, 0, 0); }

    void between_pages(LONG pages_done) override {
        if (context_.bTransferDataCB) check_callback(wiasSendEndOfPage(item_.context(), pages_done, &context_));
    }

    void take_page(ScannerDevice& device) override {
        context_.cbOffset = 0;
        if (context_.tymed == TYMED_MULTIPAGE_FILE) {
            add_tiff_page(
                device, settings_.layout(), context_, [this](LONG percent) { call_back(IT_MSG_STATUS, percent, 0); },
                [this] { return wiasWritePageBufToFile(&context_); });
            return;
        }
        const LONG size = item_size(settings_.format, settings_.layout());
        send(image_header(settings_.format, settings_.layout()), size);
        for (auto band = device.read_band(); !band.empty(); band = device.read_band()) send(band, size);
        if (size == 0) call_back(IT_MSG_STATUS, 100, 0);
    }

private:
    // With double buffering pTransferBuffer moves after each callback, so it is read anew for each band.
    void send(std::span<const BYTE> bytes, LONG page_size) {
        // For a file of unknown size the service allocates nothing.
        if (!context_.bClassDrvAllocBuf) {
            own_buffer_.resize(own_buffer_bytes);
            context_.pTransferBuffer = own_buffer_.data();
            context_.lBufferSize = own_buffer_bytes;
        }
        while (!bytes.empty()) {
            const auto length = static_cast<LONG>(std::min<std::size_t>(bytes.size(), context_.lBufferSize));
            std::copy_n(bytes.data(), length, context_.pTransferBuffer);
            // Where the size is unknown, that of the pixels will do for a guess.
            const auto sent = static_cast<std::size_t>(context_.cbOffset) + length;
            const auto percent = static_cast<LONG>(
                page_size > 0 ? sent * 100 / page_size
                              : std::min<std::size_t>(sent * 100 / settings_.layout().pixel_bytes(), 99));
            if (context_.bTransferDataCB) {
                call_back(IT_MSG_DATA, percent, length);
            } else {
                context_.lItemSize = length;
                check(wiasWriteBufToFile(0, &context_));
                call_back(IT_MSG_STATUS, percent, 0);
            }
            context_.cbOffset += length;
            bytes = bytes.subspan(length);
        }
    }

    // A client may ask for a file without giving a callback.
    void call_back(LONG reason, LONG percent, LONG length) {
        if (!context_.pIWiaMiniDrvCallBack) return;
        check_callback(context_.pIWiaMiniDrvCallBack->MiniDrvCallback(reason, IT_STATUS_TRANSFER_TO_CLIENT, percent,
                                                                      context_.cbOffset, length, &context_, 0));
    }

    Item item_;
    const ScanSettings& settings_;
    MINIDRV_TRANSFER_CONTEXT& context_;
    Bytes own_buffer_;
};

}  // namespace

HRESULT scan_to_bands(ScannerDevice& device, ScanJob job, Item item, MINIDRV_TRANSFER_CONTEXT& context) {
    check(wiasGetImageInformation(item.context(), 0, &context));
    // A plain file holds one page. The client starts a transfer for each, until it is told that the feeder is empty.
    if (context.tymed == TYMED_FILE && job.pages != 1) {
        job.pages = 1;
        job.continued = true;
    }
    BandPages pages(item, job.settings, context);
    return run_job(device, job, pages);
}

}  // namespace drivers
