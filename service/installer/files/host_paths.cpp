#include "host_paths.hpp"

#include <algorithm>

#include <wia/error.hpp>
#include <wia/locations.hpp>
#include <wia/text.hpp>

#include "wine_path.hpp"

namespace wia {
namespace {

namespace fs = std::filesystem;

bool is_windows_name(const std::string& name) {
    const auto is_refused = [](unsigned char letter) {
        return letter < ' ' || std::string_view(R"(<>:"\|?*)").find(static_cast<char>(letter)) != std::string::npos;
    };
    return std::ranges::none_of(name, is_refused) && valid_utf8(name) == name && !name.ends_with(' ') &&
           (!name.ends_with('.') || name == "." || name == "..");
}

fs::path link_to(const fs::path& target) {
    const std::string extension = target.extension();
    fs::path link = cache_place("links", target.native()).concat(is_windows_name("x" + extension) ? extension : "");
    std::error_code failure;
    create_directories(link.parent_path(), failure);
    create_symlink(target, link, failure);
    if (std::ranges::all_of(link, is_windows_name) && read_symlink(link, failure) == target) return link;
    throw Error::usage(cat("Wine cannot name ", target.native(),
                           R"(, since Windows allows none of <>:"\|?* in a name and no dot or space at its end, )",
                           "and ", link.native(), " cannot stand in for it: rename it, or set XDG_CACHE_HOME"));
}

}  // namespace

std::string path_for(HostKind host, const fs::path& file) {
    if (host != HostKind::wine) return file.native();
    fs::path real, named;
    for (const fs::path& name : absolute(file)) {
        real /= name;
        named = is_windows_name(name) ? named / name : link_to(real);
    }
    return wine_path(named);
}

fs::path cache_place(std::string_view kind, std::string_view key) {
    return absolute(user_folder("XDG_CACHE_HOME", ".cache")) / kind / hex(std::hash<std::string_view>()(key)).substr(2);
}

std::optional<fs::path> AnyCaseFinder::find(fs::path folder, std::string_view relative) {
    for (const std::string& part : path_parts(relative)) {
        std::error_code unreadable;
        if (exists(folder / part, unreadable)) {
            folder /= part;
            continue;
        }
        const auto [listing, is_new] = listings_.try_emplace(folder);
        for (const auto& entry : is_new ? fs::directory_iterator(folder, unreadable) : fs::directory_iterator()) {
            const std::string name = entry.path().filename();
            std::string& first = listing->second.try_emplace(lowercase(name), name).first->second;
            first = std::min(first, name);
        }
        const auto found = listing->second.find(lowercase(part));
        if (found == listing->second.end()) return std::nullopt;
        folder /= found->second;
    }
    return folder.lexically_normal();
}

std::vector<std::string> path_parts(std::string_view path) {
    std::string slashed(path);
    std::ranges::replace(slashed, '\\', '/');
    std::vector<std::string> parts = split(slashed, '/');
    std::erase_if(parts, [](const std::string& part) { return part.empty() || part == "."; });
    return parts;
}

}  // namespace wia
