// The properties that the service itself puts on items.
#pragma once

#include "device_facts.hpp"
#include "property_store.hpp"

namespace wia {

// The WIA_DIP properties of a root, and the name of its user.
void add_device_properties(PropertyStore& store, const DeviceFacts& device, const std::string& user);
// Names and flags, and the colour profile of an item that transfers data. They precede the driver's.
void add_item_properties(PropertyStore& store, const ItemInfo& item, const DeviceFacts& device);
// What a driver may leave out: the category in WIA 1.0, and the line sizes in WIA 2.0. Call it again after a write.
void add_derived_properties(PropertyStore& store, const ItemInfo& item, const DeviceFacts& device);
// Whether a driver that writes this property takes what is the service's.
bool belongs_to_service(const Property& property);

}  // namespace wia
