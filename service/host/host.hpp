#pragma once

namespace wia {

// Serves the daemon until it asks for the driver to be unloaded, and returns the exit status. The platform has set up
// its channel by then.
int run_host();

}  // namespace wia
