#include <wia/locations.hpp>

#include <pwd.h>
#include <unistd.h>

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia {
namespace {

std::string environment(const char* name) {
    const char* value = std::getenv(name);
    return value ? value : "";
}

// A folder passes the test for execution too, and a project that fetches wiad may have one of that name.
bool is_program(const std::filesystem::path& file) {
    std::error_code unreadable;
    return is_regular_file(file, unreadable) && access(file.c_str(), X_OK) == 0;
}

}  // namespace

std::optional<std::filesystem::path> find_on_path(const char* program) {
    for (const std::filesystem::path folder : split(environment("PATH"), ':')) {
        if (!folder.empty() && is_program(folder / program)) return folder / program;
    }
    return std::nullopt;
}

std::filesystem::path program_folder() {
    const std::filesystem::path beside = std::filesystem::read_symlink("/proc/self/exe").parent_path() / "wiad";
    const auto daemon = is_program(beside) ? std::optional(beside) : find_on_path("wiad");
    if (!daemon) throw Error::usage("cannot find wiad beside this program or on PATH");
    return canonical(*daemon).parent_path();
}

std::filesystem::path library_folder() { return program_folder().parent_path() / "lib" / "wiad"; }

std::filesystem::path socket_from_environment() { return environment("WIAD_SOCKET"); }

std::filesystem::path default_socket() {
    const std::string runtime = environment("XDG_RUNTIME_DIR");
    return std::filesystem::path(runtime.empty() ? cat("/tmp/wiad-", getuid()) : runtime) / "wiad.sock";
}

std::filesystem::path user_folder(const char* variable, const char* fallback) {
    std::filesystem::path folder = environment(variable);
    if (folder.empty()) {
        std::filesystem::path home = environment("HOME");
        if (const passwd* user = home.empty() ? getpwuid(getuid()) : nullptr) home = user->pw_dir;
        folder = home / fallback;
    }
    return folder / "wiad";
}

}  // namespace wia
