// From evidence to one result for each rule, or for each distinct finding.
#pragma once

#include "evidence.hpp"
#include "survey.hpp"

namespace wia::check {

// Names a finding across runs.
struct BaselineEntry {
    std::string rule;
    std::string item;
    std::string property;
    std::string note;  // The user's own.

    bool names(const Breach& breach) const {
        return rule == breach.rule && item == breach.item && property == breach.property;
    }
};

struct Result {
    const Rule* rule = nullptr;
    Outcome outcome = Outcome::pass;
    std::string reason;            // For a skip.
    std::vector<Breach> breaches;  // With one cause, as far as can be told. The first stands for all.
    bool accepted = false;         // By the baseline.

    bool is_finding() const { return !breaches.empty(); }
    bool fails() const { return outcome >= Outcome::fail && !accepted; }
};

struct Verdict {
    Survey survey;
    std::uint32_t seed = 0;
    bool strict = false;
    std::string command;
    bool whole = true;  // No scenario that the rules call for was left to another run.

    std::vector<Breach> breaches;
    std::vector<Result> results;  // In the catalogue's order.
    std::vector<BaselineEntry> stale;
    std::vector<Thumbnail> thumbnails;

    // `evidence` is in the order of the scenarios, the survey's first. A rule in `elsewhere` only gets a result if it
    // was broken.
    void weigh(std::vector<Evidence> evidence, const std::vector<const Rule*>& selected,
               const std::set<const Rule*>& elsewhere);
    void accept(const std::vector<BaselineEntry>& baseline);

    int count(Outcome outcome) const;  // Without accepted findings.
    int accepted() const;
    bool anything_ran() const;
    bool passed() const;
    // The command line that shows this finding alone.
    std::string reproduction(const Result& finding) const;

private:
    void group(const std::vector<BaselineEntry>& baseline);
};

}  // namespace wia::check
