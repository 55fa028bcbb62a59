// The syntax of an INF file: sections, lines, fields and strings.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include <wia/error.hpp>

namespace wia {

// `key = field, field`, without its quotes and comment. Tokens such as %name% are still in it.
struct InfLine {
    std::size_t number = 0;
    bool has_key = false;  // It may be empty.
    std::string key;
    std::vector<std::string> fields;
};

struct InfSection {
    std::string name;
    std::size_t number = 0;
    std::vector<InfLine> lines;
    std::map<std::string, std::size_t> first_with_key;  // In lower case.

    // The first line with this key, or null.
    const InfLine* find(std::string_view key) const;
};

// Turns a directory id and the text after it, such as 13 and "\x.dll", into a path.
using DirectoryResolver = std::function<std::string(std::int64_t id, std::string_view rest)>;

// Names of sections, keys and strings match in any letter case.
class InfFile {
public:
    // `name` is for messages. $ARCH$ stands for amd64. Throws a usage Error.
    InfFile(std::string name, std::string_view bytes);

    const std::string& name() const { return name_; }
    // Whether it is a source from which stampinf makes the INF: an .inx, or a file with $ARCH$ in it.
    bool awaits_stamping() const { return awaits_stamping_; }

    // Where it may not say what its author meant, each as "<file>:<line>: <message>".
    const std::vector<std::string>& doubts() const { return doubts_; }

    // Null if there is none. Sections with one name are one section.
    const InfSection* find(std::string_view section) const;
    // The section that `line` refers to.
    const InfSection& require(std::string_view section, const InfLine& line) const;

    // Replaces strings, directory ids and %%. An undefined string stays, and so do directory ids without a resolver.
    std::string expand(std::string_view text, const InfLine& line, const DirectoryResolver& resolve = {}) const;
    // The tokens in `text`, without their percent signs, that stand for nothing.
    std::vector<std::string> undefined_strings(std::string_view text) const;
    // The expanded field, or nothing if the line is shorter.
    std::string field(const InfLine& line, std::size_t index, const DirectoryResolver& resolve = {}) const;
    std::vector<std::string> fields(const InfLine& line, std::size_t first = 0,
                                    const DirectoryResolver& resolve = {}) const;
    // The fields that are not empty, of all lines with this key, each with its line.
    std::vector<std::pair<std::string, const InfLine*>> list(const InfSection& section, std::string_view key) const;
    std::uint32_t number(const InfLine& line, std::size_t index, std::string_view what,
                         std::uint32_t largest = UINT32_MAX) const;

    // "<file>:<line>: <message>".
    Error error(std::size_t line, std::string_view message) const;

private:
    std::string name_;
    bool awaits_stamping_ = false;
    std::vector<std::string> doubts_;
    std::map<std::string, InfSection> sections_;
    std::map<std::string, std::string> strings_;
};

}  // namespace wia
