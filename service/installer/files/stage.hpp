// A package's files in the cache, laid out as its installation would leave them. Each package has a stage of its own.
#pragma once

#include <vector>

#include <wia/descriptor.hpp>

#include "package_file.hpp"

namespace wia {

// The stage's folder for drive C:. One of that name beside a driver is staged as it is.
constexpr std::string_view drive_c = "drive_c";

// Where a path below an INF's directory id lies in a stage. Nothing if it leads out.
std::optional<std::string> staged_path(std::int64_t directory, std::string_view below);

// By its extension.
bool is_library_name(std::string_view name);

struct StagedFile {
    std::string target;  // From staged_path.
    PackageFile source;
};

// The files of `folder`/drive_c.
std::vector<StagedFile> supplied_files(const std::filesystem::path& folder);

class Stage {
public:
    // Takes the stage that an earlier run has made from the same files, or makes it. `owner` is a name for the package,
    // whose other stages are removed unless they are in use. Throws a usage Error.
    Stage(std::string_view owner, const std::vector<StagedFile>& files);

    const std::filesystem::path& folder() const { return folder_; }

private:
    std::filesystem::path folder_;
    Descriptor in_use_;
};

}  // namespace wia
