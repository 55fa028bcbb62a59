// The DeviceData key, where an INF leaves values for its driver.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <wiadef.h>

namespace drivers {

// A string or a number, as text. The strings of a REG_MULTI_SZ are joined by commas.
std::optional<std::string> read_device_data(HKEY device_key, std::string_view name);

}  // namespace drivers
