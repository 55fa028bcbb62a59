// What stands in for the dialogs. Nothing is shown, and the current settings count.
#pragma once

#include "connection.hpp"

namespace wia::windows {

// The id of the first device of this StiDeviceType, or of any for 0. Throws WIA_S_NO_DEVICE_AVAILABLE.
std::string select_device(LONG type);

// The item that a WIA 1.0 dialog would give. The intent counts unless the user has set something on an item.
ItemHandle select_item(const ItemHandle& item, LONG intent);

// The outputs of the WIA 2.0 dialogs that acquire.
struct AcquiredFiles {
    LONG* count;
    BSTR** paths;
    IWiaItem2** item;  // May be null.
};

// Writes `name`.bmp and so on into the folder, and replaces no file.
HRESULT acquire_files(const ItemHandle& item, BSTR folder, BSTR name, const AcquiredFiles& outputs);

}  // namespace wia::windows
