#include "stream_pages.hpp"

#include "driver-base/stream_transfer.hpp"

namespace drivers {
namespace {

class StreamPages : public PageSink {
public:
    StreamPages(StreamTransfer& transfer, Item item, const ScanSettings& settings)
        : transfer_(transfer), item_(item), settings_(settings) {}

    void warming_up(LONG percent) final {
        transfer_.device_status(WIA_STATUS_WARMING_UP, percent);
        if (percent == 100) transfer_.device_status(WIA_STATUS_CLEAR, percent);
    }

protected:
    StreamTransfer& transfer_;
    Item item_;
    const ScanSettings& settings_;
};

// A stream is asked for only once there is a page to put in it.
class SinglePages final : public StreamPages {
public:
    using StreamPages::StreamPages;

    void between_pages(LONG) override {}

    void take_page(ScannerDevice& device) override {
        if (!transfer_.next_stream(item_)) return;
        const Bytes header = image_header(settings_.format, settings_.layout());
        const std::size_t total = header.size() + settings_.layout().pixel_bytes();
        transfer_.append(header);
        for (auto band = device.read_band(); !band.empty(); band = device.read_band()) {
            transfer_.append(band);
            transfer_.progress(static_cast<LONG>(transfer_.transferred() * 100 / total));
        }
    }
};

// The service writes the TIFF's tags and directories.
class TiffPages final : public StreamPages {
public:
    TiffPages(StreamTransfer& transfer, Item item, const ScanSettings& settings, MINIDRV_TRANSFER_CONTEXT& context)
        : StreamPages(transfer, item, settings), context_(context) {}

    void between_pages(LONG) override { transfer_.new_page(); }

    void take_page(ScannerDevice& device) override {
        // To skip the one stream is to skip the whole job.
        if (context_.lPage == 0 && !transfer_.next_stream(item_)) throw Failure(S_OK);
        const auto write = [this] {
            transfer_.count(settings_.layout().pixel_bytes());
            return wiasWritePageBufToStream(&context_, &transfer_.stream());
        };
        add_tiff_page(
            device, settings_.layout(), context_, [this](LONG percent) { transfer_.progress(percent); }, write);
    }

private:
    MINIDRV_TRANSFER_CONTEXT& context_;
};

}  // namespace

HRESULT scan_to_streams(ScannerDevice& device, const ScanJob& job, Item item, MINIDRV_TRANSFER_CONTEXT& context) {
    StreamTransfer transfer(context);
    try {
        if (context.tymed == TYMED_MULTIPAGE_FILE) {
            TiffPages pages(transfer, item, job.settings, context);
            return run_job(device, job, pages);
        }
        SinglePages pages(transfer, item, job.settings);
        return run_job(device, job, pages);
    } catch (const DeviceFault& fault) {
        transfer.report(fault);
        throw;
    }
}

}  // namespace drivers
