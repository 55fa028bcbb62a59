#include "inf_file.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include <wia/text.hpp>

#include "text_file.hpp"

namespace wia {
namespace {

// Windows allows 4096 characters. The limit keeps strings that are used many times from filling the memory.
constexpr std::size_t longest_field = 16384;

// Gives one line end, and replaces what stampinf would.
std::string normalized(std::string_view text) {
    text = text.substr(0, text.find('\x1A'));
    std::string result;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '$' && equal_ignoring_case(text.substr(at, 6), "$ARCH$")) {
            result += "amd64";
            at += 5;
        } else if (text[at] != '\r') {
            result += text[at];
        } else if (text.substr(at + 1, 1) != "\n") {
            result += '\n';
        }
    }
    return result + '\n';
}

// A directory id, or an environment variable such as %SystemRoot%.
bool is_folder_token(std::string_view token, std::string_view after) {
    return parse_integer(token) || after.starts_with('\\');
}

// The ANSI code page of a Windows in that language. Nothing for Windows-1252.
std::optional<int> code_page_of(std::int64_t language) {
    struct Languages {
        int code_page;
        std::set<std::int64_t> ids;  // Whole ones, or else primary ones.
    };
    const Languages table[] = {{950, {0x0404, 0x0C04, 0x1404}},
                               {1251, {0x0C1A, 0x02, 0x19, 0x22, 0x23, 0x2F, 0x3F}},
                               {936, {0x04}},
                               {932, {0x11}},
                               {949, {0x12}},
                               {874, {0x1E}},
                               {1250, {0x05, 0x0E, 0x15, 0x18, 0x1A, 0x1B, 0x1C, 0x24}},
                               {1253, {0x08}},
                               {1254, {0x1F}},
                               {1255, {0x0D}},
                               {1256, {0x01, 0x20, 0x29}},
                               {1257, {0x25, 0x26, 0x27}},
                               {1258, {0x2A}}};
    for (const auto& [code_page, ids] : table) {
        if (ids.contains(language) || ids.contains(language & 0x3FF)) return code_page;
    }
    return std::nullopt;
}

// From the languages that it has strings for, if they agree.
std::optional<int> implied_code_page(std::string_view bytes) {
    const std::string text = lowercase(bytes);
    std::set<int> pages;
    for (const std::string_view sign : {"[strings.", "languageid"}) {
        for (std::size_t at = text.find(sign); at != std::string::npos; at = text.find(sign, at + 1)) {
            const std::size_t digits = std::min(text.find_first_not_of(" \t=\"", at + sign.size()), text.size());
            if (const auto page = code_page_of(parse_integer("0x" + text.substr(digits, 4)).value_or(0)))
                pages.insert(*page);
        }
    }
    return pages.size() == 1 ? std::optional(*pages.begin()) : std::nullopt;
}

// Reads text that ends with a line end.
class Scanner {
public:
    Scanner(const InfFile& file, std::string_view text) : file_(file), rest_(text) {}

    std::size_t number() const { return number_; }

    // Moves to the next section name or line. False at the end.
    bool skip_empty_lines() {
        for (take_blanks(); !rest_.empty() && at_line_end(); take_blanks()) skip_line();
        return !rest_.empty();
    }

    // The first line that has a quotation mark without its partner.
    std::optional<std::size_t> open_quote() const { return open_quote_; }

    bool at_section() const { return rest_.starts_with('['); }

    std::string section_name() {
        const std::size_t end = rest_.find_first_of("]\n");
        if (rest_[end] != ']') throw file_.error(number_, "the section's name has no closing ]");
        const std::string name(trim(rest_.substr(1, end - 1)));
        skip_line();
        return name;
    }

    InfLine line(bool commas_separate) {
        InfLine line{.number = number_};
        line.fields.push_back(field(commas_separate ? "=," : "="));
        line.has_key = take('=');
        if (line.has_key) line.key = std::exchange(line.fields.front(), field(commas_separate ? "," : ""));
        while (take(',')) line.fields.push_back(field(","));
        skip_line();
        return line;
    }

