// How wiad's own Windows programs are started.
#pragma once

#include <wia/process.hpp>

namespace wia {

// Without its preloader, as on Debian, Wine exits when Linux happens to put the heap where Windows' shared user data
// belongs: "failed to map the shared user data". Containers may not turn address randomisation off.
constexpr int wine_false_starts = 2;

struct WineStart {
    std::string program;            // In the folder of the Windows host.
    std::string purpose;            // Begins an error, such as "x.dll is a Windows DLL".
    std::string overrides;          // For WINEDLLOVERRIDES, each with its semicolon.
    std::string channels = "-all";  // Unless WINEDEBUG is set.
    bool on_display = false;        // Windows can be seen, which takes a prefix of its own.
};

struct WineCommand {
    Command command;
    std::string notice;  // For the user, if the prefix has yet to be made.
};

// Throws an Error if Wine or the program is missing.
WineCommand wine_command(const WineStart& start);

}  // namespace wia
