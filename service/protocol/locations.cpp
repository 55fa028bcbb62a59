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

}  // namespace

std::filesystem::path program_folder() {
    auto folders = split(environment("PATH"), ':');
    folders.insert(folders.begin(), std::filesystem::read_symlink("/proc/self/exe").parent_path());
    for (const std::filesystem::path folder : folders) {
        if (!folder.empty() && access((folder / "wiad").c_str(), X_OK) == 0)
            return canonical(folder / "wiad").parent_path();
    }
    throw Error::usage("cannot find wiad beside this program or on PATH");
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
