// What an INF refers to by name: its own sections and strings, and the sections of sti.inf.
#include <algorithm>

#include "inf_review.hpp"

namespace wia {
namespace {

// Every field of these names a section.
constexpr std::string_view section_directives[] = {"AddReg",     "DelReg",       "BitReg",      "CopyFiles",
                                                   "DelFiles",   "RenFiles",     "AddProperty", "DelProperty",
                                                   "UpdateInis", "RegisterDlls", "DeviceData",  "Events"};

std::vector<InfReference> sections_named_by(const InfReview& review, const InfSection& step) {
    std::vector<InfReference> references;
    for (const std::string_view directive : section_directives) {
        for (InfReference& reference : review.list(step, directive)) {
            if (directive != "CopyFiles" || !reference.name.starts_with('@'))
                references.push_back(std::move(reference));
        }
    }
    for (const InfLine& line : step.lines) {
        const bool names_one =
            equal_ignoring_case(line.key, "AddService") || equal_ignoring_case(line.key, "AddInterface");
        if (names_one && !review.text(line, 2).empty()) references.push_back({review.text(line, 2), &line});
    }
    return references;
}

void judge_strings(InfReview& review, const InfLine& line) {
    std::vector<std::string> texts = line.fields;
    texts.push_back(line.key);
    for (const std::string& text : texts) {
        const std::vector<std::string> tokens = review.inf.undefined_strings(text);
        if (tokens.empty()) review.expect(inf_08, true, {}, {});
        for (const std::string& token : tokens)
            review.expect(inf_08, false, {"[Strings] " + token, line.number}, cat('%', token, "% is not defined"));
    }
}

// Windows never looks at a section that nothing names, so that may hold any text.
void judge_sections_and_strings(InfReview& review) {
    std::map<std::size_t, const InfSection*> read;
    const auto add = [&](const InfSection* section) {
        if (section) read.emplace(section->number, section);
    };
    for (const char* name : {"Version", "Manufacturer", "DestinationDirs", "SourceDisksNames", "SourceDisksNames.amd64",
                             "SourceDisksFiles", "SourceDisksFiles.amd64"})
        add(review.inf.find(name));
    add(review.model.listing);
    for (const InfSection* step : review.steps()) {
        add(step);
        for (const auto& [name, line] : sections_named_by(review, *step)) {
            const InfSection* named = review.inf.find(name);
            add(named);
            review.expect(inf_07, named != nullptr, InfPlace::in(*step, cat(line->key, '=', name), line),
                          cat("there is no section [", name, "]"));
        }
    }
    for (const auto& [number, section] : read) {
        for (const InfLine& line : section->lines) judge_strings(review, line);
    }
}

bool is_sti_section(const InfReference& need) { return lowercase(need.name).starts_with("sti."); }

void judge_includes(InfReview& review, const InfSection& step) {
    const std::vector<InfReference> includes = review.list(step, "Include");
    const bool includes_sti = std::any_of(includes.begin(), includes.end(), [](const InfReference& file) {
        return equal_ignoring_case(file.name, "sti.inf");
    });
    for (const InfReference& need : review.list(step, "Needs")) {
        if (review.inf.find(need.name)) continue;
        review.expect(inf_12, is_sti_section(need) ? includes_sti : !includes.empty(),
                      InfPlace::in(step, "Include", need.line),
                      cat("the section needs [", need.name, "], but does not include ",
                          is_sti_section(need) ? "sti.inf" : "an INF that could have it"));
    }
}

// A device with a kernel driver of its own, or with another of Windows' such as WinUSB, can do without sti.inf.
void judge_service(InfReview& review) {
    const InfSection& install = review.install();
    const InfSection* services = review.companion("Services");
    const std::vector<InfReference> needs = services ? review.list(*services, "Needs") : std::vector<InfReference>();
    const bool has_service = services && (services->find("AddService") || !needs.empty());
    review.expect(
        inf_12, has_service, {cat('[', install.name, ".Services]"), (services ? *services : install).number},
        services ? "it neither needs nor adds a service" : "there is no such section, so the device gets no service");
    const bool relies_on_sti = std::any_of(needs.begin(), needs.end(), is_sti_section);
    review.expect(inf_12, !relies_on_sti || install.find("Needs"), InfPlace::of(install, "Needs"),
                  "the device takes its service from sti.inf, but not the section that goes with it");
}

}  // namespace

void judge_references(InfReview& review) {
    judge_sections_and_strings(review);
    for (const InfSection* step : review.steps()) judge_includes(review, *step);
    judge_service(review);
}

}  // namespace wia
