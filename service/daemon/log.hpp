// The daemon's log, on standard error. Control characters in it are shown as escapes.
#pragma once

#include <string_view>

namespace wia::log {

enum class Level { debug, info, warning, error };
enum class Verbosity {
    driver_output,  // Only what a driver prints: for a private daemon, whose client reports all else.
    normal,
    verbose,
};

void set_up(Verbosity verbosity);
void write(Level level, std::string_view text);
void driver_output(std::string_view device, std::string_view text);

}  // namespace wia::log
