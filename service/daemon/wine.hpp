#pragma once

#include "host_command.hpp"

namespace wia {

// Starts the Windows host in wiad's own Wine prefix. Throws an Error if Wine or that host is missing.
HostCommand wine_host_command(const std::filesystem::path& driver, const std::vector<std::filesystem::path>& libraries);

}  // namespace wia
