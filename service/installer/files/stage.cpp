#include "stage.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <algorithm>
#include <set>

#include <wia/error.hpp>
#include <wia/text.hpp>

#include "host_paths.hpp"

namespace wia {
namespace {

namespace fs = std::filesystem;

constexpr std::pair<std::int64_t, std::string_view> folders_on_c[] = {{10, "windows"},
                                                                      {11, "windows/system32"},
                                                                      {12, "windows/system32/drivers"},
                                                                      {17, "windows/inf"},
                                                                      {18, "windows/help"},
                                                                      {20, "windows/fonts"},
                                                                      {23, "windows/system32/spool/drivers/color"},
                                                                      {24, ""},
                                                                      {25, "windows"},
                                                                      {30, ""},
                                                                      {50, "windows/system"},
                                                                      {16419, "ProgramData"},
                                                                      {16420, "windows"},
                                                                      {16421, "windows/system32"},
                                                                      {16422, "Program Files"},
                                                                      {16425, "windows/syswow64"},
                                                                      {16426, "Program Files (x86)"},
                                                                      {16427, "Program Files/Common Files"},
                                                                      {16428, "Program Files (x86)/Common Files"}};

// Through a link, a library is one module under both of its names, and a rebuilt one needs no new stage. Other files
// are copied, since a driver may write to them.
bool is_linked(const StagedFile& file) { return file.source.is_loose() && is_library_name(file.target); }

std::string fingerprint_of(const std::vector<StagedFile>& files) {
    std::string text;
    for (const StagedFile& file : files) {
        const fs::path& path = file.source.path;
        text += cat(file.target, '\0', path.native(), '\0', file.source.packed_name, '\0');
        if (!is_linked(file)) text += cat(file_size(path), ' ', last_write_time(path).time_since_epoch().count(), '\0');
    }
    return hex(std::hash<std::string>()(text)).substr(2);
}

// Empty if someone else has the lock, and `kind` says not to wait.
Descriptor locked(const fs::path& folder, int kind) {
    Descriptor lock(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    return lock && TEMP_FAILURE_RETRY(flock(lock.get(), kind)) == 0 ? std::move(lock) : Descriptor();
}

// Of two files with one target, the later wins, and a name keeps the letter case in which it first came.
void fill(const fs::path& folder, const std::vector<StagedFile>& files) {
    Unpacker unpacker;
    std::map<std::string, fs::path> spellings;
    for (const StagedFile& file : files) {
        fs::path target = folder;
        for (const std::string& part : path_parts(file.target))
            target = spellings.try_emplace(lowercase((target / part).native()), target / part).first->second;
        create_directories(target.parent_path());
        fs::remove(target);
        if (is_linked(file)) {
            create_symlink(file.source.path, target);
        } else if (file.source.is_loose()) {
            copy_file(file.source.path, target);
            permissions(target, fs::perms::owner_write, fs::perm_options::add);
        } else {
            unpacker.unpack(file.source, target);
        }
    }
}

}  // namespace

std::optional<std::string> staged_path(std::int64_t directory, std::string_view below) {
    const auto* known = std::ranges::find(folders_on_c, directory, &std::pair<std::int64_t, std::string_view>::first);
    std::string start = known == std::end(folders_on_c) ? cat("dirid-", directory) : cat(drive_c, '/', known->second);
    // This id stands before an absolute path.
    if ((directory == -1 || directory == 65535) && lowercase(below).starts_with("c:")) {
        start = drive_c;
        below.remove_prefix(2);
    }
    std::vector<std::string> parts = path_parts(start);
    for (const std::string& part : path_parts(below)) {
        if (part.find('\0') != std::string::npos || (part == ".." && parts.size() == 1)) return std::nullopt;
        part == ".." ? parts.pop_back() : parts.push_back(part);
    }
    return join(parts, "/");
}

bool is_library_name(std::string_view name) {
    const std::string folded = lowercase(name);
    return folded.ends_with(".dll") || folded.ends_with(".so");
}

std::vector<StagedFile> supplied_files(const fs::path& folder) {
    std::vector<StagedFile> files;
    std::error_code absent;
    for (const auto& entry : fs::recursive_directory_iterator(folder / drive_c, absent)) {
        const std::string name = entry.path().lexically_relative(folder);
        if (entry.is_regular_file(absent) && name.find('\\') == std::string::npos)
            files.push_back({name, {entry.path()}});
    }
    std::ranges::sort(files, {}, &StagedFile::target);
    return files;
}

Stage::Stage(std::string_view owner, const std::vector<StagedFile>& files) {
    const fs::path home = cache_place("packages", owner);
    try {
        folder_ = home / fingerprint_of(files);
        create_directories(home);
        const Descriptor turn = locked(home, LOCK_EX);
        for (const fs::path& other : std::set<fs::path>(fs::directory_iterator(home), {})) {
            if (other != folder_ && locked(other, LOCK_EX | LOCK_NB)) remove_all(other);
        }
        if (!exists(folder_)) {
            const fs::path partial = home / "partial";
            try {
                fill(partial, files);
            } catch (...) {
                remove_all(partial);
                throw;
            }
            fs::rename(partial, folder_);
        }
        in_use_ = locked(folder_, LOCK_SH);
    } catch (const fs::filesystem_error& error) {
        throw Error::usage(cat("cannot install the package's files in ", home.native(), ": ", error.path1().native(),
                               ": ", error.code().message()));
    }
}

}  // namespace wia
