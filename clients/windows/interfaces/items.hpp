// The interfaces of an item. Those that take an owner are further interfaces of that object.
#pragma once

#include "com_object.hpp"
#include "connection.hpp"

namespace wia::windows {

ComPtr<IWiaItem> make_item1(const ItemHandle& item);
ComPtr<IWiaItem2> make_item2(const ItemHandle& item);
// Throws E_INVALIDARG unless one of those made it.
ItemHandle handle_behind(IUnknown* item);

ComPtr<IWiaPropertyStorage> make_property_storage(const ItemHandle& item, IUnknown& owner);
// For a device that is only listed.
ComPtr<IWiaPropertyStorage> make_property_storage(std::vector<PropertyValue> fixed);

ComPtr<IWiaDataTransfer> make_data_transfer(const ItemHandle& item, IUnknown& owner);
ComPtr<IWiaTransfer> make_transfer(const ItemHandle& item, IUnknown& owner);
ComPtr<IWiaPreview> make_preview();

}  // namespace wia::windows
