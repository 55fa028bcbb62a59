#include "scan_notes.hpp"

#include <wia/text.hpp>

#include "number_setting.hpp"
#include "sources.hpp"
#include "terminal.hpp"

namespace wia::cli {
namespace {

bool lies_within(const Item& item, const Item& outer) {
    return (item.info().full_name + '\\').starts_with(outer.info().full_name + '\\');
}

void note_other_sources(Invocation& invocation, const CommandLine& line, const Item& item) {
    const Device& device = invocation.device();
    for (const std::string& text : line.settings) {
        const std::optional<std::string> named = parse_setting(text).item;
        if (!named) continue;
        if (const Item other = device.item(*named); !lies_within(item, other) && !lies_within(other, item))
            tell(cat("note: --set ", text, " does nothing for this scan, which is from ", item.info().name,
                     "; to scan from there, use wia scan ", shell_word(*named)));
    }
    if (device.model() == DriverModel::wia2) return;
    const Item root = device.root();
    for (const PROPID id : {WIA_DPS_PAGES, WIA_DPS_PAGE_SIZE}) {
        if (invocation.has_written(root, id) && !source_at(device, item).is_feeder())
            tell(cat("note: ", property_symbol(id, Level::root),
                     " is for the feeder, but the flatbed is selected; add --source feeder"));
    }
}

void note_stretch(const Invocation& invocation, const Item& item) {
    if (invocation.has_written(item, WIA_IPS_XRES) == invocation.has_written(item, WIA_IPS_YRES)) return;
    const std::int32_t x = value_or(item, WIA_IPS_XRES, 0), y = value_or(item, WIA_IPS_YRES, x);
    if (x != y && x > 0)
        tell(cat("note: xres is ", x, " but yres is ", y, ", so the page will look stretched; --resolution sets both"));
}

}  // namespace

void note_odd_settings(Invocation& invocation, const CommandLine& line, const Item& item) {
    note_other_sources(invocation, line, item);
    note_stretch(invocation, item);
}

void note_sheets_left(Invocation& invocation, const Item& item, int pages) {
    const Device& device = invocation.device();
    try {
        const Item root = device.root();
        const Item& controls = device.model() == DriverModel::wia2 ? item : root;
        if (!controls.describe(WIA_DPS_PAGES) || invocation.has_written(controls, WIA_DPS_PAGES) ||
            invocation.replays())
            return;
        if (!source_at(device, item).is_feeder() || value_or(controls, WIA_DPS_PAGES, ALL_PAGES) == ALL_PAGES) return;
        const auto status = NumberSetting::read(root, WIA_DPS_DOCUMENT_HANDLING_STATUS);
        if (status && !(status->value() & FEED_READY)) return;
        tell(cat("note: the driver takes ", pages, pages == 1 ? " page" : " pages", " by default, and the feeder ",
                 status ? "still has" : "may have more", " paper; --source feeder or --set ",
                 controls.level() == Level::root ? "Root:" : "", "pages=0 scans until it is empty"));
    } catch (const Error& error) {
        // The pages are whole, whatever the driver does now.
        tell(cat("note: the feeder's state cannot be read: ", error.what()));
    }
}

}  // namespace wia::cli
