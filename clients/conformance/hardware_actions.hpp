// Working the hardware as the check settings say.
#pragma once

#include <wia/device.hpp>

namespace wia::check {

// The parent for a folder that an action may give to the shell without quotes.
std::string plain_temporary_folder();

// Fills in %n and %t.
std::string expand(std::string_view text, int number, const std::filesystem::path& folder);
HardwareAction expand(HardwareAction action, int number, const std::filesystem::path& folder);

// Takes an action that has been filled in. Throws an Error if it fails. A line for the shell is killed after the time
// limit, or when `must_end` says so.
void perform(const HardwareAction& action, const Device& device, std::optional<std::chrono::duration<double>> limit,
             const std::function<bool()>& must_end);

}  // namespace wia::check