    void skip_line() {
        if (rest_.empty()) return;
        rest_.remove_prefix(rest_.find('\n') + 1);
        ++number_;
    }

private:
    bool at_line_end() const { return rest_.empty() || rest_.front() == '\n' || rest_.front() == ';'; }

    bool take(char character) {
        const bool found = rest_.starts_with(character);
        if (found) rest_.remove_prefix(1);
        return found;
    }

    std::string_view take_blanks() {
        const std::string_view start = rest_;
        while (true) {
            if (rest_.starts_with("\u00A0")) {
                rest_.remove_prefix(2);
            } else if (!take(' ') && !take('\t') && !take('\f') && !take('\0')) {
                return start.substr(0, start.size() - rest_.size());
            }
        }
    }

    bool take_continuation() {
        const std::string_view start = rest_;
        if (!take('\\')) return false;
        for (take_blanks(); take('\\');) take_blanks();
        if (!at_line_end()) {
            rest_ = start;
            return false;
        }
        skip_line();
        take_blanks();
        return true;
    }

    // After the opening quote.
    std::string quoted() {
        std::string text;
        while (!take('"') || rest_.starts_with('"')) {
            if (rest_.front() == '\n') {
                open_quote_ = open_quote_.value_or(number_);
                break;
            }
            text += rest_.front();
            rest_.remove_prefix(1);
        }
        return text;
    }

    std::string field(std::string_view separators) {
        std::string text;
        for (bool has_begun = false;; has_begun = true) {
            std::string_view blanks = take_blanks();
            while (take_continuation()) blanks = {};
            if (at_line_end() || separators.find(rest_.front()) != std::string_view::npos) return text;
            if (has_begun) text += blanks;
            if (take('"')) {
                text += quoted();
            } else if (rest_.front() == '\\') {
                // Blanks after a backslash stay, even at the end of a field.
                const std::string_view run = rest_.substr(0, rest_.find_first_not_of("\\ \t"));
                text += run;
                rest_.remove_prefix(run.size());
            } else {
                text += rest_.front();
                rest_.remove_prefix(1);
            }
        }
    }

    const InfFile& file_;
    std::string_view rest_;
    std::size_t number_ = 1;
    std::optional<std::size_t> open_quote_;
};

}  // namespace

const InfLine* InfSection::find(std::string_view key) const {
    const auto found = first_with_key.find(lowercase(key));
    return found == first_with_key.end() ? nullptr : &lines[found->second];
}

InfFile::InfFile(std::string name, std::string_view bytes) : name_(std::move(name)) {
    const std::optional<int> code_page = implied_code_page(bytes);
    const auto [text, foreign_line] = decode_windows_text(bytes, code_page);
    if (foreign_line && !code_page)
        doubts_.emplace_back(
            error(*foreign_line,
                  "this text is neither Unicode nor Western, and the INF implies no one code page, so it "
                  "is read as Windows-1252 and may be garbled; save the file as UTF-16")
                .what());
    awaits_stamping_ = lowercase(name_).ends_with(".inx") || text.find("$ARCH$") != std::string::npos;
    const std::string lines = normalized(text);
    Scanner scanner(*this, lines);
    InfSection* section = nullptr;
    while (scanner.skip_empty_lines()) {
        if (scanner.at_section()) {
            InfSection opened{.number = scanner.number()};
            opened.name = scanner.section_name();
            section = &sections_.emplace(lowercase(opened.name), opened).first->second;
        } else if (section) {
            const std::string_view kind = std::string_view(section->name).substr(0, section->name.find('.'));
            const InfLine& line = section->lines.emplace_back(scanner.line(!equal_ignoring_case(kind, "Strings")));
            section->first_with_key.emplace(lowercase(line.key), section->lines.size() - 1);
        } else {
            scanner.skip_line();
        }
    }
    if (const auto line = scanner.open_quote())
        doubts_.emplace_back(error(*line, "a quotation mark is not closed, so its text ends with the line").what());
    // As on a Windows in American English.
    for (const char* language : {"Strings.0409", "Strings.0009", "Strings"}) {
        if (const InfSection* strings = find(language)) {
            for (const InfLine& line : strings->lines) strings_.emplace(lowercase(line.key), line.fields.front());
        }
    }
}

