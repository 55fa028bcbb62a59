#include "scanner.hpp"

#include "driver-base/minidriver.hpp"
#include "simulation/simulated_scanner.hpp"
#include "page_size.hpp"
#include "stream_pages.hpp"

namespace drivers {
namespace {

constexpr LONG source_flags =
    WiaItemTypeProgrammableDataSource | WiaItemTypeTransfer | WiaItemTypeFile | WiaItemTypeImage;

std::unique_ptr<ControlledScanner> open_simulation(IStiDeviceControl&, HKEY key, ControlledScanner::Listener listener) {
    return std::make_unique<SimulatedScanner>(key, std::move(listener));
}

class Scanner final : public Minidriver {
public:
    explicit Scanner(OpenHardware open = open_simulation)
        : Minidriver(STI_VERSION_3, EventModel::interrupts), open_(std::move(open)) {
        for (const WIA_DEV_CAP_DRV& event : SimulatedScanner::events()) declare(event);
    }

private:
    void open_device(IStiDeviceControl& control, HKEY device_key) override {
        device_ = open_(control, device_key, [this](const GUID& event) { event_line().raise(event); });
    }

    bool is_online() override { return device_->is_online(); }
    void reset_device() override { device_->reset(); }
    void cancel_io() override { device_->cancel(); }

    // Older applications take the first child for the flatbed.
    void build_tree(IWiaDrvItem& root) override {
        add_item(root, "Flatbed", source_flags);
        add_item(root, "Feeder", source_flags);
    }

    static bool is_feeder(Item item) { return item.text(WIA_IPA_ITEM_NAME) == "Feeder"; }

    ScanSource source(bool feeder) const {
        const ScannerModel& model = device_->model();
        return {.model = model, .area = feeder ? model.largest_sheet : model.bed, .formats = formats_, .rotates = true};
    }

    void declare_properties(Item item) override {
        if (item.is_generated()) throw Failure(E_INVALIDARG, "this scanner takes no items from clients");
        if (item.is_root()) return declare_root(item);
        const bool feeder = is_feeder(item);
        const ScanSource scan = source(feeder);
        const LONG one_pixel = 1000 / scan.model.resolutions.front() + 1;
        PropertyList properties;
        properties.fixed(NAMED(WIA_IPA_ITEM_CATEGORY), feeder ? WIA_CATEGORY_FEEDER : WIA_CATEGORY_FLATBED);
        properties.fixed(NAMED(WIA_IPS_OPTICAL_XRES), scan.model.optical_x_resolution);
        properties.fixed(NAMED(WIA_IPS_OPTICAL_YRES), scan.model.optical_y_resolution);
        properties.fixed(NAMED(WIA_IPS_MAX_HORIZONTAL_SIZE), scan.area.width);
        properties.fixed(NAMED(WIA_IPS_MAX_VERTICAL_SIZE), scan.area.height);
        properties.fixed(NAMED(WIA_IPS_MIN_HORIZONTAL_SIZE), one_pixel);
        properties.fixed(NAMED(WIA_IPS_MIN_VERTICAL_SIZE), one_pixel);
        properties.list(NAMED(WIA_IPS_PREVIEW), {WIA_FINAL_SCAN, WIA_PREVIEW_SCAN});
        properties.guid_list(NAMED(WIA_IPA_PROP_STREAM_COMPAT_ID), {scanner_class.id}, WIA_PROP_READ);
        if (feeder) {
            properties.flags(NAMED(WIA_IPS_DOCUMENT_HANDLING_SELECT), FRONT_ONLY,
                             FEEDER | FRONT_ONLY | DUPLEX | FRONT_FIRST | BACK_FIRST);
            properties.range(NAMED(WIA_IPS_PAGES), {ALL_PAGES, 1, most_pages});
            properties.fixed(NAMED(WIA_IPS_SHEET_FEEDER_REGISTRATION), LEFT_JUSTIFIED);
            add_page_size(properties, scan.area, scan.model.bed);
        }
        scan.declare(item, std::move(properties));
        if (feeder) apply_page_size(item, {}, scan.area);
        scan.describe_image(item);
    }

    void declare_root(Item root) const {
        PropertyList properties;
        properties.fixed(NAMED(WIA_IPA_ITEM_CATEGORY), WIA_CATEGORY_ROOT);
        properties.access_rights(WIA_ITEM_READ);
        properties.fixed(NAMED(WIA_DPA_FIRMWARE_VERSION), "1.0");
        add_scanner_status(properties, device_->model());
        properties.unconstrained(simulate_property, std::string());
        properties.declare(root);
    }

    void refresh_properties(Item item, PropertySpecs wanted) override {
        if (item.is_root()) refresh_scanner_status(item, wanted, *device_);
    }

    // Settings stay in the client's item. Another client may scan first, so the hardware hears nothing yet.
    void validate_properties(Item item, PropertySpecs written) override {
        if (item.is_root()) return device_->controls().apply_written(item, written);
        const bool feeder = is_feeder(item);
        const ScanSource scan = source(feeder);
        if (feeder) offer_page_sizes(item, written, scan.area);
        scan.validate(item, written, *this);
        if (feeder) {
            validate_sides(item.number(WIA_IPS_DOCUMENT_HANDLING_SELECT));
            apply_page_size(item, written, scan.area);
        }
        scan.describe_image(item);
    }

    std::span<const WIA_FORMAT_INFO> formats(Item) override { return formats_; }

    // A WIA 2.0 driver gets no drvWriteItemProperties, and reads the settings here.
    HRESULT acquire(Item item, LONG flags, MINIDRV_TRANSFER_CONTEXT& transfer) override {
        if (flags & WIA_MINIDRV_TRANSFER_UPLOAD) throw Failure(E_NOTIMPL, "a scanner takes no uploads");
        const bool feeder = is_feeder(item);
        ScanJob job{source(feeder).settings(item)};
        job.settings.preview = item.number(WIA_IPS_PREVIEW) == WIA_PREVIEW_SCAN;
        if (feeder) {
            job.source = FEEDER | item.number(WIA_IPS_DOCUMENT_HANDLING_SELECT);
            job.pages = item.number(WIA_IPS_PAGES);
        }
        return scan_to_streams(*device_, job, item, transfer);
    }

    const std::vector<WIA_FORMAT_INFO> formats_{
        {WiaImgFmt_BMP, TYMED_FILE}, {WiaImgFmt_RAW, TYMED_FILE}, {WiaImgFmt_TIFF, TYMED_MULTIPAGE_FILE}};
    const OpenHardware open_;
    std::unique_ptr<ControlledScanner> device_;
};

}  // namespace

std::unique_ptr<ComObject> make_scanner(OpenHardware open) { return std::make_unique<Scanner>(std::move(open)); }

const DriverClass scanner_class{{0x5C1A7E01, 0x3B64, 0x4D52, {0x9A, 0x0E, 0x77, 0x69, 0x61, 0x64, 0x00, 0x01}},
                                create_driver<Scanner>};

}  // namespace drivers
