// The compatibility layer, between an application and a driver of different versions.
#pragma once

#include "view.hpp"

namespace wia::windows {

std::unique_ptr<View> show_as_wia2(const Device& wia1_device, bool is_scanner);
// `named` is as for View::current_source.
std::unique_ptr<View> show_as_wia1(const Device& wia2_device, ItemId named);

// A property that is on the root in WIA 1.0, and on a source in WIA 2.0.
struct MovedProperty {
    PROPID root_id;
    const wchar_t* root_name;
    PROPID source_id;
    const wchar_t* source_name;
    Source source = Source::none;  // For both.

    bool belongs_to(Source one) const { return source == Source::none || source == one; }
};

#define WIAD_NAMED(id) id, id##_STR
#define WIAD_MOVED(from, to) WIA_DPS_##from, WIA_DPS_##from##_STR, WIA_IPS_##to, WIA_IPS_##to##_STR
constexpr MovedProperty moved_properties[] = {
    {WIAD_MOVED(OPTICAL_XRES, OPTICAL_XRES)},
    {WIAD_MOVED(OPTICAL_YRES, OPTICAL_YRES)},
    {WIAD_MOVED(PREVIEW, PREVIEW)},
    {WIAD_MOVED(SHOW_PREVIEW_CONTROL, SHOW_PREVIEW_CONTROL)},
    {WIAD_MOVED(HORIZONTAL_BED_SIZE, MAX_HORIZONTAL_SIZE), Source::flatbed},
    {WIAD_MOVED(VERTICAL_BED_SIZE, MAX_VERTICAL_SIZE), Source::flatbed},
    {WIAD_MOVED(DOCUMENT_HANDLING_SELECT, DOCUMENT_HANDLING_SELECT), Source::feeder},
    {WIAD_MOVED(PAGES, PAGES), Source::feeder},
    {WIAD_MOVED(PAGE_SIZE, PAGE_SIZE), Source::feeder},
    {WIAD_MOVED(PAGE_WIDTH, PAGE_WIDTH), Source::feeder},
    {WIAD_MOVED(PAGE_HEIGHT, PAGE_HEIGHT), Source::feeder},
    {WIAD_MOVED(SHEET_FEEDER_REGISTRATION, SHEET_FEEDER_REGISTRATION), Source::feeder},
    {WIAD_MOVED(HORIZONTAL_SHEET_FEED_SIZE, MAX_HORIZONTAL_SIZE), Source::feeder},
    {WIAD_MOVED(VERTICAL_SHEET_FEED_SIZE, MAX_VERTICAL_SIZE), Source::feeder},
    {WIAD_MOVED(MIN_HORIZONTAL_SHEET_FEED_SIZE, MIN_HORIZONTAL_SIZE), Source::feeder},
    {WIAD_MOVED(MIN_VERTICAL_SHEET_FEED_SIZE, MIN_VERTICAL_SIZE), Source::feeder}};
#undef WIAD_MOVED

// The bits of DOCUMENT_HANDLING_SELECT that a WIA 2.0 feeder has.
constexpr std::uint32_t side_bits = DUPLEX | FRONT_FIRST | BACK_FIRST | FRONT_ONLY | BACK_ONLY;

// Of an integer of any type. 0 for anything else.
inline std::uint32_t bits_in(const Value& value) {
    const auto* number = value.get_if<std::int64_t>();
    return number ? static_cast<std::uint32_t>(*number) : 0;
}

inline Value as_long(std::uint32_t bits) { return static_cast<std::int32_t>(bits); }

// The bits that the item's DOCUMENT_HANDLING_SELECT takes. 0 if it cannot be written.
inline std::uint32_t selectable_bits(const Item& item) {
    const auto info = item.describe(WIA_DPS_DOCUMENT_HANDLING_SELECT);
    if (!info || !info->writable()) return 0;
    const auto* flags = std::get_if<ValidFlags>(&info->valid);
    return flags ? flags->mask : FLATBED | FEEDER | side_bits;
}

// What either version expects of an item with data.
inline void make_up_transfer_properties(ShownProperties& properties) {
    constexpr std::int32_t usual_buffer = 65536;
    make_up_if_absent(properties, fixed_property(WIAD_NAMED(WIA_IPA_PREFERRED_FORMAT), WiaImgFmt_BMP));
    make_up_if_absent(properties, fixed_property(WIAD_NAMED(WIA_IPA_TYMED), TYMED_FILE));
    make_up_if_absent(properties, fixed_property(WIAD_NAMED(WIA_IPA_BUFFER_SIZE), usual_buffer));
}

inline void show_name(ShownProperties& properties, const ItemInfo& item) {
    put(properties, made_up(fixed_property(WIAD_NAMED(WIA_IPA_ITEM_NAME), item.name)));
    put(properties, made_up(fixed_property(WIAD_NAMED(WIA_IPA_FULL_ITEM_NAME), item.full_name)));
    put(properties, made_up(fixed_property(WIAD_NAMED(WIA_IPA_ITEM_FLAGS), static_cast<std::int32_t>(item.flags))));
}

}  // namespace wia::windows
