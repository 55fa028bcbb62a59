// Shows a driver its package's files where Windows would have them, though the Wine prefix is shared and has none of
// them. It also notes the files that the driver looks for in vain.
#pragma once

#include <wia/installation.hpp>

namespace wia {

// Throws an Error if the package has files on C:, and this Wine does not allow it.
void show_package_files(const Installation& installation);
// The package's DLL of that file name.
std::optional<std::string> package_library(std::string_view name);

}  // namespace wia
