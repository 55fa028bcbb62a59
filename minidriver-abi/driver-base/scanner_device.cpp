#include "scanner_device.hpp"

#include <utility>

#include "failure.hpp"

namespace drivers {
namespace {

class RunningJob {
public:
    RunningJob(ScannerDevice& device, const ScanJob& job) : device_(device) { device.start_job(job); }
    RunningJob(const RunningJob&) = delete;
    RunningJob& operator=(const RunningJob&) = delete;
    ~RunningJob() { device_.end_job(); }

private:
    ScannerDevice& device_;
};

void swap_red_and_blue(Bytes& pixels, const ImageLayout& layout) {
    for (std::size_t row = 0; row < pixels.size(); row += layout.row_bytes()) {
        BYTE* pixel = &pixels[row];
        for (LONG x = 0; x < layout.width; ++x, pixel += 3) std::swap(pixel[0], pixel[2]);
    }
}

}  // namespace

HRESULT run_job(ScannerDevice& device, const ScanJob& job, PageSink& sink) {
    const RunningJob running(device, job);
    while (const auto percent = device.warm_up()) sink.warming_up(*percent);

    LONG done = 0;
    for (; (job.pages == ALL_PAGES || done < job.pages) && device.has_page(); ++done) {
        if (done > 0) sink.between_pages(done);
        device.start_page();
        sink.take_page(device);
        device.end_page();
    }
    if (done == 0) throw Failure(WIA_ERROR_PAPER_EMPTY, "there is no paper in the feeder");
    return done < job.pages ? WIA_STATUS_END_OF_MEDIA : S_OK;
}

void add_tiff_page(ScannerDevice& device, const ImageLayout& layout, MINIDRV_TRANSFER_CONTEXT& transfer,
                   const std::function<void(LONG)>& progress, const std::function<HRESULT()>& write) {
    Bytes pixels;
    pixels.reserve(layout.pixel_bytes());
    for (auto band = device.read_band(); !band.empty(); band = device.read_band()) {
        pixels.insert(pixels.end(), band.begin(), band.end());
        progress(static_cast<LONG>(pixels.size() * 99 / layout.pixel_bytes()));
    }
    if (layout.depth == 24) swap_red_and_blue(pixels, layout);

    transfer.lWidthInPixels = layout.width;
    transfer.lLines = layout.height;
    transfer.lXRes = layout.x_resolution;
    transfer.lYRes = layout.y_resolution;
    transfer.cbWidthInBytes = static_cast<LONG>(layout.row_bytes());
    transfer.lHeaderSize = 0;
    transfer.lImageSize = transfer.lItemSize = static_cast<LONG>(pixels.size());
    // The size of a multi-page file is unknown, so the service has allocated no buffer and the driver lends its own.
    transfer.pTransferBuffer = pixels.data();
    transfer.lBufferSize = transfer.lItemSize;
    const HRESULT result = write();
    transfer.pTransferBuffer = nullptr;
    transfer.lBufferSize = 0;
    check(result);
    progress(100);
}

}  // namespace drivers
