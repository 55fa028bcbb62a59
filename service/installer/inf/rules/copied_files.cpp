#include "copied_files.hpp"

#include <algorithm>

namespace wia {
namespace {

constexpr std::string_view windows_root = "%10%";
constexpr std::string_view store_root = "%13%";
constexpr std::string_view programs_root = "%16422%";

constexpr std::pair<std::string_view, std::string_view> folder_aliases[] = {
    {"%systemroot%", "%10%"},   {"%windir%", "%10%"},
    {"%11%", "%10%\\system32"}, {"%12%", "%10%\\system32\\drivers"},
    {"%50%", "%10%\\system"},   {"%16425%", "%10%\\syswow64"}};

// Joins those that are not empty.
std::string below(std::string folder, const std::vector<std::string>& parts) {
    for (const std::string& part : parts) {
        if (!part.empty()) folder += cat(part.starts_with('\\') ? "" : "\\", part);
    }
    return folder;
}

CopiedFile locate(const InfReview& review, CopiedFile file) {
    if (const InfSection* folders = review.inf.find("DestinationDirs")) {
        file.destination = folders->find(file.list);
        if (!file.destination) file.destination = folders->find("DefaultDestDir");
    }
    if (const auto id = file.destination ? parse_integer(review.text(*file.destination)) : std::nullopt)
        file.target = below(cat('%', *id, '%'), {review.text(*file.destination, 1), file.name});
    file.source = source_line(review.inf, "SourceDisksFiles", file.source_name);
    if (file.source) file.disk = source_line(review.inf, "SourceDisksNames", review.text(*file.source));
    if (file.disk)
        file.staged = below(std::string(store_root),
                            {review.text(*file.disk, 3), review.text(*file.source, 1), file.source_name});
    return file;
}

}  // namespace

WindowsPath::WindowsPath(std::string_view text) {
    std::string path = lowercase(text);
    std::replace(path.begin(), path.end(), '/', '\\');
    for (const auto& [alias, meaning] : folder_aliases) {
        if (path.starts_with(alias)) path.replace(0, alias.size(), meaning);
    }
    parts_ = split(path, '\\');
    std::erase_if(parts_, [](const std::string& part) { return part.empty() || part == "."; });
}

bool WindowsPath::is_in_driver_store() const { return !parts_.empty() && parts_.front() == store_root; }

bool WindowsPath::is_searched() const {
    if (parts_.size() < 2 || parts_.front() != windows_root) return false;
    return parts_.size() == 2 || (parts_.size() == 3 && (parts_[1] == "system32" || parts_[1] == "system"));
}

bool WindowsPath::is_unambiguous() const {
    if (parts_.empty() || (parts_[0] != windows_root && parts_[0] != store_root && parts_[0] != programs_root))
        return false;
    return std::none_of(parts_.begin() + 1, parts_.end(), [](const std::string& part) {
        return part == ".." || part.find_first_of("~%") != std::string::npos;
    });
}

std::vector<CopiedFile> copied_files(const InfReview& review) {
    std::vector<CopiedFile> files;
    std::set<std::string> seen;
    for (const InfSection* step : review.steps()) {
        for (const auto& [list, directive] : review.list(*step, "CopyFiles")) {
            if (!seen.insert(lowercase(list)).second) continue;
            if (list.starts_with('@')) {
                const std::string name = list.substr(1);
                files.push_back(locate(review, {name, name, InfPlace::in(*step, list, directive), "DefaultDestDir"}));
            } else if (const InfSection* section = review.inf.find(list)) {
                for (const InfLine& line : section->lines) {
                    const std::string name = review.text(line, 0);
                    const std::string source = review.text(line, 1);
                    files.push_back(locate(
                        review, {name, source.empty() ? name : source, InfPlace::in(*section, name, &line), list}));
                }
            }
        }
    }
    return files;
}

}  // namespace wia
