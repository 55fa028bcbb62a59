#include "legacy.hpp"

#include "simulation/simulated_scanner.hpp"
#include "driver-base/text.hpp"
#include "driver-base/wia1_scanner.hpp"

namespace drivers {
namespace {

// A vendor's command. It gives the client that sends it a private item, which scans the top inch of the bed.
constexpr GUID calibrate_command{0x5C1A7E02, 0x3B64, 0x4D52, {0x9A, 0x0E, 0x77, 0x69, 0x61, 0x64, 0x01, 0x01}};
constexpr LONG calibration_strip_height = 1000;

class Legacy final : public Wia1Scanner {
public:
    Legacy() {
        for (const WIA_DEV_CAP_DRV& event : SimulatedScanner::events()) declare(event);
        declare(command(calibrate_command, L"Calibrate", L"Adds an item that scans the calibration strip"));
        offer_format(WiaImgFmt_TIFF, TYMED_MULTIPAGE_FILE);
    }

private:
    // Events wait in the event line until the service polls for them.
    void open_device(IStiDeviceControl&, HKEY device_key) override {
        device_ =
            std::make_unique<SimulatedScanner>(device_key, [this](const GUID& event) { event_line().raise(event); });
    }

    ScannerDevice& device() override { return *device_; }

    void add_root_properties(PropertyList& properties) override {
        properties.unconstrained(simulate_property, std::string());
    }

    void validate_properties(Item item, PropertySpecs written) override {
        Wia1Scanner::validate_properties(item, written);
        if (item.is_root()) device_->controls().apply_written(item, written);
    }

    ScanSource source(Item item) override {
        ScanSource scan = Wia1Scanner::source(item);
        if (item.is_generated()) scan.area.height = calibration_strip_height;
        return scan;
    }

    IWiaDrvItem* run_command(Item item, const GUID& id) override {
        if (id != calibrate_command) return Wia1Scanner::run_command(item, id);
        const Item root = item.root();
        const Bstr full_name = make_bstr(root.text(WIA_IPA_FULL_ITEM_NAME) + "\\Calibration");
        BYTE* strip = nullptr;
        if (wiasGetContextFromName(root.context(), 0, full_name.get(), &strip) == S_OK) return nullptr;
        check(wiasCreateChildAppItem(root.context(), WiaItemTypeFile | WiaItemTypeImage | WiaItemTypeTransfer,
                                     make_bstr("Calibration").get(), full_name.get(), &strip));
        // The service calls no drvInitItemProperties for such an item.
        declare_properties(Item(strip));
        return nullptr;
    }

    std::unique_ptr<SimulatedScanner> device_;
};

}  // namespace

const DriverClass legacy_class{{0x5C1A7E02, 0x3B64, 0x4D52, {0x9A, 0x0E, 0x77, 0x69, 0x61, 0x64, 0x00, 0x02}},
                               create_driver<Legacy>};

}  // namespace drivers
