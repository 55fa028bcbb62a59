#include "simulated_scanner.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "driver-base/capability.hpp"
#include "driver-base/failure.hpp"

namespace drivers {
namespace {

constexpr LONG most_sheets = 4095;
constexpr LONG longest_wait_ms = 600'000;
constexpr LONG moment_ms = 100;
constexpr std::size_t band_bytes = std::size_t{512} * 1024;

bool count_down(LONG& pages) { return pages > 0 && --pages == 0; }

}  // namespace

SimulatedScanner::SimulatedScanner(HKEY device_key, Listener listener)
    : model_{.bed = letter_size,
             .largest_sheet = {8500, 14000},
             .handling = FEED | FLAT | DUP,
             .optical_x_resolution = 1200,
             .optical_y_resolution = 1200,
             .resolutions = {75, 100, 150, 200, 300, 400, 600, 1200},
             .data_types = {WIA_DATA_COLOR, WIA_DATA_GRAYSCALE, WIA_DATA_THRESHOLD}} {
    // Clients have been told the size of the bed, so it cannot change later.
    Controls at_start;
    at_start.add_switch("Bed", "letter", "a4", [this](bool a4) { model_.bed = a4 ? a4_size : letter_size; });
    at_start.apply_device_data(device_key);
    add_controls();
    controls_.apply_device_data(device_key);
    listener_ = std::move(listener);
}

std::vector<WIA_DEV_CAP_DRV> SimulatedScanner::events() {
    return {button(WIA_EVENT_SCAN_IMAGE, L"Scan button"),
            notification(WIA_EVENT_FEEDER_LOADED, L"Feeder loaded", L"Paper was put into the empty feeder"),
            notification(WIA_EVENT_FEEDER_EMPTIED, L"Feeder emptied", L"The paper was taken out of the feeder"),
            notification(WIA_EVENT_COVER_OPEN, L"Cover open", L"The cover was opened"),
            notification(WIA_EVENT_COVER_CLOSED, L"Cover closed", L"The cover was closed"),
            notification(WIA_EVENT_DEVICE_NOT_READY, L"Device not ready", L"The scanner went offline"),
            notification(WIA_EVENT_DEVICE_READY, L"Device ready", L"The scanner came back online")};
}

void SimulatedScanner::add_controls() {
    controls_.add("Pictures", [this](const std::string& folder) -> Controls::Action {
        return [this, files = folder.empty() ? decltype(pictures_)() : list_pictures(folder)] {
            pictures_ = files;
            if (!files.empty()) load_sheets(static_cast<LONG>(std::min<std::size_t>(files.size(), most_sheets)));
        };
    });
    controls_.add_number("Sheets", most_sheets, [this](LONG count) { load_sheets(count); });
    controls_.add_number("JamAt", 2 * most_sheets, [this](LONG page) { jam_at_ = page; });
    controls_.add_number("DoubleFeedAt", 2 * most_sheets, [this](LONG page) { double_feed_at_ = page; });
    controls_.add_number("StallAt", 2 * most_sheets, [this](LONG page) { stall_at_ = page; });
    controls_.add_switch("Cover", "closed", "open", [this](bool open) {
        if (std::exchange(cover_open_, open) != open) announce(open ? WIA_EVENT_COVER_OPEN : WIA_EVENT_COVER_CLOSED);
    });
    controls_.add_switch("Offline", "0", "1", [this](bool offline) {
        if (std::exchange(offline_, offline) != offline)
            announce(offline ? WIA_EVENT_DEVICE_NOT_READY : WIA_EVENT_DEVICE_READY);
    });
    controls_.add_number("WarmUp", longest_wait_ms, [this](LONG milliseconds) {
        warm_up_ms_ = milliseconds;
        warmed_ms_ = 0;
    });
    controls_.add_switch("Pattern", "page", "solid", [this](bool solid) { solid_ = solid; });
    controls_.add_number("RowsPerWrite", 4096, [this](LONG rows) { rows_per_write_ = rows; });
    controls_.add_number("LineDelay", longest_wait_ms, [this](LONG milliseconds) { line_delay_ms_ = milliseconds; });
    controls_.add_trigger("Button", [this] { announce(WIA_EVENT_SCAN_IMAGE); });
}

// Whoever loads the tray clears the paper path too.
void SimulatedScanner::load_sheets(LONG count) {
    const bool had_paper = std::exchange(sheets_, count) > 0;
    sheets_fed_ = 0;
    second_side_next_ = false;
    blockage_ = 0;
    if (had_paper != (count > 0)) announce(had_paper ? WIA_EVENT_FEEDER_EMPTIED : WIA_EVENT_FEEDER_LOADED);
}

void SimulatedScanner::announce(const GUID& event) const {
    if (listener_) listener_(event);
}

LONG SimulatedScanner::sensors() {
    if (offline_) return 0;
    if (cover_open_) return FLAT_COVER_UP | PATH_COVER_UP | blockage_;
    const bool can_feed = blockage_ == 0 && (sheets_ > 0 || second_side_next_);
    return FLAT_READY | blockage_ | (can_feed ? FEED_READY | DUP_READY : 0);
}

void SimulatedScanner::check_paper_path() const {
    if (blockage_ == PAPER_JAM) throw DeviceFault(WIA_ERROR_PAPER_JAM, "a sheet is stuck in the feeder");
    if (blockage_ == MULTIPLE_FEED) throw DeviceFault(WIA_ERROR_MULTI_FEED, "two sheets were fed at once");
}

void SimulatedScanner::start_job(const ScanJob& job) {
    if (offline_) throw DeviceFault(WIA_ERROR_OFFLINE, "the scanner is offline");
    if (cover_open_) throw DeviceFault(WIA_ERROR_COVER_OPEN, "the cover is open");
    if (job.source & FEEDER) check_paper_path();
    if (!(job.source & DUPLEX)) second_side_next_ = false;
    job_ = job;
    const std::lock_guard lock(mutex_);
    cancelled_ = false;
}

std::optional<LONG> SimulatedScanner::warm_up() {
    if (warmed_ms_ == warm_up_ms_) return std::nullopt;
    const LONG step = std::min(moment_ms, warm_up_ms_ - warmed_ms_);
    wait(step);
    warmed_ms_ += step;
    return warmed_ms_ * 100 / warm_up_ms_;
}

bool SimulatedScanner::has_page() { return !(job_.source & FEEDER) || sheets_ > 0 || second_side_next_; }

PageLabel SimulatedScanner::feed() {
    const bool duplex = job_.source & DUPLEX;
    const bool second_side = second_side_next_;
    if (!second_side) {
        --sheets_;
        ++sheets_fed_;
    }
    second_side_next_ = duplex && !second_side;
    page_jams_ = count_down(jam_at_);
    if (count_down(double_feed_at_)) blockage_ = MULTIPLE_FEED;
    check_paper_path();
    return {sheets_fed_, duplex && second_side != ((job_.source & BACK_FIRST) != 0)};
}

// The user's pictures lie on the fronts, in turn, and leave the backs blank.
Drawing SimulatedScanner::document(PageLabel label) const {
    if (solid_) return solid_page();
    if (pictures_.empty()) return test_page(model_.bed, label);
    if (label.back) return {};
    const auto& file = pictures_[std::max<LONG>(label.sheet - 1, 0) % pictures_.size()];
    return picture_page(model_.bed, decode_picture(read_file(file), to_text(file)));
}

// Clients expect about ten reports of progress in a page, and at least one a second.
LONG SimulatedScanner::band_rows() const {
    if (rows_per_write_ > 0) return rows_per_write_;
    const ImageLayout layout = job_.settings.layout();
    LONG rows = std::min(static_cast<LONG>(band_bytes / layout.row_bytes()), layout.height / 10);
    if (line_delay_ms_ > 0) rows = std::min(rows, moment_ms / line_delay_ms_);
    return std::max<LONG>(rows, 1);
}

void SimulatedScanner::start_page() {
    page_jams_ = false;
    const PageLabel label = job_.source & FEEDER ? feed() : PageLabel{};
    page_stalls_ = count_down(stall_at_);
    sensor_.emplace(document(label), job_.settings, band_rows());
}

// A jam or a stall comes halfway down the page.
std::span<const BYTE> SimulatedScanner::read_band() {
    const ImageLayout layout = job_.settings.layout();
    if (sensor_->rows_read() >= layout.height / 2) {
        if (page_stalls_) wait(std::nullopt);
        if (page_jams_) blockage_ = PAPER_JAM;
        if (page_jams_) check_paper_path();
    }
    const auto band = sensor_->read_band();
    wait(static_cast<LONG>(std::min<std::size_t>(band.size() / layout.row_bytes() * line_delay_ms_, longest_wait_ms)));
    return band;
}

void SimulatedScanner::end_page() { sensor_.reset(); }

void SimulatedScanner::end_job() noexcept {
    sensor_.reset();
    if (!job_.continued) second_side_next_ = false;
}

void SimulatedScanner::cancel() {
    const std::lock_guard lock(mutex_);
    cancelled_ = true;
    woken_.notify_all();
}

void SimulatedScanner::wait(std::optional<LONG> milliseconds) {
    std::unique_lock lock(mutex_);
    const auto is_cancelled = [this] { return cancelled_; };
    if (!milliseconds) woken_.wait(lock, is_cancelled);
    if (milliseconds > 0) woken_.wait_for(lock, std::chrono::milliseconds(*milliseconds), is_cancelled);
    if (cancelled_) throw Failure(S_FALSE);
}

}  // namespace drivers
