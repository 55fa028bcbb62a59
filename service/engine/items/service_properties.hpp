// The properties that the service itself puts on items.
#pragma once

#include <wia/records.hpp>

#include "property_store.hpp"

namespace wia {

class LoadedDevice;

// The WIA_DIP properties of a root, and the name of its user.
void add_device_properties(PropertyStore& store, const LoadedDevice& device, const std::string& user);
// Names and flags, and the colour profile of an item that transfers data. They precede the driver's.
void add_item_properties(PropertyStore& store, const ItemInfo& item, const LoadedDevice& device);
// What a driver may leave out: the category in WIA 1.0, and the line sizes in WIA 2.0. Call it again after a write.
void add_derived_properties(PropertyStore& store, const ItemInfo& item, const LoadedDevice& device);
// Whether a driver that writes this property takes what is the service's.
bool belongs_to_service(const Property& property);

}  // namespace wia
