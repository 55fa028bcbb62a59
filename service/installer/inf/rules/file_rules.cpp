// The files that are copied, and the paths at which DLLs are registered.
#include <algorithm>

#include "com_classes.hpp"
#include "copied_files.hpp"

namespace wia {
namespace {

void judge_source(InfReview& review, const CopiedFile& file) {
    review.expect(inf_11, file.source != nullptr, file.place,
                  cat("neither [SourceDisksFiles] nor [SourceDisksFiles.amd64] lists ", file.source_name));
    if (!file.source) return;
    const std::string disk = review.text(*file.source);
    review.expect(inf_11, file.disk != nullptr, {"[SourceDisksNames] " + disk, file.source->number},
                  cat(file.source_name, " is on disk ", in_quotes(disk), ", which is not listed for amd64"));
}

void judge_destination(InfReview& review, const CopiedFile& file) {
    const InfPlace place{"[DestinationDirs] " + file.list,
                         file.destination ? file.destination->number : file.place.line};
    review.expect(inf_11, file.target.has_value(), place,
                  file.destination ? cat(in_quotes(review.text(*file.destination)),
                                         " is not a directory id, which is a plain number here")
                                   : cat("no folder is given for ", file.name));
    if (!file.target || !file.staged || !WindowsPath(*file.target).is_in_driver_store()) return;
    review.expect(
        inf_11, WindowsPath(*file.target) == WindowsPath(*file.staged), file.place,
        cat("the driver store keeps the package's layout, so ", *file.staged, " cannot become ", *file.target));
}

std::vector<CopiedFile> copies_of(const WindowsPath& path, const std::vector<CopiedFile>& files) {
    std::vector<CopiedFile> copies;
    std::copy_if(files.begin(), files.end(), std::back_inserter(copies), [&](const CopiedFile& file) {
        return WindowsPath(file.name).file_name() == path.file_name() ||
               (file.staged && WindowsPath(*file.staged) == path);
    });
    return copies;
}

// Nothing if the INF does not settle it.
std::optional<bool> leads_to(const WindowsPath& path, const CopiedFile& file) {
    if (file.staged && WindowsPath(*file.staged) == path) return true;
    if (!file.target) return std::nullopt;
    const WindowsPath target(*file.target);
    if (target == path || (path.is_bare_name() && target.is_searched())) return true;
    // Any other folder may be on the PATH.
    if (path.is_bare_name()) return target.is_in_driver_store() ? std::optional(false) : std::nullopt;
    if (!path.is_unambiguous() || !target.is_unambiguous() || (path.is_in_driver_store() && !file.staged))
        return std::nullopt;
    return false;
}

void judge_path(InfReview& review, Rule rule, const InfPlace& place, const std::string& path,
                const std::vector<CopiedFile>& copies) {
    std::set<std::optional<bool>> answers;
    for (const CopiedFile& file : copies) answers.insert(leads_to(WindowsPath(path), file));
    if (answers.contains(true) || answers == std::set<std::optional<bool>>{false})
        review.expect(rule, answers.contains(true), place,
                      cat("it is registered as ", path, ", but copied to ", copies.front().target.value_or("")));
}

// sti.inf copies no vendor's files, but nothing is known of what other INFs do.
bool leaves_files_to_another_inf(const InfReview& review) {
    return std::any_of(review.steps().begin(), review.steps().end(), [&](const InfSection* step) {
        const std::vector<InfReference> includes = review.list(*step, "Include");
        return step->find("CopyINF") || std::any_of(includes.begin(), includes.end(), [](const InfReference& file) {
                   return !equal_ignoring_case(file.name, "sti.inf");
               });
    });
}

void judge_driver_file(InfReview& review, const std::vector<CopiedFile>& files) {
    const InfModel& model = review.model;
    const InfPlace place{model.is_microdriver() ? std::string(microdriver_value) : "InProcServer32", model.module_line};
    const std::vector<CopiedFile> copies = copies_of(WindowsPath(model.module_path), files);
    if (copies.empty() && leaves_files_to_another_inf(review)) return;
    review.expect(inf_09, !copies.empty(), place,
                  cat(model.module, " is not copied by any CopyFiles of [", review.install().name, "]"));
    judge_path(review, inf_10, place, model.module_path, copies);
}

void judge_extension_files(InfReview& review, const std::vector<CopiedFile>& files) {
    for (const ComServer& server : com_servers(review)) {
        const WindowsPath path(server.path);
        if (path == WindowsPath(review.model.module_path)) continue;
        const InfPlace place{server.key, server.line};
        const std::vector<CopiedFile> copies = copies_of(path, files);
        // Outside the package's own folder, a file that it does not copy may be one of Windows'.
        if (path.is_in_driver_store())
            review.expect(inf_15, !copies.empty(), place, cat(server.path, " is not copied by any CopyFiles"));
        judge_path(review, inf_15, place, server.path, copies);
    }
}

}  // namespace

void judge_files(InfReview& review) {
    const std::vector<CopiedFile> files = copied_files(review);
    // An INF that comes with Windows has its files listed in a layout file.
    const bool lists_sources = !review.inf.find("Version")->find("LayoutFile");
    for (const CopiedFile& file : files) {
        if (lists_sources) judge_source(review, file);
        judge_destination(review, file);
    }
    judge_driver_file(review, files);
    judge_extension_files(review, files);
}

}  // namespace wia
