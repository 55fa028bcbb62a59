#include "service_properties.hpp"

#include <algorithm>

#include "image_layout.hpp"

namespace wia {
namespace {

constexpr PROPID derived_properties[] = {WIA_IPA_ITEM_CATEGORY, WIA_IPA_PIXELS_PER_LINE, WIA_IPA_NUMBER_OF_LINES,
                                         WIA_IPA_BYTES_PER_LINE};

// Leaves a property of the driver's own alone.
void supply(PropertyStore& store, PROPID id, const wchar_t* name, Value value) {
    if (const Property* existing = store.find(id); existing && !existing->info.from_service) return;
    Property& property = store.declare(id);
    property.info.name = to_utf8(name);
    property.info.declared_type = value.type();
    property.info.from_service = true;
    property.set(std::move(value));
}

#define SUPPLY(id, value) supply(store, id, id##_STR, value)

Value number(std::int64_t bits) { return static_cast<std::int32_t>(bits); }

const GUID& category_of(const ItemInfo& item, const DeviceFacts& device) {
    if (item.flags & WiaItemTypeRoot) return WIA_CATEGORY_ROOT;
    if (!(item.flags & WiaItemTypeFile)) return WIA_CATEGORY_FOLDER;
    if (device.installation.type != StiDeviceTypeScanner) return WIA_CATEGORY_FINISHED_FILE;
    return item.name == "Feeder" ? WIA_CATEGORY_FEEDER : WIA_CATEGORY_FLATBED;
}

}  // namespace

void add_device_properties(PropertyStore& store, const DeviceFacts& device, const std::string& user) {
    Installation loaded = device.installation;
    loaded.capabilities = device.capabilities();
    loaded.sti_version = device.sti_version();
    for (PropertyValue& one : device_properties(loaded))
        supply(store, one.info.id, to_wide(one.info.name).c_str(), std::move(one.value));
    SUPPLY(WIA_DPS_USER_NAME, user);
}

void add_item_properties(PropertyStore& store, const ItemInfo& item, const DeviceFacts& device) {
    SUPPLY(WIA_IPA_ITEM_NAME, item.name);
    SUPPLY(WIA_IPA_FULL_ITEM_NAME, item.full_name);
    SUPPLY(WIA_IPA_ITEM_FLAGS, number(item.flags));
    const auto& profiles = device.installation.color_profiles;
    if ((item.flags & WiaItemTypeRoot) || !(item.flags & (WiaItemTypeTransfer | WiaItemTypeFile)) || profiles.empty())
        return;
    SUPPLY(WIA_IPA_ICM_PROFILE_NAME, profiles.front());
    Property& profile = store.at(WIA_IPA_ICM_PROFILE_NAME);
    profile.info.attributes |= WIA_PROP_WRITE;
    profile.set_valid(ValidList{profiles.front(), {profiles.begin(), profiles.end()}});
}

void add_derived_properties(PropertyStore& store, const ItemInfo& item, const DeviceFacts& device) {
    if (device.model() == DriverModel::wia1) return SUPPLY(WIA_IPA_ITEM_CATEGORY, category_of(item, device));
    const auto width = store.number(WIA_IPS_XEXTENT);
    const auto height = store.number(WIA_IPS_YEXTENT);
    const auto depth = store.number(WIA_IPA_DEPTH);
    if (!width || !height || !depth) return;
    SUPPLY(WIA_IPA_PIXELS_PER_LINE, number(*width));
    SUPPLY(WIA_IPA_NUMBER_OF_LINES, number(*height));
    SUPPLY(WIA_IPA_BYTES_PER_LINE, number(padded_row_bytes(*width, *depth)));
}

bool belongs_to_service(const Property& property) {
    return property.info.from_service &&
           std::count(std::begin(derived_properties), std::end(derived_properties), property.info.id) == 0;
}

}  // namespace wia
