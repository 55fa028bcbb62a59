// A loaded microdriver, behind the interface that the WIA 1.0 scanner code drives.
#pragma once

#include <atomic>
#include <memory>
#include <utility>

#include "driver-base/scanner_device.hpp"
#include "entry_points.hpp"
#include "flatbed_escapes.hpp"

namespace drivers {

class Microdriver final : public ScannerDevice {
public:
    struct Button {
        GUID event;
        std::wstring name;
    };

    // Loads and initialises the microdriver that DeviceData\MicroDriver names.
    Microdriver(HKEY device_key, const std::wstring& port);
    Microdriver(const Microdriver&) = delete;
    Microdriver& operator=(const Microdriver&) = delete;
    ~Microdriver() override;

    const std::vector<Button>& buttons() const { return buttons_; }
    // Those beside BMP and MEMORYBMP.
    const std::vector<WIA_FORMAT_INFO>& extra_formats() const { return extra_formats_; }
    // A polled button shows in the answer to any question about the status, so it is kept until it is taken here.
    std::vector<GUID> take_pressed_buttons() { return std::exchange(pressed_, {}); }
    HRESULT wait_for_interrupt(VAL& value) { return entry_points_.wait_for_interrupt(value); }
    void diagnose();
    // False for a code that is not one of these. The answers matter to the monitor alone.
    bool send_for_checker(wia::FlatbedEscape escape);

    const ScannerModel& model() const override { return model_; }
    bool is_online() override;
    LONG sensors() override;
    void reset() override;
    void start_job(const ScanJob& job) override;
    std::optional<LONG> warm_up() override { return std::nullopt; }
    bool has_page() override;
    void start_page() override;
    std::span<const BYTE> read_band() override;
    void end_page() override;
    void end_job() noexcept override;
    void cancel() override { cancelled_ = true; }

private:
    struct ClosePort {
        void operator()(HANDLE port) const { CloseHandle(port); }
    };

    void initialize(HKEY device_key, const std::wstring& port);
    void describe(HKEY device_key);
    // These two return false for E_NOTIMPL, and throw Failure for other errors.
    bool send(LONG command, VAL& value);
    bool send(LONG command, LONG number = 0);
    HRESULT try_send(LONG command) noexcept;
    // A status as MCRO_STATUS_OK or an MCRO_ERROR value.
    LONG ask_feeder(LONG command);
    void set_window(const ScanSettings& settings);
    // The bytes of each row that Scan delivers.
    std::size_t stride() const;
    std::size_t receive(std::span<BYTE> buffer);
    void receive_all(std::span<BYTE> buffer);
    HRESULT finish_page() noexcept;

    EntryPoints entry_points_;
    SCANINFO& info_ = entry_points_.info();
    std::unique_ptr<void, ClosePort> port_;

    ScannerModel model_;
    std::vector<Button> buttons_;
    std::vector<WIA_FORMAT_INFO> extra_formats_;
    std::vector<GUID> pressed_;

    ScanJob job_;
    ImageLayout delivered_;  // The job's, unless the microdriver has adjusted the window.
    std::atomic<bool> cancelled_ = false;
    bool scanning_ = false;  // SCAN_FIRST has been sent, and SCAN_FINISHED has not.
    bool sheet_loaded_ = false;
    LONG rows_done_ = 0;
    Bytes received_, band_;
};

}  // namespace drivers
