#include "flatbed.hpp"

#include "driver-base/wia1_scanner.hpp"
#include "interrupt_watch.hpp"

namespace drivers {
namespace {

class Flatbed final : public Wia1Scanner {
    // The microdriver starts here and not at the first connection, since its buttons must work with no client.
    void open_device(IStiDeviceControl& control, HKEY device_key) override {
        WCHAR port[MAX_PATH] = {};
        if (FAILED(control.GetMyDevicePortName(port, MAX_PATH))) port[0] = L'\0';
        microdriver_ = std::make_unique<Microdriver>(device_key, port);
        DWORD size = sizeof inf_capabilities_;
        RegQueryValueExW(device_key, L"Capabilities", nullptr, nullptr, reinterpret_cast<BYTE*>(&inf_capabilities_),
                         &size);
        for (const Microdriver::Button& one : microdriver_->buttons()) declare(button(one.event, one.name.c_str()));
        for (const WIA_FORMAT_INFO& pair : microdriver_->extra_formats()) offer_format(pair.guidFormatID, pair.lTymed);
    }

    ScannerDevice& device() override { return *microdriver_; }

    void diagnose_device() override {
        Wia1Scanner::diagnose_device();
        microdriver_->diagnose();
    }

    STDMETHODIMP Escape(STI_RAW_CONTROL_CODE code, LPVOID in, DWORD in_size, LPVOID out, DWORD out_size,
                        LPDWORD written) override {
        if (!microdriver_->send_for_checker(static_cast<wia::FlatbedEscape>(code)))
            return Wia1Scanner::Escape(code, in, in_size, out, out_size, written);
        if (written) *written = 0;
        return S_OK;
    }

    // A microdriver has no call for this, so its INF decides which of the next two the service uses, if any.
    DWORD event_capabilities() const override { return inf_capabilities_ & polled_events; }

    void poll_device() override {
        microdriver_->is_online();
        for (const GUID& event : microdriver_->take_pressed_buttons()) event_line().raise(event);
    }

    void enable_interrupts(bool enabled) override {
        interrupts_.reset();
        if (enabled) interrupts_.emplace(*microdriver_, event_line());
    }

    static constexpr DWORD polled_events = STI_GENCAP_NOTIFICATIONS | STI_GENCAP_POLLING_NEEDED;

    DWORD inf_capabilities_ = polled_events;
    std::unique_ptr<Microdriver> microdriver_;
    std::optional<InterruptWatch> interrupts_;
};

}  // namespace

const DriverClass flatbed_class{{0xBB6CF8E2, 0x1511, 0x40BD, {0x91, 0xBA, 0x80, 0xD4, 0x3C, 0x53, 0x06, 0x4E}},
                                create_driver<Flatbed>};

}  // namespace drivers
