// Text as people and Windows programs save it: UTF-8 or either order of UTF-16, with or without a byte order mark.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace wia {

// Throws a usage Error that names the file if it cannot be read or is larger than any hand-written file.
std::string read_hand_written_file(const std::filesystem::path& file);

struct WindowsText {
    std::string text;                         // UTF-8 without the mark. Line ends are as they were.
    std::optional<std::size_t> foreign_line;  // The first that is neither Unicode nor like a Western language.
};

// For INF files, which Windows also takes in its own code page. A line that is not Unicode counts as Windows-1252, or
// as `foreign_code_page` if it does not look Western.
WindowsText decode_windows_text(std::string_view bytes, std::optional<int> foreign_code_page = {});

enum class TextEncoding { utf8, utf16_little_endian, utf16_big_endian };

// The lines of Unicode text, in UTF-8 and without their ends, which may be LF, CRLF or CR.
class TextLines {
public:
    explicit TextLines(std::string bytes) : bytes_(std::move(bytes)) {}
    // Gives each line as soon as it has arrived. The descriptor stays the caller's.
    explicit TextLines(int descriptor) : descriptor_(descriptor) {}

    // Nothing at the end. A line that is not Unicode text throws a usage Error, because any code page would be a guess.
    std::optional<std::string> next();
    // Of the line that `next` last gave or refused.
    std::size_t number() const { return number_; }

private:
    // False if the text ends first.
    bool await(std::size_t count);
    std::string_view rest() const { return std::string_view(bytes_).substr(taken_); }

    int descriptor_ = -1;  // While more may come.
    std::string bytes_;
    std::size_t taken_ = 0;
    TextEncoding encoding_ = TextEncoding::utf8;
    std::size_t number_ = 0;
    bool after_carriage_return_ = false;
};

}  // namespace wia
