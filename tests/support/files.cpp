#include "files.hpp"

#include <fcntl.h>

#include <algorithm>

#include <wia/error.hpp>
#include <wia/scratch_file.hpp>

namespace wia::test {

std::filesystem::path source_folder() { return WIAD_SOURCE_FOLDER; }
std::filesystem::path build_folder() { return WIAD_BUILD_FOLDER; }

// Not by mapping it, which files in /proc do not allow.
std::string read_file(const std::filesystem::path& path) {
    const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (!file) throw Error::from_errno("cannot read " + path.native());
    std::string content;
    char chunk[65536];
    for (ssize_t count = 0; (count = read(file.get(), chunk, sizeof chunk)) > 0;)
        content.append(chunk, static_cast<std::size_t>(count));
    return content;
}

TemporaryFolder::TemporaryFolder() {
    std::string name = std::filesystem::temp_directory_path() / "wiad-test-XXXXXX";
    if (!mkdtemp(name.data())) throw Error::from_errno("cannot create a temporary folder");
    path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    remove_all(path_, ignored);
}

std::string TemporaryFolder::write(std::string_view name, std::string_view content) const {
    create_directories((path_ / name).parent_path());
    write_file(path_ / name, content);
    return path_ / name;
}

std::vector<std::string> TemporaryFolder::names() const {
    std::vector<std::string> found;
    for (const auto& entry : std::filesystem::directory_iterator(path_)) found.push_back(entry.path().filename());
    std::sort(found.begin(), found.end());
    return found;
}

}  // namespace wia::test