const InfSection* InfFile::find(std::string_view section) const {
    const auto found = sections_.find(lowercase(section));
    return found == sections_.end() ? nullptr : &found->second;
}

const InfSection& InfFile::require(std::string_view section, const InfLine& line) const {
    if (const InfSection* found = find(section)) return *found;
    throw error(line.number, cat("there is no section [", section, "]"));
}

std::string InfFile::expand(std::string_view text, const InfLine& line, const DirectoryResolver& resolve) const {
    std::string done;
    std::string rest;  // What follows the last directory id.
    std::optional<std::int64_t> directory;
    const auto flush = [&] {
        done += directory ? resolve(*directory, std::exchange(rest, {})) : std::exchange(rest, {});
    };
    while (true) {
        const std::size_t open = text.find('%');
        const std::size_t close = open == std::string_view::npos ? open : text.find('%', open + 1);
        if (close == std::string_view::npos) break;
        const std::string_view token = text.substr(open + 1, close - open - 1);
        rest += text.substr(0, open);
        text.remove_prefix(close + 1);
        const auto id = parse_integer(token);
        if (token.empty()) {
            rest += '%';
        } else if (const auto found = strings_.find(lowercase(token)); found != strings_.end()) {
            rest += found->second;
        } else if (id && resolve) {
            flush();
            directory = id;
        } else {
            rest += cat('%', token, '%');
        }
        if (done.size() + rest.size() > longest_field)
            throw error(line.number, "a field is too long once its strings are filled in");
    }
    rest += text;
    flush();
    return done;
}

std::vector<std::string> InfFile::undefined_strings(std::string_view text) const {
    const std::vector<std::string> parts = split(text, '%');
    std::vector<std::string> tokens;
    for (std::size_t at = 1; at + 1 < parts.size(); at += 2) {
        const std::string& token = parts[at];
        if (!token.empty() && !strings_.contains(lowercase(token)) && !is_folder_token(token, parts[at + 1]))
            tokens.push_back(token);
    }
    return tokens;
}

std::string InfFile::field(const InfLine& line, std::size_t index, const DirectoryResolver& resolve) const {
    return index < line.fields.size() ? expand(line.fields[index], line, resolve) : "";
}

std::vector<std::string> InfFile::fields(const InfLine& line, std::size_t first,
                                         const DirectoryResolver& resolve) const {
    std::vector<std::string> texts;
    for (std::size_t index = first; index < line.fields.size(); ++index) texts.push_back(field(line, index, resolve));
    return texts;
}

std::vector<std::pair<std::string, const InfLine*>> InfFile::list(const InfSection& section,
                                                                  std::string_view key) const {
    std::vector<std::pair<std::string, const InfLine*>> entries;
    for (const InfLine& line : section.lines) {
        if (!equal_ignoring_case(line.key, key)) continue;
        for (std::string& text : fields(line)) {
            if (!text.empty()) entries.emplace_back(std::move(text), &line);
        }
    }
    return entries;
}

std::uint32_t InfFile::number(const InfLine& line, std::size_t index, std::string_view what,
                              std::uint32_t largest) const {
    const std::string text = field(line, index);
    const auto value = parse_integer(text);
    const std::int64_t smallest = largest == UINT32_MAX ? INT32_MIN : 0;
    if (!value || *value < smallest || *value > largest)
        throw error(line.number, cat(what, " must be a number up to ", largest, ", not ", in_quotes(text)));
    return static_cast<std::uint32_t>(*value);
}

Error InfFile::error(std::size_t line, std::string_view message) const {
    return Error::usage(cat(name_, ':', line, ": ", printable(message)));
}

}  // namespace wia
