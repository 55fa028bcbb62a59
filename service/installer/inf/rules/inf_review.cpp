#include "inf_review.hpp"

#include <algorithm>

namespace wia {

InfPlace InfPlace::in(const InfSection& section, std::string_view key, const InfLine* where) {
    return {cat('[', section.name, "] ", key), where ? where->number : section.number};
}

InfReview::InfReview(const InfFile& file, const InfModel& reviewed)
    : inf(file), model(reviewed), registry(file, reviewed.install, {}) {
    for (const InfSection* section : model.install) add_step(section);
    for (const char* suffix : {"HW", "Services", "CoInstallers", "Interfaces"}) {
        const InfSection* section = companion(suffix);
        if (!section) continue;
        add_step(section);
        for (const InfReference& need : list(*section, "Needs")) add_step(inf.find(need.name));
        for (const InfLine& line : section->lines) {
            if (equal_ignoring_case(line.key, "AddService") || equal_ignoring_case(line.key, "AddInterface"))
                add_step(inf.find(text(line, 2)));
        }
    }
}

void InfReview::add_step(const InfSection* section) {
    if (section && std::count(steps_.begin(), steps_.end(), section) == 0) steps_.push_back(section);
}

const InfSection* InfReview::companion(std::string_view suffix) const {
    return inf.find(cat(install().name, '.', suffix));
}

std::string InfReview::text(const InfLine& line, std::size_t index) const {
    try {
        return inf.field(line, index);
    } catch (const Error&) {
        return line.fields[index];
    }
}

std::string InfReview::text(const InfSection& section, std::string_view key) const {
    const InfLine* line = section.find(key);
    return line ? text(*line) : "";
}

std::vector<InfReference> InfReview::list(const InfSection& section, std::string_view directive) const {
    std::vector<InfReference> references;
    for (const InfLine& line : section.lines) {
        if (!equal_ignoring_case(line.key, directive)) continue;
        for (std::size_t index = 0; index < line.fields.size(); ++index) {
            if (std::string name = text(line, index); !name.empty()) references.push_back({std::move(name), &line});
        }
    }
    return references;
}

bool InfReview::expect(Rule rule, bool holds, const InfPlace& place, std::string_view message) {
    judged_.insert(rule);
    if (!holds && faulted_.emplace(rule, lowercase(place.name)).second)
        faults_.push_back({id_of(rule), place.name, static_cast<std::uint32_t>(place.line), std::string(message)});
    return holds;
}

}  // namespace wia
