#include "wine_command.hpp"

#include <unistd.h>

#include <wia/error.hpp>
#include <wia/locations.hpp>
#include <wia/text.hpp>

namespace wia {
namespace {

// Wine has a wiaservc.dll of stubs. The others would ask to download something, change menus, or open a debugger.
constexpr std::string_view library_overrides = "wiaservc=n;mscoree,mshtml,winemenubuilder.exe,winedbg.exe=d";

std::string variable(const char* name, const std::string& fallback) {
    const char* value = std::getenv(name);
    return value ? value : fallback;
}

}  // namespace

WineCommand wine_command(const WineStart& start) {
    auto wine = find_on_path("wine");
    if (!wine) wine = find_on_path("wine64");
    if (!wine)
        throw Error::usage(start.purpose +
                           ", which needs Wine, and there is no wine on PATH; on Debian: apt install wine wine64");
    const std::filesystem::path folder = library_folder() / "windows";
    if (!exists(folder / start.program))
        throw Error::usage(start.purpose +
                           ", and this wiad was built without its Windows host: install MinGW-w64 "
                           "(on Debian: apt install g++-mingw-w64-x86-64-posix) and build with -DWIAD_WINDOWS=ON");

    const std::filesystem::path prefix =
        absolute(user_folder("XDG_CACHE_HOME", ".cache")) / (start.on_display ? "wine-display" : "wine");
    WineCommand started{{.arguments = {folder / "start-wine", *wine, folder / start.program}}};
    started.command.environment = {
        {"WINEPREFIX", prefix},
        {"WINEARCH", "win64"},
        {"WINEDEBUG", variable("WINEDEBUG", start.channels)},
        {"WINEDLLOVERRIDES", cat(start.overrides, variable("WINEDLLOVERRIDES", ""), ';', library_overrides)},
        // File names are then UTF-8, and the ANSI code page is Windows-1252.
        {"LC_ALL", "C.UTF-8"},
    };
    // Debian's Wine keeps its server's socket there, and a prefix must have only one server.
    if (access("/tmp", W_OK) == 0) started.command.environment["TMPDIR"] = "/tmp";
    if (!start.on_display) started.command.environment.insert({{"DISPLAY", ""}, {"WAYLAND_DISPLAY", ""}});
    if (access((prefix / "wiad-ready").c_str(), F_OK) != 0)
        started.notice = cat("setting up Wine in ", prefix.native(), "; this happens once, and takes some seconds");
    return started;
}

}  // namespace wia
