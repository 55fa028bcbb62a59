#include "devices.hpp"

#include "handover.hpp"
#include "linux_calls.hpp"

namespace wia::windows {

Service reach_daemon() { return Service::connect(to_wide(variable(socket_variable))); }

std::vector<ListedDevice> listed_devices(const Service& service) {
    const std::string selected = variable(device_variable);
    const bool alone = !variable(alone_variable).empty();
    std::vector<ListedDevice> devices;
    for (const DeviceInfo& info : service.devices()) {
        if (info.id == selected)
            devices.insert(devices.begin(), {info.id, service.installation(info.id)});
        else if (!alone && info.problem.empty())
            devices.push_back({info.id, service.installation(info.id)});
    }
    return devices;
}

ListedDevice device_with_id(const Service& service, std::string_view id) {
    for (ListedDevice& device : listed_devices(service)) {
        if (equal_ignoring_case(device.id(), id)) return std::move(device);
    }
    throw Error(WIA_S_NO_DEVICE_AVAILABLE, "there is no device with the id " + in_quotes(id));
}

}  // namespace wia::windows
