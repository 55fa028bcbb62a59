#include "wine.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <wia/error.hpp>
#include <wia/locations.hpp>
#include <wia/text.hpp>

#include "windows_faults.hpp"

namespace wia {
namespace {

// Wine has a wiaservc.dll of stubs. The others would ask to download something, change menus, or open a debugger.
constexpr std::string_view library_overrides = "wiaservc=n;mscoree,mshtml,winemenubuilder.exe,winedbg.exe=d";
// Wine brings its prefix up to date by itself after an upgrade.
constexpr std::chrono::minutes time_to_start{1};
constexpr std::chrono::minutes time_to_create_prefix{10};
// Without its preloader, as on Debian, Wine exits when Linux happens to put the heap where Windows' shared user data
// belongs: "failed to map the shared user data". Containers may not turn address randomisation off.
constexpr int false_starts = 2;

std::string variable(const char* name, const char* fallback) {
    const char* value = std::getenv(name);
    return value ? value : fallback;
}

// Wine would put a DLL of its own in the place of any that has the same name.
std::string preference_for(const std::vector<std::filesystem::path>& libraries) {
    constexpr std::size_t longest = 30'000;
    std::string overrides;
    for (const std::filesystem::path& library : libraries) {
        const std::string name = library.filename();
        if (name.find_first_of(" \t,;=") == std::string::npos && overrides.size() < longest)
            overrides += name + "=n,b;";
    }
    return overrides;
}

std::optional<std::string_view> fault_from_status(int status) {
    const int position = WIFEXITED(status) ? WEXITSTATUS(status) - first_fault_status : -1;
    if (position < 0 || position >= std::ssize(windows_faults)) return std::nullopt;
    return windows_faults[position].name;
}

}  // namespace

HostCommand wine_host_command(const std::filesystem::path& driver,
                              const std::vector<std::filesystem::path>& libraries) {
    auto wine = find_on_path("wine");
    if (!wine) wine = find_on_path("wine64");
    if (!wine)
        throw Error::usage(cat(
            driver.native(),
            " is a Windows DLL, which needs Wine, and there is no wine on PATH; on Debian: apt install wine wine64"));
    const std::filesystem::path folder = library_folder() / "windows";
    if (!exists(folder / "wia-host.exe"))
        throw Error::usage(cat(driver.native(),
                               " is a Windows DLL, and this wiad was built without its Windows host: install MinGW-w64 "
                               "(on Debian: apt install g++-mingw-w64-x86-64-posix) and build with -DWIAD_WINDOWS=ON"));

    const std::filesystem::path prefix = absolute(user_folder("XDG_CACHE_HOME", ".cache")) / "wine";
    HostCommand host{.allowance = time_to_start, .fault_from_status = fault_from_status, .false_starts = false_starts};
    host.libraries = libraries;
    host.command.arguments = {folder / "start-host", *wine};
    host.command.environment = {
        {"WINEPREFIX", prefix},
        {"WINEARCH", "win64"},
        {"WINEDEBUG", variable("WINEDEBUG", "-all")},
        {"WINEDLLOVERRIDES", cat(preference_for(libraries), variable("WINEDLLOVERRIDES", ""), ';', library_overrides)},
        // File names are then UTF-8, and the ANSI code page is Windows-1252.
        {"LC_ALL", "C.UTF-8"},
    };
    if (access((prefix / "wiad-ready").c_str(), F_OK) != 0) {
        host.notice = cat("setting up Wine in ", prefix.native(), "; this happens once, and takes some seconds");
        host.allowance = time_to_create_prefix;
    }
    return host;
}

}  // namespace wia
