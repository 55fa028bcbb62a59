// The devices that an application can see. Nothing here loads a driver.
#pragma once

#include <wia/client.hpp>

namespace wia::windows {

struct ListedDevice {
    std::string name;  // The daemon's id.
    Installation installation;

    std::string id() const { return wia_device_id(installation); }
};

Service reach_daemon();
// The selected one comes first.
std::vector<ListedDevice> listed_devices(const Service& service);
// By its WIA_DIP_DEV_ID. Throws WIA_S_NO_DEVICE_AVAILABLE if there is none.
ListedDevice device_with_id(const Service& service, std::string_view id);

}  // namespace wia::windows
