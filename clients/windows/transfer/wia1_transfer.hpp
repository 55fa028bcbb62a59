// The two transfers of WIA 1.0, from a driver of either version.
#pragma once

#include "connection.hpp"

namespace wia::windows {

// The callback may be null.
HRESULT transfer_to_file(const ItemHandle& item, const std::wstring& name, IWiaDataCallback* callback);
HRESULT transfer_bands(const ItemHandle& item, const WIA_DATA_TRANSFER_INFO& buffer, IWiaDataCallback& callback);

}  // namespace wia::windows
