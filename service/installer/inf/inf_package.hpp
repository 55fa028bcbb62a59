// An INF on disk, with the files around it.
#pragma once

#include "host_paths.hpp"
#include "inf_models.hpp"
#include "stage.hpp"

#include <wia/checking.hpp>

namespace wia {

// Where a model's files are once it is installed.
struct InstalledFiles {
    std::filesystem::path module;        // In the package if it can run there, or else in the stage.
    std::filesystem::path origin;        // The folder of the package that it came from.
    std::shared_ptr<const Stage> stage;  // Null if none is needed.

    bool runs_in_place() const { return module.parent_path() == origin; }
};

class InfPackage {
public:
    // `file` is absolute, and `bytes` is what it holds. Throws a usage Error with file and line.
    InfPackage(std::filesystem::path file, std::string_view bytes);
    InfPackage(const InfPackage&) = delete;
    InfPackage& operator=(const InfPackage&) = delete;

    const InfFile& inf() const { return inf_; }
    const std::vector<InfModel>& models() const { return models_; }
    // The DLL that the model names or else a .so of that name, in any letter case. Throws if there is neither.
    PackageFile module_of(const InfModel& model);
    // Follows the model's CopyFiles. A file that the package lacks is left out, since few drivers need them all.
    InstalledFiles install_files(const InfModel& model, const PackageFile& module);
    // Adds the model's registry values, with directory ids replaced by paths as that host names them.
    void add_registry(const InfModel& model, const InstalledFiles& files, HostKind host, Installation& installation);
    InfReport judge(const InfModel& model) const;

private:
    // For each installed name in a section of CopyFiles, in lower case, the name in the package.
    using Renames = std::map<std::string, std::string>;

    std::string source_name(const InfModel& model, const std::string& installed_name);
    std::optional<PackageFile> find_source(const std::string& name);
    std::optional<PackageFile> find_source_or_twin(const std::string& name);
    std::string resolve(const InfModel& model, const InstalledFiles& files, HostKind host, std::int64_t directory,
                        std::string_view rest);

    std::filesystem::path file_;
    InfFile inf_;
    std::vector<InfModel> models_;
    AnyCaseFinder finder_;
    Unpacker cabinets_;
    std::map<const InfSection*, Renames> renames_;
};

bool is_inf_name(const std::filesystem::path& file);

}  // namespace wia
