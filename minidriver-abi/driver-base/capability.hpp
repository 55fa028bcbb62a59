// Entries for drvGetCapabilities.
#pragma once

#include <wiamindr.h>

namespace drivers {

// The entry points to the GUID and the texts, which must outlive the driver. WIA_DEV_CAP_DRV lacks their const.
inline WIA_DEV_CAP_DRV capability(const GUID& id, ULONG flags, const WCHAR* name, const WCHAR* description,
                                  const WCHAR* icon) {
    return {const_cast<GUID*>(&id), flags, const_cast<LPOLESTR>(name), const_cast<LPOLESTR>(description),
            const_cast<LPOLESTR>(icon)};
}

inline WIA_DEV_CAP_DRV command(const GUID& id, const WCHAR* name, const WCHAR* description,
                               const WCHAR* icon = WIA_ICON_SYNCHRONIZE) {
    return capability(id, 0, name, description, icon);
}

// An event for clients that are running.
inline WIA_DEV_CAP_DRV notification(const GUID& id, const WCHAR* name, const WCHAR* description) {
    return capability(id, WIA_NOTIFICATION_EVENT, name, description, WIA_ICON_DEVICE_CONNECTED);
}

// An event that may also start an application.
inline WIA_DEV_CAP_DRV button(const GUID& id, const WCHAR* name) {
    return capability(id, WIA_NOTIFICATION_EVENT | WIA_ACTION_EVENT, name, L"A button was pressed",
                      WIA_ICON_SCAN_BUTTON_PRESS);
}

}  // namespace drivers
