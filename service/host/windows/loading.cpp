// Why a DLL does not load. Windows refuses a DLL with a missing import; Wine loads it, and fails at the first call.
#include <cstdio>
#include <set>

#include "../platform.hpp"
#include "crash_report.hpp"
#include "package_files.hpp"
#include "pe_file.hpp"
#include "sockets.hpp"

namespace wia::platform {
namespace {

constexpr std::size_t most_names = 8;

class ImportCheck {
public:
    void check(const std::string& path) {
        if (!seen_.insert(lowercase(path)).second) return;
        std::vector<std::string> missing;
        for (const PeFile::Import& import : PeFile(path).imports()) {
            const HMODULE library = load(import.library, path);
            for (const auto& function : import.functions) {
                const auto* name = std::get_if<std::string>(&function);
                if (!library ||
                    GetProcAddress(library, name ? name->c_str() : MAKEINTRESOURCEA(std::get<std::uint16_t>(function))))
                    continue;
                missing.push_back(
                    cat(name ? *name : cat("ordinal ", std::get<std::uint16_t>(function)), " from ", import.library));
            }
        }
        if (missing.empty()) return;
        const std::string more = missing.size() > most_names ? cat(" and ", missing.size() - most_names, " more") : "";
        missing.resize(std::min(missing.size(), most_names));
        throw Error(HRESULT_FROM_WIN32(ERROR_PROC_NOT_FOUND),
                    cat("cannot load ", path, ": it imports what is not there: ", join(missing, ", "), more));
    }

private:
    // Null for a DLL whose own check is still under way, as when two import each other.
    HMODULE load(const std::string& library, const std::string& importer) {
        const std::string beside = package_library(library).value_or("");
        const bool loaded = GetModuleHandleW(to_wide(library).c_str()) != nullptr;
        const bool is_beside = !beside.empty();
        if (!loaded && is_beside) {
            if (seen_.contains(lowercase(beside))) return nullptr;
            check(beside);
        }
        const HMODULE module = LoadLibraryW(to_wide(is_beside && !loaded ? beside : library).c_str());
        if (loaded && is_beside && seen_.insert(lowercase(beside)).second && library != "wiaservc.dll")
            std::fprintf(stderr, "wia-host: the package's %s is not used, since the host has loaded Wine's\n",
                         library.c_str());
        if (module) return module;
        if (is_beside) throw load_failure(beside);
        throw Error(HRESULT_FROM_WIN32(ERROR_MOD_NOT_FOUND), cat("cannot load ", importer, ": it imports ", library,
                                                                 ", which is neither beside it nor part of Wine"));
    }

    std::set<std::string> seen_;
};

}  // namespace

std::optional<Error> prepare_load(const Installation& installation) {
    try {
        show_package_files(installation);
        ImportCheck check;
        check.check(installation.driver);
        for (const RegistryValue& value : installation.registry) {
            const auto* path = std::get_if<std::string>(&value.data);
            if (installation.class_id == microdriver_host_class && value.name == microdriver_value && path)
                check.check(*path);
        }
        remember_socket_peers();
        return std::nullopt;
    } catch (const Error& error) {
        return error;
    }
}

Error load_failure(const std::string& path) {
    const DWORD code = GetLastError();
    if (code != ERROR_DLL_INIT_FAILED) end_if_dll_main_crashed();
    const std::string reason =
        code == ERROR_DLL_INIT_FAILED ? "its DllMain refused" : cat("LoadLibrary failed with Windows error ", code);
    return {HRESULT_FROM_WIN32(code), cat("cannot load ", path, ": ", reason)};
}

}  // namespace wia::platform
