#include <wia/text.hpp>

#include <algorithm>
#include <charconv>
#include <cstdio>
#include <numeric>
#include <utility>

namespace wia {
namespace {

constexpr char32_t replacement = 0xFFFD;

bool is_surrogate(char32_t code) { return code >= 0xD800 && code <= 0xDFFF; }

void append_utf8(std::string& text, char32_t code) {
    if (code > 0x10FFFF || is_surrogate(code)) code = replacement;
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const int continuations = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>((0xFF80U >> continuations) | (code >> (6 * continuations)));
    for (int i = continuations - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
}

char32_t take_utf8(std::string_view& text) {
    const auto lead = static_cast<unsigned char>(text.front());
    text.remove_prefix(1);
    if (lead < 0x80) return lead;
    if (lead < 0xC2 || lead > 0xF4) return replacement;
    const int continuations = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    char32_t code = lead & (0x3FU >> continuations);
    for (int i = 0; i < continuations; ++i) {
        if (text.empty() || (text.front() & 0xC0) != 0x80) return replacement;
        code = code << 6 | static_cast<char32_t>(text.front() & 0x3F);
        text.remove_prefix(1);
    }
    constexpr char32_t shortest[] = {0, 0x80, 0x800, 0x10000};
    return code < shortest[continuations] || code > 0x10FFFF || is_surrogate(code) ? replacement : code;
}

char lower(char letter) { return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter; }

// Swapping two neighbours is one edit.
std::size_t edit_distance(std::string_view from, std::string_view to) {
    const std::string a = lowercase(from), b = lowercase(to);
    std::vector<std::size_t> older, old, row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        older = std::exchange(old, row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1), old[j] + 1, row[j - 1] + 1});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = std::min(row[j], older[j - 2] + 1);
        }
    }
    return row.back();
}

}  // namespace

std::string to_utf8(std::wstring_view text) {
    std::string result;
    for (std::size_t i = 0; i < text.size(); ++i) {
        auto code = static_cast<char32_t>(text[i]);
        const auto next = i + 1 < text.size() ? static_cast<char32_t>(text[i + 1]) : 0;
        if ((code & ~0x3FFU) == 0xD800 && (next & ~0x3FFU) == 0xDC00) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (next & 0x3FF));
            ++i;
        }
        append_utf8(result, code);
    }
    return result;
}

std::wstring to_wide(std::string_view text) {
    std::wstring result;
    while (!text.empty()) {
        char32_t code = take_utf8(text);
        if (sizeof(wchar_t) == 2 && code >= 0x10000) {
            result += static_cast<wchar_t>(0xD800 + ((code - 0x10000) >> 10));
            code = 0xDC00 + (code & 0x3FF);
        }
        result += static_cast<wchar_t>(code);
    }
    return result;
}

std::string valid_utf8(std::string_view text) {
    std::string result;
    while (!text.empty()) append_utf8(result, take_utf8(text));
    return result;
}

std::string printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const char32_t code = take_utf8(text);
        const bool control = code < 0x20 || (code >= 0x7F && code <= 0x9F);
        const bool layout = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
        if (control || layout || code == 0xFFFE || code == 0xFFFF) {
            char escape[12];
            std::snprintf(escape, sizeof escape, control ? "\\x%02x" : "\\u%04x", static_cast<unsigned>(code));
            result += escape;
        } else {
            append_utf8(result, code);
        }
    }
    return result;
}

std::string lowercase(std::string_view text) {
    std::string result(text);
    std::transform(result.begin(), result.end(), result.begin(), lower);
    return result;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](char x, char y) { return lower(x) == lower(y); });
}

std::string_view trim(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n";
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(blanks)));
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> parts(1);
    for (const char letter : text) {
        if (letter == separator) {
            parts.emplace_back();
        } else {
            parts.back() += letter;
        }
    }
    return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
    std::string text;
    for (const auto& part : parts) text.append(&part == parts.data() ? "" : separator).append(part);
    return text;
}

std::string hex(std::uint64_t value) {
    char text[20];
    std::snprintf(text, sizeof text, "0x%08llX", static_cast<unsigned long long>(value));
    return text;
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
    const bool negative = text.starts_with('-');
    if (negative || text.starts_with('+')) text.remove_prefix(1);
    const bool hexadecimal = text.starts_with("0x") || text.starts_with("0X");
    if (hexadecimal) text.remove_prefix(2);
    std::uint64_t magnitude = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), magnitude, hexadecimal ? 16 : 10);
    if (error != std::errc{} || end != text.data() + text.size() || magnitude > INT64_MAX) return std::nullopt;
    return negative ? -static_cast<std::int64_t>(magnitude) : static_cast<std::int64_t>(magnitude);
}

std::string nearest(std::string_view word, const std::vector<std::string>& choices) {
    return *std::min_element(choices.begin(), choices.end(), [word](const auto& a, const auto& b) {
        return edit_distance(word, a) < edit_distance(word, b);
    });
}

std::optional<std::string> suggestion(std::string_view word, const std::vector<std::string>& choices) {
    constexpr std::size_t longest_word = 100, shortest_stem = 4;
    if (choices.empty() || word.size() > longest_word) return std::nullopt;
    std::string best = nearest(word, choices);
    const bool looks_alike = !word.empty() && word.size() == best.size() && lower(word[0]) == lower(best[0]);
    if (edit_distance(word, best) <= std::min<std::size_t>(word.size() / (looks_alike ? 2 : 3), 3)) return best;
    // As "properties" for "props", or "res" for "resolution".
    std::vector<std::string> kin;
    for (const std::string& choice : choices) {
        const std::size_t stem = std::min(word.size(), std::max(choice.size() - 1, shortest_stem));
        if (stem >= 3 && equal_ignoring_case(word.substr(0, stem), choice.substr(0, stem))) kin.push_back(choice);
    }
    return kin.size() == 1 ? std::optional(kin.front()) : std::nullopt;
}

}  // namespace wia
