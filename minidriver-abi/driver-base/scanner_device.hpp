// The line between a scanner's WIA code and its hardware. To drive a real scanner, implement ScannerDevice.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "image.hpp"
#include "item.hpp"

namespace drivers {

// In thousandths of an inch.
struct Size {
    LONG width = 0, height = 0;
};

constexpr Size letter_size{8500, 11000};
constexpr Size a4_size{8267, 11692};

struct ScannerModel {
    Size bed;
    Size largest_sheet;
    LONG handling = FLAT;  // The bits of WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES.
    LONG optical_x_resolution = 0, optical_y_resolution = 0;
    std::vector<LONG> resolutions;  // Ascending.
    std::vector<LONG> data_types;   // The default first.
    Range brightness{-1000, 0, 1000}, contrast{-1000, 0, 1000};
    Range threshold{0, 128, 255};
};

// The area is in pixels from the top left corner, before rotation.
struct ScanSettings {
    LONG x_resolution = 100, y_resolution = 100;
    LONG x = 0, y = 0, width = 1, height = 1;
    LONG depth = 24;
    LONG brightness = 0, contrast = 0, threshold = 128;
    LONG quarter_turns = 0;  // Counterclockwise.
    bool preview = false;
    GUID format{};

    ImageLayout layout() const {
        if (quarter_turns % 2 == 1) return {height, width, depth, y_resolution, x_resolution};
        return {width, height, depth, x_resolution, y_resolution};
    }
};

struct ScanJob {
    ScanSettings settings;
    LONG source = FLATBED;   // The bits of WIA_DPS_DOCUMENT_HANDLING_SELECT.
    LONG pages = 1;          // Sides, or ALL_PAGES.
    bool continued = false;  // Another job will scan the rest, so a half-scanned sheet stays in the feeder.
};

// Methods throw DeviceFault for hardware trouble, and Failure(S_FALSE) once cancel() has been called in a job.
class ScannerDevice {
public:
    virtual ~ScannerDevice() = default;

    virtual const ScannerModel& model() const = 0;
    virtual bool is_online() = 0;
    // The bits of WIA_DPS_DOCUMENT_HANDLING_STATUS.
    virtual LONG sensors() = 0;
    virtual void reset() = 0;

    virtual void start_job(const ScanJob& job) = 0;
    // Waits a moment for the lamp. Returns its progress in percent, or nothing once it is warm.
    virtual std::optional<LONG> warm_up() = 0;
    // False if the feeder is empty.
    virtual bool has_page() = 0;
    virtual void start_page() = 0;
    // The next whole rows, valid until the next call. Empty at the end of the page.
    virtual std::span<const BYTE> read_band() = 0;
    virtual void end_page() = 0;
    // Follows every start_job() that succeeded, however the job ends.
    virtual void end_job() noexcept = 0;
    // From any thread. It has no effect between jobs.
    virtual void cancel() = 0;
};

// Takes the pages of a job to the client.
class PageSink {
public:
    virtual ~PageSink() = default;
    virtual void warming_up(LONG percent) = 0;
    virtual void between_pages(LONG pages_done) = 0;
    // Reads the page that the device has started.
    virtual void take_page(ScannerDevice& device) = 0;
};

// The page loop of drvAcquireItemData, and its result.
HRESULT run_job(ScannerDevice& device, const ScanJob& job, PageSink& sink);

// Reads a page as wiasWritePageBufToFile and wiasWritePageBufToStream want it, and has `write` call one of them.
void add_tiff_page(ScannerDevice& device, const ImageLayout& layout, MINIDRV_TRANSFER_CONTEXT& transfer,
                   const std::function<void(LONG percent)>& progress, const std::function<HRESULT()>& write);

}  // namespace drivers
