#include "wia1_scanner.hpp"

#include "band_pages.hpp"

namespace drivers {

void Wia1Scanner::build_tree(IWiaDrvItem& root) {
    add_item(root, "Flatbed", WiaItemTypeFile | WiaItemTypeImage | WiaItemTypeDevice | WiaItemTypeTransfer);
}

// The feeder takes sheets as large as the bed, so the choice of source leaves the item's area alone.
ScanSource Wia1Scanner::source(Item) {
    return {.model = device().model(), .area = device().model().bed, .formats = formats_};
}

void Wia1Scanner::declare_properties(Item item) {
    if (item.is_root()) return declare_root(item);
    const ScanSource scan = source(item);
    scan.declare(item, {});
    scan.describe_image(item);
}

void Wia1Scanner::declare_root(Item root) {
    const ScannerModel& model = device().model();
    PropertyList properties;
    properties.access_rights(WIA_ITEM_READ);
    properties.fixed(NAMED(WIA_DPS_OPTICAL_XRES), model.optical_x_resolution);
    properties.fixed(NAMED(WIA_DPS_OPTICAL_YRES), model.optical_y_resolution);
    properties.fixed(NAMED(WIA_DPS_HORIZONTAL_BED_SIZE), model.bed.width);
    properties.fixed(NAMED(WIA_DPS_VERTICAL_BED_SIZE), model.bed.height);
    properties.fixed(NAMED(WIA_DPS_HORIZONTAL_BED_REGISTRATION), LEFT_JUSTIFIED);
    properties.fixed(NAMED(WIA_DPS_VERTICAL_BED_REGISTRATION), TOP_JUSTIFIED);
    properties.list(NAMED(WIA_DPS_PREVIEW), {WIA_FINAL_SCAN, WIA_PREVIEW_SCAN});
    add_scanner_status(properties, model);
    if (has_feeder()) {
        const LONG sides = model.handling & DUP ? DUPLEX | FRONT_FIRST | BACK_FIRST | FRONT_ONLY : 0;
        properties.flags(NAMED(WIA_DPS_DOCUMENT_HANDLING_SELECT), FLATBED, FLATBED | FEEDER | sides);
        properties.range(NAMED(WIA_DPS_PAGES), {ALL_PAGES, 1, most_pages});
        properties.fixed(NAMED(WIA_DPS_SHEET_FEEDER_REGISTRATION), LEFT_JUSTIFIED);
        properties.fixed(NAMED(WIA_DPS_HORIZONTAL_SHEET_FEED_SIZE), model.bed.width);
        properties.fixed(NAMED(WIA_DPS_VERTICAL_SHEET_FEED_SIZE), model.bed.height);
        properties.fixed(NAMED(WIA_DPS_MIN_HORIZONTAL_SHEET_FEED_SIZE), smallest_sheet.width);
        properties.fixed(NAMED(WIA_DPS_MIN_VERTICAL_SHEET_FEED_SIZE), smallest_sheet.height);
    }
    add_root_properties(properties);
    properties.declare(root);
}

void Wia1Scanner::refresh_properties(Item item, PropertySpecs wanted) {
    if (item.is_root()) refresh_scanner_status(item, wanted, device());
}

void Wia1Scanner::validate_properties(Item item, PropertySpecs written) {
    if (item.is_root()) {
        item.validate(written);
        if (has_feeder()) validate_sides(item.number(WIA_DPS_DOCUMENT_HANDLING_SELECT));
        return;
    }
    const ScanSource scan = source(item);
    scan.validate(item, written, *this);
    scan.describe_image(item);
}

// drvWriteItemProperties comes just before the transfer, under the same lock. A private item always scans the bed.
void Wia1Scanner::apply_settings(Item item) {
    const Item root = item.root();
    job_ = {source(item).settings(item)};
    job_.settings.preview = root.number(WIA_DPS_PREVIEW) == WIA_PREVIEW_SCAN;
    const LONG select = has_feeder() && !item.is_generated() ? root.number(WIA_DPS_DOCUMENT_HANDLING_SELECT) : FLATBED;
    if (select & (FEEDER | DUPLEX)) {
        job_.source = FEEDER | select;
        job_.pages = root.number(WIA_DPS_PAGES);
    }
}

HRESULT Wia1Scanner::acquire(Item item, LONG, MINIDRV_TRANSFER_CONTEXT& transfer) {
    return scan_to_bands(device(), job_, item, transfer);
}

}  // namespace drivers
