// The device list. docs/configuration.md describes the file. Every fault is an Error that names the place.
#pragma once

#include "installer.hpp"

namespace wia {

// `file` is for messages, and relative paths start at its folder.
std::vector<DeviceEntry> parse_configuration(std::string bytes, const std::filesystem::path& file);
std::vector<InstalledDevice> load_configuration(const std::filesystem::path& file);

// The entry's "check" key, or else the file <driver>.check.json beside the driver, or else the defaults.
CheckEntry check_entry_of(const InstalledDevice& device);
// What of those holds for the USB link that the device has.
CheckSettings check_settings_of(const InstalledDevice& device);

// KEY=VALUE from the command line. A number that fits becomes a REG_DWORD, and anything else a REG_SZ.
DataValue parse_data_value(std::string_view text);

// The position of the device that has `wanted` as its id, or else as its alias, name or hardware id. If that is empty:
// of "scanner", or else of the only usable device.
std::size_t choose_device(const std::vector<const InstalledDevice*>& devices, std::string_view wanted);

}  // namespace wia
