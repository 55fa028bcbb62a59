// A scanner with a bed and a duplex feeder, and the mishaps of a real one.
#pragma once

#include <condition_variable>
#include <mutex>

#include "controlled_scanner.hpp"
#include "sensor.hpp"
#include "test_page.hpp"

namespace drivers {

// It takes one call at a time, cancel() aside.
class SimulatedScanner final : public ControlledScanner {
public:
    SimulatedScanner(HKEY device_key, Listener listener);
    SimulatedScanner(const SimulatedScanner&) = delete;
    SimulatedScanner& operator=(const SimulatedScanner&) = delete;

    // The events that the listener may hear, for drvGetCapabilities.
    static std::vector<WIA_DEV_CAP_DRV> events();
    const Controls& controls() const override { return controls_; }

    const ScannerModel& model() const override { return model_; }
    bool is_online() override { return !offline_; }
    LONG sensors() override;
    void reset() override { blockage_ = 0; }
    void start_job(const ScanJob& job) override;
    std::optional<LONG> warm_up() override;
    bool has_page() override;
    void start_page() override;
    std::span<const BYTE> read_band() override;
    void end_page() override;
    void end_job() noexcept override;
    void cancel() override;

private:
    void add_controls();
    void load_sheets(LONG count);
    void announce(const GUID& event) const;
    PageLabel feed();
    Drawing document(PageLabel label) const;
    LONG band_rows() const;
    void check_paper_path() const;
    // Without a time, waits for cancel().
    void wait(std::optional<LONG> milliseconds);

    ScannerModel model_;
    Controls controls_;
    Listener listener_;  // Empty during start-up.

    bool offline_ = false;
    bool cover_open_ = false;
    LONG sheets_ = 3;
    LONG sheets_fed_ = 0;
    bool second_side_next_ = false;
    LONG blockage_ = 0;  // PAPER_JAM or MULTIPLE_FEED, until it is cleared.
    // These three count pages down, and 0 is never.
    LONG jam_at_ = 0, double_feed_at_ = 0, stall_at_ = 0;
    LONG warm_up_ms_ = 0, warmed_ms_ = 0;

    bool solid_ = false;
    std::vector<std::filesystem::path> pictures_;
    LONG rows_per_write_ = 0;
    LONG line_delay_ms_ = 0;

    ScanJob job_;
    std::optional<Sensor> sensor_;
    bool page_jams_ = false, page_stalls_ = false;

    std::mutex mutex_;
    std::condition_variable woken_;
    bool cancelled_ = false;
};

}  // namespace drivers
