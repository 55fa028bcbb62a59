#include "installer.hpp"

#include <unistd.h>

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia {
namespace {

void apply_overrides(const DeviceEntry& entry, InstalledDevice& device) {
    Installation& installation = device.installation;
    installation.class_id = entry.class_id.value_or(installation.class_id);
    installation.name = entry.name.value_or(installation.name);
    installation.type = entry.type.value_or(installation.type);
    installation.port = entry.port.value_or(installation.port);
    installation.poll_milliseconds = entry.poll_milliseconds.value_or(installation.poll_milliseconds);
    installation.sti_version = entry.sti_version.value_or(installation.sti_version);
    installation.eager_items = entry.eager_items;
    installation.bottom_up_bands = entry.bottom_up_bands;
    for (const DataValue& value : entry.data) device.add_data(value);
}

}  // namespace

void InstalledDevice::add_data(const DataValue& value) {
    const auto* path = std::get_if<std::filesystem::path>(&value.data);
    installation.registry.push_back(
        {.key = "DeviceData",
         .name = value.name,
         .data = path ? RegistryValue::Data(path->native()) : std::get<RegistryValue::Data>(value.data)});
}

std::vector<InstalledDevice> install(const DeviceEntry& entry) {
    if (access(entry.driver.c_str(), R_OK) != 0)
        throw Error::from_errno("cannot read the driver " + entry.driver.native(), Error::Blame::user);
    if (!is_regular_file(entry.driver))
        throw Error::usage(cat(entry.driver.native(), " is not a file; a driver is a .so, a .dll or an .inf"));
    InstalledDevice device{.id = entry.id, .module = absolute(entry.driver).lexically_normal()};
    device.installation.driver = device.module.native();
    device.installation.name = device.installation.description = entry.id;
    apply_overrides(entry, device);
    return {device};
}

}  // namespace wia
