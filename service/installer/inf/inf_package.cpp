#include "inf_package.hpp"

#include <algorithm>

#include <wia/text.hpp>

#include "inf_registry.hpp"
#include "rules/inf_judge.hpp"

namespace wia {
namespace {

namespace fs = std::filesystem;

constexpr std::pair<std::int64_t, std::string_view> windows_folders[] = {
    {10, "C:\\windows"}, {11, "C:\\windows\\system32"}, {12, "C:\\windows\\system32\\drivers"}};

std::string with_slashes(std::string_view path) {
    std::string result(path);
    std::replace(result.begin(), result.end(), '\\', '/');
    return result;
}

// Of names that differ only in case, the exact one wins, and then the first in order.
std::optional<fs::path> find_in_any_case(fs::path folder, std::string_view relative) {
    for (const std::string& part : split(with_slashes(relative), '/')) {
        std::error_code unreadable;
        if (part.empty() || part == ".") continue;
        std::optional<fs::path> found;
        for (const fs::directory_entry& entry : fs::directory_iterator(folder, unreadable)) {
            if (equal_ignoring_case(entry.path().filename().native(), part) && (!found || entry.path() < *found))
                found = entry.path();
        }
        if (exists(folder / part, unreadable)) found = folder / part;
        if (!found) return std::nullopt;
        folder = *found;
    }
    return folder.lexically_normal();
}

}  // namespace

InfPackage::InfPackage(fs::path file, std::string_view text)
    : file_(std::move(file)), inf_(file_.native(), text), models_(read_models(inf_)) {}

std::optional<fs::path> InfPackage::find_installed(const InfModel& model, std::string_view name) const {
    const std::string source = source_of(inf_, model, name.substr(name.rfind('\\') + 1));
    for (const std::string_view relative : {name, std::string_view(source)}) {
        if (auto found = find_in_any_case(file_.parent_path(), relative)) return found;
    }
    return std::nullopt;
}

fs::path InfPackage::module_of(const InfModel& model) const {
    const std::string shared_object = fs::path(model.module).replace_extension(".so");
    for (const std::string& name : {model.module, shared_object}) {
        if (auto found = find_installed(model, name)) return *found;
    }
    throw inf_.error(model.module_line,
                     cat("there is no ", model.module, shared_object == model.module ? "" : " or " + shared_object,
                         " in ", file_.parent_path().native()));
}

// Every directory id stands for the package's folder, except for Windows' own files under Wine.
std::string InfPackage::resolve(const InfModel& model, HostKind host, std::int64_t directory,
                                std::string_view rest) const {
    const std::string folder = path_for(host, file_.parent_path());
    if (rest.size() > 1 && rest.starts_with('\\')) {
        if (const auto found = find_installed(model, rest)) return path_for(host, *found);
    }
    if (host == HostKind::linux_host) return folder + with_slashes(rest);
    for (const auto& [id, windows_folder] : windows_folders) {
        if (id == directory && !rest.empty()) return cat(windows_folder, rest);
    }
    return cat(folder, rest);
}

Installation InfPackage::installation_of(const InfModel& model, HostKind host) const {
    Installation installation = model.installation;
    const InfRegistry registry(inf_, model.install, [&](std::int64_t directory, std::string_view rest) {
        return resolve(model, host, directory, rest);
    });
    installation.registry = registry.values();
    installation.port = registry.text("", "CreateFileName").value_or(installation.port);
    return installation;
}

InfReport InfPackage::judge(const InfModel& model) const { return judge_inf(inf_, models_, model); }

bool is_inf_name(const fs::path& file) {
    const std::string extension = lowercase(file.extension().native());
    return extension == ".inf" || extension == ".inx";
}

}  // namespace wia
