// One model of an INF as Windows would read it, and the faults that the rules find in it.
#pragma once

#include <set>

#include <wia/checking.hpp>
#include <wia/text.hpp>

#include "inf_models.hpp"
#include "inf_registry.hpp"
#include "rules.hpp"

namespace wia {

struct InfPlace {
    std::string name;  // As InfFault::place.
    std::size_t line = 0;

    // `where` is null for what the section lacks, and the place is then the section's heading.
    static InfPlace in(const InfSection& section, std::string_view key, const InfLine* where);
    // The section's first line with this key.
    static InfPlace of(const InfSection& section, std::string_view key) { return in(section, key, section.find(key)); }
};

// One of the names that a directive lists.
struct InfReference {
    std::string name;
    const InfLine* line = nullptr;
};

class InfReview {
public:
    InfReview(const InfFile& file, const InfModel& reviewed);

    const InfFile& inf;
    const InfModel& model;
    const InfRegistry registry;

    const InfSection& install() const { return *model.install.back(); }
    // Such as [Install.NT.Services] for "Services". Null if there is none.
    const InfSection* companion(std::string_view suffix) const;
    // The sections whose directives Windows carries out for the model, each once.
    const std::vector<const InfSection*>& steps() const { return steps_; }

    // The expanded field. One that cannot be expanded stays as it is written, as Windows leaves an undefined string.
    std::string text(const InfLine& line, std::size_t index = 0) const;
    // Of the section's first line with this key. Empty if there is none.
    std::string text(const InfSection& section, std::string_view key) const;
    std::vector<InfReference> list(const InfSection& section, std::string_view directive) const;

    // Records that the rule came into play, and a fault unless it held. Gives `holds`.
    bool expect(Rule rule, bool holds, const InfPlace& place, std::string_view message);
    const std::set<Rule>& judged() const { return judged_; }
    const std::vector<InfFault>& faults() const { return faults_; }

private:
    void add_step(const InfSection* section);

    std::vector<const InfSection*> steps_;
    std::set<Rule> judged_;
    std::set<std::pair<Rule, std::string>> faulted_;
    std::vector<InfFault> faults_;
};

bool is_for_amd64(const InfFile& inf, const InfModel& model);

void judge_version(InfReview& review);
void judge_device(InfReview& review);
void judge_references(InfReview& review);
void judge_files(InfReview& review);
void judge_registry(InfReview& review);

}  // namespace wia
