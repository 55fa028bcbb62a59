#include "text_file.hpp"

#include <fcntl.h>
#include <iconv.h>

#include <array>
#include <memory>
#include <utility>

#include <wia/descriptor.hpp>
#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia {
namespace {

constexpr std::size_t largest_file = std::size_t{16} << 20;
constexpr std::string_view byte_order_mark = "\uFEFF";

// False at the end of the input.
bool read_more(int descriptor, std::string& bytes, std::string_view action) {
    std::array<char, 65536> block;
    const ssize_t count = TEMP_FAILURE_RETRY(read(descriptor, block.data(), block.size()));
    if (count < 0) throw Error::from_errno(action, Error::Blame::user);
    bytes.append(block.data(), static_cast<std::size_t>(count));
    return count > 0;
}

// These files start with Latin characters, so without a mark the zeros among the first four bytes give UTF-16 away.
TextEncoding encoding_of(std::string_view bytes) {
    const auto zeros_from = [&](std::size_t at) {
        return bytes.size() >= 4 && !bytes[at] && !bytes[at + 2] && bytes[1 - at] && bytes[3 - at];
    };
    if (bytes.starts_with("\xFF\xFE") || zeros_from(1)) return TextEncoding::utf16_little_endian;
    if (bytes.starts_with("\xFE\xFF") || zeros_from(0)) return TextEncoding::utf16_big_endian;
    return TextEncoding::utf8;
}

std::size_t unit_bytes(TextEncoding encoding) { return encoding == TextEncoding::utf8 ? 1 : 2; }

wchar_t first_unit(std::string_view bytes, TextEncoding encoding) {
    const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(bytes[at]); };
    if (encoding == TextEncoding::utf8) return byte(0);
    return encoding == TextEncoding::utf16_big_endian ? byte(0) << 8 | byte(1) : byte(1) << 8 | byte(0);
}

struct Decoded {
    std::string text;  // Without the mark, and with U+FFFD for what is ill-formed.
    bool well_formed = true;
};

Decoded decode(std::string_view bytes, TextEncoding encoding) {
    Decoded decoded;
    if (encoding == TextEncoding::utf8) {
        decoded.text = valid_utf8(bytes);
        decoded.well_formed = decoded.text == bytes;
    } else {
        std::wstring units;
        bool pair_open = false;
        for (; bytes.size() >= 2; bytes.remove_prefix(2)) {
            units += first_unit(bytes, encoding);
            const int kind = units.back() & 0xFC00;
            if (std::exchange(pair_open, kind == 0xD800) != (kind == 0xDC00)) decoded.well_formed = false;
        }
        decoded.text = to_utf8(units);
        if (pair_open || !bytes.empty()) decoded.well_formed = false;
    }
    if (decoded.text.starts_with(byte_order_mark)) decoded.text.erase(0, byte_order_mark.size());
    return decoded;
}

// A byte that the code page does not define becomes U+FFFD.
std::string from_code_page(std::string_view bytes, int code_page) {
    iconv_t opened = iconv_open("UTF-8", cat("CP", code_page).c_str());
    if (reinterpret_cast<std::intptr_t>(opened) == -1)
        throw Error::from_errno(cat("cannot decode code page ", code_page));
    const std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> converter(opened, iconv_close);
    std::string text(bytes.size() * 3, '\0');
    char* in = const_cast<char*>(bytes.data());
    char* out = text.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = text.size();
    while (in_left > 0 && iconv(opened, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1)) {
        const std::size_t written = std::string_view("\uFFFD").copy(out, out_left);
        ++in;
        --in_left;
        out += written;
        out_left -= written;
    }
    iconv(opened, nullptr, nullptr, &out, &out_left);
    text.resize(text.size() - out_left);
    return text;
}

// Western words have few letters beyond ASCII, and the others hardly any within it.
bool has_foreign_word(std::string_view line) {
    int beyond = 0, within = 0;
    for (const char byte : cat(line.substr(0, line.find(';')), ' ')) {
        if (byte & 0x80) {
            ++beyond;
        } else if (byte >= '@' && (beyond > 0 || std::isalpha(byte))) {
            ++within;
        } else if (beyond >= 2 && beyond >= within) {
            return true;
        } else {
            beyond = within = 0;
        }
    }
    return false;
}

}  // namespace

std::string read_hand_written_file(const std::filesystem::path& file) {
    const std::string action = cat("cannot read ", file.string());
    const Descriptor input(open(file.c_str(), O_RDONLY | O_CLOEXEC));
    if (!input) throw Error::from_errno(action, Error::Blame::user);
    std::string bytes;
    while (read_more(input.get(), bytes, action)) {
        if (bytes.size() > largest_file) throw Error::usage(cat(action, ": it is over ", largest_file >> 20, " MiB"));
    }
    return bytes;
}

WindowsText decode_windows_text(std::string_view bytes, std::optional<int> foreign_code_page) {
    constexpr int western = 1252;
    const TextEncoding encoding = encoding_of(bytes);
    if (encoding != TextEncoding::utf8 || bytes.starts_with(byte_order_mark)) return {decode(bytes, encoding).text};
    WindowsText result;
    for (std::size_t number = 1; !bytes.empty(); ++number) {
        std::size_t end = std::min(bytes.find_first_of("\r\n"), bytes.size() - 1);
        if (bytes.substr(end, 2) == "\r\n") ++end;
        const std::string_view line = bytes.substr(0, end + 1);
        const Decoded decoded = decode(line, encoding);
        const bool is_foreign = !decoded.well_formed && has_foreign_word(line);
        if (is_foreign && !result.foreign_line) result.foreign_line = number;
        result.text += decoded.well_formed
                           ? decoded.text
                           : from_code_page(line, is_foreign ? foreign_code_page.value_or(western) : western);
        bytes.remove_prefix(line.size());
    }
    return result;
}

bool TextLines::await(std::size_t count) {
    while (rest().size() < count && descriptor_ >= 0) {
        bytes_.erase(0, std::exchange(taken_, 0));
        if (!read_more(descriptor_, bytes_, "cannot read")) descriptor_ = -1;
    }
    return rest().size() >= count;
}

std::optional<std::string> TextLines::next() {
    if (number_++ == 0) {
        if (await(2) && rest().find('\0') < 2) await(4);
        encoding_ = encoding_of(rest());
    }
    const std::size_t width = unit_bytes(encoding_);
    std::string line;
    bool has_end = false;
    while (!has_end && await(width)) {
        const std::string_view bytes = rest().substr(0, width);
        const wchar_t unit = first_unit(bytes, encoding_);
        taken_ += width;
        if (unit == 0) throw Error::usage("a NUL character is not text; save the file as UTF-8");
        if (line.size() > largest_file) throw Error::usage(cat("the line is over ", largest_file >> 20, " MiB"));
        // Waiting to see whether LF follows CR would hold up a line that is whole.
        if (std::exchange(after_carriage_return_, unit == '\r') && unit == '\n') continue;
        has_end = unit == '\r' || unit == '\n';
        if (!has_end) line += bytes;
    }
    if (!has_end) {
        line += rest();
        taken_ = bytes_.size();
        if (line.empty()) return std::nullopt;
    }
    Decoded decoded = decode(line, encoding_);
    if (!decoded.well_formed)
        throw Error::usage(cat("this is not valid ", width == 1 ? "UTF-8" : "UTF-16", "; save the file as UTF-8"));
    return std::move(decoded.text);
}

}  // namespace wia
