#include "flatbed.hpp"

#include "common/wia1_scanner.hpp"
#include "interrupt_watch.hpp"

namespace sample {
namespace {

class Flatbed final : public Wia1Scanner {
    // The microdriver starts here and not at the first connection, since its buttons must work with no client.
    void open_device(IStiDeviceControl& control, HKEY device_key) override {
        WCHAR port[MAX_PATH] = {};
        if (FAILED(control.GetMyDevicePortName(port, MAX_PATH))) port[0] = L'\0';
        microdriver_ = std::make_unique<Microdriver>(device_key, port);
        for (const Microdriver::Button& one : microdriver_->buttons()) declare(button(one.event, one.name.c_str()));
        for (const WIA_FORMAT_INFO& pair : microdriver_->extra_formats()) offer_format(pair.guidFormatID, pair.lTymed);
    }

    ScannerDevice& device() override { return *microdriver_; }

    void diagnose_device() override {
        Wia1Scanner::diagnose_device();
        microdriver_->diagnose();
    }

    // The capabilities in the microdriver's INF decide which of these two the service uses.
    void poll_device() override {
        microdriver_->is_online();
        for (const GUID& event : microdriver_->take_pressed_buttons()) event_line().raise(event);
    }

    void enable_interrupts(bool enabled) override {
        interrupts_.reset();
        if (enabled) interrupts_.emplace(*microdriver_, event_line());
    }

    std::unique_ptr<Microdriver> microdriver_;
    std::optional<InterruptWatch> interrupts_;
};

}  // namespace

const DriverClass flatbed_class{{0xBB6CF8E2, 0x1511, 0x40BD, {0x91, 0xBA, 0x80, 0xD4, 0x3C, 0x53, 0x06, 0x4E}},
                                create_driver<Flatbed>};

}  // namespace sample
