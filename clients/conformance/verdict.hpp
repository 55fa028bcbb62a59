// From evidence to one result for each rule, or for each distinct finding.
#pragma once

#include "evidence.hpp"
#include "survey.hpp"

namespace wia::check {

// Names a finding across runs.
struct BaselineEntry {
    Rule rule{};
    std::string item;
    std::string property;
    std::string note;                 // The user's own.
    Outcome outcome = Outcome::fail;  // The worst that it accepts.

    // Items and properties may be written as on the command line.
    bool names(const Breach& breach) const;
    bool names_item(std::string_view full_name) const;
};

struct Result {
    Rule rule{};
    Outcome outcome = Outcome::pass;
    Skip skip;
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
    bool interrupted = false;
    bool quick = false;

    std::vector<Breach> breaches;
    std::vector<Result> results;  // In the catalogue's order.
    std::vector<BaselineEntry> stale;
    std::vector<Thumbnail> thumbnails;
    std::vector<std::string> errors;
    std::set<Rule> partly_skipped;  // Rules that some scenario had to leave out.

    // `evidence` is in the order of the scenarios, the survey's first. A rule in `elsewhere` only gets a result if it
    // was broken. A crash or a hang counts whichever rules are selected, unless its own is `excluded`.
    void weigh(std::vector<Evidence> evidence, const std::vector<Rule>& selected, const std::vector<Rule>& excluded,
               const std::set<Rule>& elsewhere);
    void accept(const std::vector<BaselineEntry>& baseline);

    int count(Outcome outcome) const;  // Without accepted findings.
    int count(Skip::Kind kind) const;
    int accepted() const;
    bool anything_ran() const;
    bool passed() const;
    // The command line that shows this finding alone.
    std::string reproduction(const Result& finding) const;

private:
    void group(const std::vector<BaselineEntry>& baseline);
    bool was_judged(const BaselineEntry& entry) const;
};

}  // namespace wia::check
