// What the checker learns of a driver before it derives its cases.
#pragma once

#include <sti.h>
#include <stierr.h>

#include <wia/client.hpp>

#include "evidence.hpp"
#include "pictures/original.hpp"

namespace wia::check {

// By category, or by place and flags where the category is missing. `other` is such as a barcode reader.
enum class Role { root, flatbed, feeder, side, film, region, folder, file, automatic, other };

// An item's properties at one moment.
struct Snapshot {
    std::vector<PropertyValue> all;

    const PropertyValue* find(PROPID id) const;
    // Whether the driver, and not the service, made it.
    bool has(PROPID id) const;
    bool writable(PROPID id) const;
    std::int64_t number(PROPID id, std::int64_t fallback = 0) const;
    GUID guid(PROPID id) const;
    // Whether the property has this value, or could be given it.
    bool offers(PROPID id, const Value& value) const;
    // A list's entries, or the ends and the nominal value of a range.
    std::vector<Value> choices(PROPID id) const;
    // The valid number that is closest to `wanted`, or the present one if it cannot be changed.
    std::int32_t nearest(PROPID id, std::int64_t wanted) const;
};

struct SurveyedItem {
    ItemInfo info;
    std::string path;
    Role role = Role::other;
    Role parent_role = Role::root;
    int children = 0;
    bool examined = false;  // Of a large tree, only some items have their properties read.
    Snapshot properties;
    std::vector<WIA_FORMAT_INFO> formats;
    std::optional<Skip> why_no_scan;  // Nothing if plain scans work.
    bool image_matches = false;

    Level level() const { return role == Role::root ? Level::root : Level::child; }
    bool is_scan_source() const { return role == Role::flatbed || role == Role::feeder || role == Role::film; }
    bool has_area() const { return is_scan_source() || role == Role::region; }
    bool offers(const GUID& format, LONG medium) const;
};

struct Survey {
    DeviceInfo device;
    CheckSettings settings;
    std::optional<InfReport> inf;
    bool has_image_filter = false;  // The INF registers an image processing filter.
    std::optional<Original> original;
    DriverModel model = DriverModel::wia2;
    std::vector<SurveyedItem> items;  // The root comes first.
    // What has data to transfer. The one item of a WIA 1.0 scanner stands here for its bed and again for its feeder.
    std::vector<SurveyedItem> sources;
    Capabilities capabilities;
    std::string obstacle;  // Why nothing more can be checked, if so.

    const SurveyedItem& root() const { return items.at(0); }
    bool is_scanner() const;
    bool is_recording() const { return settings.usb_peer == UsbPeer::recording; }
    bool has(Role role) const;
    bool declares(const GUID& capability) const;
};

class Trial;

// Fills in all but the device, its settings, its INF and its original. It is a scenario too, since much can go wrong on
// the way.
void take_survey(Trial& trial, Survey& survey);

}  // namespace wia::check
