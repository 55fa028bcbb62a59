// A scanner's sources in either driver model. WIA 2.0 has an item for each; WIA 1.0 has one, and chooses on the root.
#pragma once

#include <wia/service.hpp>

namespace wia {

struct AxisProperties {
    PROPID resolution, position, extent, largest, bed_size, sheet_size;
};
constexpr AxisProperties across{WIA_IPS_XRES,
                                WIA_IPS_XPOS,
                                WIA_IPS_XEXTENT,
                                WIA_IPS_MAX_HORIZONTAL_SIZE,
                                WIA_DPS_HORIZONTAL_BED_SIZE,
                                WIA_DPS_HORIZONTAL_SHEET_FEED_SIZE};
constexpr AxisProperties down{WIA_IPS_YRES,
                              WIA_IPS_YPOS,
                              WIA_IPS_YEXTENT,
                              WIA_IPS_MAX_VERTICAL_SIZE,
                              WIA_DPS_VERTICAL_BED_SIZE,
                              WIA_DPS_VERTICAL_SHEET_FEED_SIZE};

// In thousandths of an inch.
struct PageSize {
    LONG size;
    std::int64_t width, height;
};
constexpr PageSize page_sizes[] = {{WIA_PAGE_A4, 8267, 11692},        {WIA_PAGE_LETTER, 8500, 11000},
                                   {WIA_PAGE_USLEGAL, 8500, 14000},   {WIA_PAGE_USSTATEMENT, 5500, 8500},
                                   {WIA_PAGE_USLEDGER, 11000, 17000}, {WIA_PAGE_ISO_A3, 11692, 16535},
                                   {WIA_PAGE_ISO_A5, 5826, 8267},     {WIA_PAGE_ISO_A6, 4133, 5826},
                                   {WIA_PAGE_ISO_B5, 6929, 9842},     {WIA_PAGE_JIS_B5, 7165, 10118}};

// Each selection takes the valid values that are nearest.
struct Source {
    enum class Kind { flatbed, film, feeder, duplex, other };

    Kind kind;
    Item item;
    // Has the feeder's and the preview's properties, whose ids are the same in both models: the item, or else the root.
    Item controls;

    bool is_feeder() const { return kind == Kind::feeder || kind == Kind::duplex; }
    bool can_duplex() const;
    // Of the bed or the largest sheet, in inches.
    double length(const AxisProperties& axis) const;

    // Makes it the source of the next transfer.
    void select() const;
    // In both directions. The area stays where it is on the paper.
    void select_resolution(std::int32_t dpi) const;
    void select_pixels(const AxisProperties& axis, std::int32_t position, std::int32_t extent) const;
    void select_inches(const AxisProperties& axis, double start, double length) const;
};

// Whether its package has one, which only Windows applications get. False if the daemon is too old to say.
bool has_image_filter(const Service& service, const Device& device);

// The first of each kind, other than `other`.
std::vector<Source> sources_of(const Device& device);
// The item as it is now selected.
Source source_at(const Device& device, const Item& item);

}  // namespace wia
