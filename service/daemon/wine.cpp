#include "wine.hpp"

#include <sys/wait.h>

#include <wia/text.hpp>

#include "windows_faults.hpp"
#include "wine_command.hpp"

namespace wia {
namespace {

// Wine brings its prefix up to date by itself after an upgrade.
constexpr std::chrono::minutes time_to_start{1};
constexpr std::chrono::minutes time_to_create_prefix{10};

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
    WineCommand wine = wine_command({.program = "wia-host.exe",
                                     .purpose = driver.native() + " is a Windows DLL",
                                     .overrides = preference_for(libraries)});
    return {.command = std::move(wine.command),
            .notice = wine.notice,
            .allowance = wine.notice.empty() ? time_to_start : time_to_create_prefix,
            .fault_from_status = fault_from_status,
            .false_starts = wine_false_starts,
            .libraries = libraries};
}

}  // namespace wia
