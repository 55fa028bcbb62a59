#include "page_size.hpp"

#include <algorithm>

#include "driver-base/failure.hpp"

namespace drivers {
namespace {

struct PageSize {
    LONG id;
    Size portrait;
};
constexpr PageSize page_sizes[] = {{WIA_PAGE_LETTER, letter_size},
                                   {WIA_PAGE_A4, a4_size},
                                   {WIA_PAGE_USLEGAL, {8500, 14000}},
                                   {WIA_PAGE_ISO_A5, {5826, 8267}},
                                   {WIA_PAGE_USSTATEMENT, {5500, 8500}}};

struct Axis {
    PROPID resolution, position, extent;
    LONG Size::*length;
};
constexpr Axis axes[] = {{WIA_IPS_XRES, WIA_IPS_XPOS, WIA_IPS_XEXTENT, &Size::width},
                         {WIA_IPS_YRES, WIA_IPS_YPOS, WIA_IPS_YEXTENT, &Size::height}};

Size turned(Size size, LONG orientation) {
    return orientation == LANDSCAPE || orientation == ROT270 ? Size{size.height, size.width} : size;
}

std::vector<LONG> sizes_that_fit(Size largest, LONG orientation) {
    std::vector<LONG> ids;
    for (const PageSize& page : page_sizes) {
        const Size size = turned(page.portrait, orientation);
        if (size.width <= largest.width && size.height <= largest.height) ids.push_back(page.id);
    }
    ids.push_back(WIA_PAGE_CUSTOM);
    return ids;
}

// Selects `length` on one axis. False if the client has written a position or an extent that rules it out.
bool select_length(Item feeder, PropertySpecs written, const Axis& axis, LONG length, LONG largest) {
    const LONG resolution = feeder.number(axis.resolution);
    const LONG extent = to_pixels(length, resolution);
    const LONG limit = to_pixels(largest, resolution);
    const LONG position = std::min(feeder.number(axis.position), limit - extent);
    if (contains(written, axis.extent) && feeder.number(axis.extent) != extent) return false;
    if (contains(written, axis.position) && feeder.number(axis.position) != position) return false;
    feeder.write(axis.position, position);
    feeder.write(axis.extent, extent);
    feeder.set_valid_range(axis.extent, {1, limit - position, limit - position});
    return true;
}

}  // namespace

void add_page_size(PropertyList& properties, Size largest_sheet, Size paper) {
    const auto* page = std::find_if(std::begin(page_sizes), std::end(page_sizes), [&](const PageSize& one) {
        return one.portrait.width == paper.width && one.portrait.height == paper.height;
    });
    properties.list(NAMED(WIA_IPS_PAGE_SIZE), sizes_that_fit(largest_sheet, PORTRAIT),
                    page == std::end(page_sizes) ? WIA_PAGE_CUSTOM : page->id);
    properties.list(NAMED(WIA_IPS_ORIENTATION), {PORTRAIT, LANDSCAPE, ROT180, ROT270});
    properties.fixed(NAMED(WIA_IPS_PAGE_WIDTH), paper.width);
    properties.fixed(NAMED(WIA_IPS_PAGE_HEIGHT), paper.height);
}

void offer_page_sizes(Item feeder, PropertySpecs written, Size largest_sheet) {
    if (!contains(written, WIA_IPS_ORIENTATION)) return;
    const std::vector<LONG> ids = sizes_that_fit(largest_sheet, feeder.number(WIA_IPS_ORIENTATION));
    feeder.set_valid_list(WIA_IPS_PAGE_SIZE, ids);
    const bool fits = std::count(ids.begin(), ids.end(), feeder.number(WIA_IPS_PAGE_SIZE)) > 0;
    if (!fits && !contains(written, WIA_IPS_PAGE_SIZE)) feeder.write(WIA_IPS_PAGE_SIZE, WIA_PAGE_CUSTOM);
}

// WIA_IPS_PAGE_WIDTH and WIA_IPS_PAGE_HEIGHT describe the page upright, whichever way it lies in the feeder.
void apply_page_size(Item feeder, PropertySpecs written, Size largest_sheet) {
    const LONG orientation = feeder.number(WIA_IPS_ORIENTATION);
    const LONG id = feeder.number(WIA_IPS_PAGE_SIZE);
    const auto* page =
        std::find_if(std::begin(page_sizes), std::end(page_sizes), [id](const PageSize& one) { return one.id == id; });
    bool matches = page != std::end(page_sizes);
    Size size;
    if (matches) {
        size = turned(page->portrait, orientation);
        for (const Axis& axis : axes)
            matches &= select_length(feeder, written, axis, size.*axis.length, largest_sheet.*axis.length);
        if (!matches && contains(written, WIA_IPS_PAGE_SIZE))
            throw Failure(E_INVALIDARG, "the area that was written does not match the page size");
    }
    if (!matches) {
        feeder.write(WIA_IPS_PAGE_SIZE, WIA_PAGE_CUSTOM);
        for (const Axis& axis : axes)
            size.*axis.length = feeder.number(axis.extent) * 1000 / feeder.number(axis.resolution);
    }
    const Size upright = turned(size, orientation);
    feeder.write(WIA_IPS_PAGE_WIDTH, upright.width);
    feeder.write(WIA_IPS_PAGE_HEIGHT, upright.height);
}

}  // namespace drivers
