// An INF on disk, with the files around it. Nothing is copied: the driver runs where it lies.
#pragma once

#include "inf_models.hpp"
#include "installer.hpp"

namespace wia {

class InfPackage {
public:
    // `file` is absolute, and `text` is what it holds. Throws a usage Error with file and line.
    InfPackage(std::filesystem::path file, std::string_view text);
    InfPackage(const InfPackage&) = delete;
    InfPackage& operator=(const InfPackage&) = delete;

    const std::vector<InfModel>& models() const { return models_; }
    // The DLL that the model names or else a .so of that name, in any letter case. Throws if there is neither.
    std::filesystem::path module_of(const InfModel& model) const;
    // With directory ids replaced by paths as that host names them.
    Installation installation_of(const InfModel& model, HostKind host) const;
    InfReport judge(const InfModel& model) const;

private:
    std::optional<std::filesystem::path> find_installed(const InfModel& model, std::string_view name) const;
    std::string resolve(const InfModel& model, HostKind host, std::int64_t directory, std::string_view rest) const;

    std::filesystem::path file_;
    InfFile inf_;
    std::vector<InfModel> models_;
};

bool is_inf_name(const std::filesystem::path& file);

}  // namespace wia
