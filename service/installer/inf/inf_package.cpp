#include "inf_package.hpp"

#include <algorithm>

#include <wia/text.hpp>

#include "inf_registry.hpp"
#include "rules/copied_files.hpp"
#include "rules/inf_judge.hpp"

namespace wia {
namespace {

namespace fs = std::filesystem;

// Where Windows copies a file for which the INF names no folder.
constexpr std::int64_t system_directory = 11;

std::string linux_twin(const std::string& name) { return fs::path(name).replace_extension(".so"); }

std::string folder_of(const StagedFile& file) { return lowercase(fs::path(file.target).parent_path().native()); }

// Whether the package already shows the module what it would find around itself once installed.
bool lies_as_installed(const StagedFile& module, const std::vector<StagedFile>& files) {
    const std::string folder = folder_of(module) + '/';
    return std::ranges::all_of(files, [&](const StagedFile& file) {
        const std::string target = lowercase(file.target);
        if (!target.starts_with(folder)) return true;
        const fs::path there = module.source.path.parent_path() / target.substr(folder.size());
        return file.source.is_loose() && equal_ignoring_case(file.source.path.native(), there.native());
    });
}

}  // namespace

InfPackage::InfPackage(fs::path file, std::string_view bytes)
    : file_(std::move(file)), inf_(file_.native(), bytes), models_(read_models(inf_)) {}

std::string InfPackage::source_name(const InfModel& model, const std::string& installed_name) {
    std::string name = installed_name;
    for (const InfSection* section : model.install) {
        for (const auto& list : inf_.list(*section, "CopyFiles")) {
            const InfSection* copies = inf_.find(list.first);
            if (!copies) continue;
            const auto [renames, is_new] = renames_.try_emplace(copies);
            for (const InfLine& copy : std::span(copies->lines).first(is_new ? copies->lines.size() : 0)) {
                if (!inf_.field(copy, 1).empty()) renames->second[lowercase(inf_.field(copy, 0))] = inf_.field(copy, 1);
            }
            if (const auto found = renames->second.find(lowercase(installed_name)); found != renames->second.end())
                name = found->second;
        }
    }
    return name;
}

// A loose file comes first, then a compressed one, and then its disk's cabinet. A build folder has no subfolders, so
// the INF's own folder is tried too.
std::optional<PackageFile> InfPackage::find_source(const std::string& name) {
    const InfLine* file = source_line(inf_, "SourceDisksFiles", name);
    if (!file) file = source_line(inf_, "SourceDisksFiles", fs::path(name).replace_extension(".dll").native());
    const InfLine* disk = file ? source_line(inf_, "SourceDisksNames", inf_.field(*file, 0)) : nullptr;
    const std::string disk_folder = disk ? inf_.field(*disk, 3) : "";
    const auto find = [&](const std::string& subfolder, const std::string& wanted) -> std::optional<fs::path> {
        for (const std::string& relative : {cat(disk_folder, '/', subfolder, '/', wanted), wanted}) {
            std::error_code unreadable;
            if (auto found = finder_.find(file_.parent_path(), relative); found && is_regular_file(*found, unreadable))
                return found;
        }
        return std::nullopt;
    };
    const std::string subfolder = file ? inf_.field(*file, 1) : "";
    if (const auto loose = find(subfolder, name)) return PackageFile{*loose};
    for (const std::string& compressed : {name.substr(0, name.size() - 1) + '_', name + '_', name + "._"}) {
        if (const auto found = find(subfolder, compressed)) return PackageFile{*found, name};
    }
    const auto cabinet = disk ? find("", inf_.field(*disk, 1)) : std::nullopt;
    if (cabinet && cabinets_.holds(*cabinet, name)) return PackageFile{*cabinet, name};
    return std::nullopt;
}

std::optional<PackageFile> InfPackage::find_source_or_twin(const std::string& name) {
    auto found = find_source(name);
    return found || !is_library_name(name) ? found : find_source(linux_twin(name));
}

PackageFile InfPackage::module_of(const InfModel& model) {
    if (model.fault) throw Error(*model.fault);
    const std::string source = source_name(model, model.module);
    for (const std::string& name : {source, model.module, linux_twin(source), linux_twin(model.module)}) {
        if (auto found = find_source(name)) return *found;
    }
    throw inf_.error(model.module_line,
                     cat("there is no ", source, linux_twin(source) == source ? "" : " or " + linux_twin(source),
                         " in ", file_.parent_path().native()));
}

InstalledFiles InfPackage::install_files(const InfModel& model, const PackageFile& module) {
    const auto is_twin = [](const PackageFile& file) {
        return lowercase(file.is_loose() ? file.path.native() : file.packed_name).ends_with(".so");
    };
    std::vector<StagedFile> files = supplied_files(file_.parent_path());
    std::optional<StagedFile> own;
    const InfReview review(inf_, model);
    for (const CopiedFile& copy : copied_files(review)) {
        const bool is_module = equal_ignoring_case(copy.name, model.module);
        auto source = is_module                                       ? module
                      : is_twin(module) && is_library_name(copy.name) ? find_source(linux_twin(copy.source_name))
                                                                      : std::nullopt;
        if (!source) source = find_source_or_twin(copy.source_name);
        if (!source || copy.name.empty()) continue;
        const auto directory = copy.destination ? parse_integer(review.text(*copy.destination)) : std::nullopt;
        const auto target = staged_path(directory.value_or(system_directory),
                                        cat(copy.destination ? review.text(*copy.destination, 1) : "", '/',
                                            is_twin(*source) ? linux_twin(copy.name) : copy.name));
        if (!target) throw inf_.error(copy.place.line, cat(copy.name, " would be copied outside the drive"));
        files.push_back({*target, *source});
        if (is_module && !own) own = files.back();
    }
    if (!own) {
        own = {staged_path(system_directory, is_twin(module) ? linux_twin(model.module) : model.module).value_or(""),
               module};
        files.push_back(*own);
    }
    InstalledFiles installed{module.path, module.path.parent_path()};
    const bool in_place = module.is_loose() && (files.size() == 1 || lies_as_installed(*own, files));
    // Only under Wine can a driver ask for a file by its Windows path.
    const auto is_beside = [&](const StagedFile& file) { return folder_of(file) == folder_of(*own); };
    if (in_place && (files.size() == 1 || (is_twin(module) && std::ranges::all_of(files, is_beside)))) return installed;
    if (const auto symbols =
            module.is_loose() ? finder_.find(installed.origin, module.path.stem().native() + ".pdb") : std::nullopt;
        symbols && !in_place)
        files.push_back({fs::path(own->target).replace_filename(symbols->filename()), {*symbols}});
    installed.stage =
        std::make_shared<Stage>(cat(file_.native(), '\0', model.install.back()->name, '\0', own->target), files);
    if (!in_place)
        installed.module = AnyCaseFinder().find(installed.stage->folder(), own->target).value_or(module.path);
    return installed;
}

// What the INF does not install is looked for in the package's folder, except for Windows' own files under Wine.
std::string InfPackage::resolve(const InfModel& model, const InstalledFiles& files, HostKind host,
                                std::int64_t directory, std::string_view rest) {
    const char* slash = host == HostKind::wine ? "\\" : "/";
    const std::vector<std::string> parts = path_parts(rest);
    const bool names_file = rest.starts_with('\\') && !parts.empty();
    const auto named = [&](const fs::path& found) {
        return cat(path_for(host, found), rest.ends_with('\\') ? slash : "");
    };
    const std::string target = staged_path(directory, rest).value_or("");
    const bool is_on_c = host == HostKind::wine && target.starts_with(drive_c);
    const auto on_c = [&] {
        return cat("C:", join(split(target.substr(drive_c.size()), '/'), slash), rest.ends_with('\\') ? slash : "");
    };

    const auto in_package = names_file ? finder_.find(file_.parent_path(), rest) : std::nullopt;
    if (files.stage && !target.empty() && (names_file || (rest.size() <= 1 && !files.runs_in_place()))) {
        auto found = finder_.find(files.stage->folder(), target);
        if (!found && is_library_name(target)) found = finder_.find(files.stage->folder(), linux_twin(target));
        if (found) return is_on_c ? on_c() : named(*found);
    }
    if (in_package) return named(*in_package);
    if (names_file && !rest.ends_with('\\')) {
        if (const auto source = find_source(source_name(model, parts.back())); source && source->is_loose())
            return named(source->path);
    }
    if (is_on_c && names_file) return on_c();
    std::string below(rest);
    std::ranges::replace(below, '\\', *slash);
    return path_for(host, file_.parent_path()) + below;
}

void InfPackage::add_registry(const InfModel& model, const InstalledFiles& files, HostKind host,
                              Installation& installation) {
    const InfRegistry registry(inf_, model.install, [&](std::int64_t directory, std::string_view rest) {
        return resolve(model, files, host, directory, rest);
    });
    installation.registry = registry.values();
    if (installation.port == model.installation.port)
        installation.port = registry.text("", "CreateFileName").value_or(installation.port);
    if (const InfSection* hardware = inf_.find(model.install.back()->name + ".HW");
        hardware && installation.usb_driver == UsbDriver::winusb)
        installation.hardware_registry = InfRegistry(inf_, {hardware}, {}).values();
}

InfReport InfPackage::judge(const InfModel& model) const { return judge_inf(inf_, models_, model); }

bool is_inf_name(const fs::path& file) {
    const std::string extension = lowercase(file.extension().native());
    return extension == ".inf" || extension == ".inx";
}

}  // namespace wia
