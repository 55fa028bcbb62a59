// A flatbed with regions, which leaves brightness and contrast to the filter of its package.
#include "driver-base/minidriver.hpp"
#include "driver-base/scan_source.hpp"
#include "scanner/stream_pages.hpp"
#include "simulation/simulated_scanner.hpp"

namespace drivers {
namespace {

class Filtered final : public Minidriver {
public:
    Filtered() : Minidriver(STI_VERSION_3, EventModel::interrupts) {}

private:
    void open_device(IStiDeviceControl&, HKEY key) override {
        device_ = std::make_unique<SimulatedScanner>(key, [](const GUID&) {});
    }

    void build_tree(IWiaDrvItem& root) override {
        add_item(root, "Flatbed",
                 WiaItemTypeProgrammableDataSource | WiaItemTypeTransfer | WiaItemTypeFile | WiaItemTypeImage |
                     WiaItemTypeFolder);
    }

    bool is_online() override { return device_->is_online(); }
    void refresh_properties(Item, PropertySpecs) override {}
    ScanSource source() const { return {.model = device_->model(), .area = device_->model().bed, .formats = formats_}; }

    void declare_properties(Item item) override {
        PropertyList properties;
        properties.fixed(NAMED(WIA_IPA_ITEM_CATEGORY), item.is_root() ? WIA_CATEGORY_ROOT : WIA_CATEGORY_FLATBED);
        if (item.is_root()) return properties.declare(item);
        const char* bug = std::getenv("FILTER_BUG");
        if (!bug || std::string_view(bug) != "filter-09")
            properties.fixed(NAMED(WIA_IPS_SEGMENTATION), WIA_USE_SEGMENTATION_FILTER);
        source().declare(item, std::move(properties));
        source().describe_image(item);
    }

    void validate_properties(Item item, PropertySpecs written) override {
        source().validate(item, written, *this);
        source().describe_image(item);
    }

    std::span<const WIA_FORMAT_INFO> formats(Item) override { return formats_; }

    HRESULT acquire(Item item, LONG, MINIDRV_TRANSFER_CONTEXT& transfer) override {
        ScanJob job{source().settings(item)};
        job.settings.brightness = job.settings.contrast = 0;
        return scan_to_streams(*device_, job, item, transfer);
    }

    const std::vector<WIA_FORMAT_INFO> formats_{{WiaImgFmt_BMP, TYMED_FILE}, {WiaImgFmt_RAW, TYMED_FILE}};
    std::unique_ptr<SimulatedScanner> device_;
};

const DriverClass filtered_class{{0x5C1A7EF0, 0x3B64, 0x4D52, {0x9A, 0x0E, 0x77, 0x69, 0x61, 0x64, 0x00, 0x01}},
                                 create_driver<Filtered>};

}  // namespace
}  // namespace drivers

STDAPI DllGetClassObject(REFCLSID class_id, REFIID id, LPVOID* object) {
    return drivers::get_class_object(drivers::filtered_class, class_id, id, object);
}

STDAPI DllCanUnloadNow() { return drivers::can_unload_now(); }
