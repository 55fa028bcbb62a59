// What passes from `wia run` to the launcher and to the DLL, in the environment unless stated.
#pragma once

#include <string>

namespace wia::windows {

constexpr const char* socket_variable = "WIAD_SOCKET";
constexpr const char* device_variable = "WIAD_RUN_DEVICE";
// Each of these three counts unless it is empty.
constexpr const char* alone_variable = "WIAD_RUN_ALONE";  // No other device is listed.
constexpr const char* verbose_variable = "WIAD_RUN_VERBOSE";
constexpr const char* unseen_variable = "WIAD_RUN_UNSEEN";  // There is no display.
constexpr const char* temporary_variable = "WIAD_RUN_TEMP";

// Settings count from 0, up to the first that is empty. Each has three lines: item, property and value.
inline std::string setting_variable(std::size_t number) { return "WIAD_RUN_SET" + std::to_string(number); }

// The launcher writes a byte to this descriptor once Wine has started it.
constexpr int started_descriptor = 3;

}  // namespace wia::windows
