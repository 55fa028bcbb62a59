#include "usb_scanner.hpp"

#include <algorithm>
#include <thread>

#include "driver-base/failure.hpp"
#include "scanner/scanner.hpp"
#include "simulation/simulated_scanner.hpp"
#include "usbscan_port.hpp"

namespace drivers {
namespace {

// The hardware's vendor requests. A page is ordered on the bulk pipe, and an event is one byte on the interrupt pipe.
enum Request : BYTE { get_sensors = 1, stop_job, clear_jam, simulate };

constexpr std::size_t band_bytes = std::size_t{1} << 20;
constexpr int most_empty_reads = 3;

template <class Plain>
std::span<BYTE> bytes_of(Plain& plain) {
    return {reinterpret_cast<BYTE*>(&plain), sizeof plain};
}

class UsbScanner final : public ControlledScanner {
public:
    UsbScanner(IStiDeviceControl& control, HKEY device_key, Listener listener) : port_(control) {
        for (const char* key : {"Sheets", "JamAt", "DoubleFeedAt", "StallAt", "LineDelay", "Offline"})
            controls_.add_number(key, 4095, [this, key](LONG number) { pass_on(key, number); });
        controls_.add_trigger("Button", [this] { pass_on("Button", 1); });
        controls_.apply_device_data(device_key);
        // A scanner that does not answer is not worth loading.
        sensors();
        watcher_ = std::thread([this, listener = std::move(listener), events = SimulatedScanner::events()] {
            while (const auto number = port_.await_event(unloading_.get())) {
                if (*number < events.size()) listener(*events[*number].guid);
            }
        });
    }

    ~UsbScanner() override {
        SetEvent(unloading_.get());
        watcher_.join();
    }

    const Controls& controls() const override { return controls_; }
    const ScannerModel& model() const override { return model_; }
    void reset() override { port_.tell(clear_jam); }

    LONG sensors() override {
        LONG bits = 0;
        port_.ask(get_sensors, bytes_of(bits));
        return bits;
    }

    bool is_online() override {
        try {
            return sensors() != 0;
        } catch (const DeviceFault&) {
            return false;
        }
    }

    // The last job may have ended in any state, even in another process.
    void start_job(const ScanJob& job) override {
        job_ = job;
        ResetEvent(cancelled_.get());
        port_.tell(stop_job);
        port_.reset_pipes();
    }

    std::optional<LONG> warm_up() override { return std::nullopt; }

    bool has_page() override { return (checked_sensors() & FEED_READY) || !(job_.source & FEEDER); }

    void start_page() override {
        const ScanSettings& s = job_.settings;
        LONG order[] = {job_.source, s.x_resolution, s.y_resolution, s.x,        s.y,         s.width,
                        s.height,    s.depth,        s.brightness,   s.contrast, s.threshold, s.quarter_turns};
        port_.write(bytes_of(order));
        checked_sensors();
        rows_left_ = s.layout().height;
        ask_for_band();
    }

    // The next band is on its way while this one goes to the client, which keeps the carriage moving.
    std::span<const BYTE> read_band() override {
        try {
            await_band();
        } catch (const DeviceFault&) {
            // The scanner stalls its pipe when the paper jams.
            checked_sensors();
            throw;
        }
        std::swap(band_, next_band_);
        ask_for_band();
        return band_;
    }

    void end_page() override {}

    void end_job() noexcept override {
        reading_.reset();
        try {
            port_.tell(stop_job);
        } catch (const Failure&) {
            // The next job says it again.
        }
    }

    void cancel() override { SetEvent(cancelled_.get()); }

private:
    void pass_on(const char* key, LONG number) const {
        const std::string text = key + ('=' + std::to_string(number));
        port_.tell(simulate, {reinterpret_cast<const BYTE*>(text.data()), text.size()});
    }

    // Clients expect about ten reports of progress in a page.
    void ask_for_band() {
        const ImageLayout layout = job_.settings.layout();
        const LONG usual = std::min(static_cast<LONG>(band_bytes / layout.row_bytes()), layout.height / 10);
        const LONG rows = std::min(std::max<LONG>(usual, 1), rows_left_);
        next_band_.resize(rows * layout.row_bytes());
        rows_left_ -= rows;
        reading_ = rows > 0 ? port_.begin_read(next_band_) : nullptr;
    }

    void await_band() {
        int empty_reads = 0;
        for (std::span<BYTE> rest = next_band_; reading_;) {
            const DWORD count = reading_->finish(cancelled_.get());
            if (count == 0 && ++empty_reads > most_empty_reads)
                throw DeviceFault(WIA_ERROR_DEVICE_COMMUNICATION, "the scanner stopped sending the page");
            rest = rest.subspan(count);
            reading_ = rest.empty() ? nullptr : port_.begin_read(rest);
        }
    }

    LONG checked_sensors() {
        const LONG bits = sensors();
        const LONG in_the_way = job_.source & FEEDER ? bits : 0;
        if (bits == 0) throw DeviceFault(WIA_ERROR_OFFLINE, "the scanner is offline");
        if (in_the_way & PAPER_JAM) throw DeviceFault(WIA_ERROR_PAPER_JAM, "a sheet is stuck in the feeder");
        if (in_the_way & MULTIPLE_FEED) throw DeviceFault(WIA_ERROR_MULTI_FEED, "two sheets were fed at once");
        return bits;
    }

    const ScannerModel model_{.bed = letter_size,
                              .largest_sheet = {8500, 14000},
                              .handling = FEED | FLAT | DUP,
                              .optical_x_resolution = 1200,
                              .optical_y_resolution = 1200,
                              .resolutions = {75, 150, 300, 600, 1200},
                              .data_types = {WIA_DATA_COLOR, WIA_DATA_GRAYSCALE, WIA_DATA_THRESHOLD}};
    const UsbscanPort port_;
    const Handle cancelled_ = make_manual_event();
    const Handle unloading_ = make_manual_event();
    Controls controls_;
    ScanJob job_;
    LONG rows_left_ = 0;
    Bytes band_, next_band_;
    std::unique_ptr<PendingCall> reading_;
    std::thread watcher_;
};

}  // namespace

const DriverClass usb_class{
    {0x5C1A7E06, 0x3B64, 0x4D52, {0x9A, 0x0E, 0x77, 0x69, 0x61, 0x64, 0x00, 0x06}}, [] {
        return make_scanner([](IStiDeviceControl& control, HKEY key, ControlledScanner::Listener listener) {
            return std::make_unique<UsbScanner>(control, key, std::move(listener));
        });
    }};

}  // namespace drivers
