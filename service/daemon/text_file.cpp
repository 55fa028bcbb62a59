#include "text_file.hpp"

#include <fcntl.h>
#include <iconv.h>

#include <array>
#include <memory>

#include <wia/descriptor.hpp>
#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia {
namespace {

constexpr std::size_t largest_file = std::size_t{16} << 20;

// A unit that the encoding does not define becomes U+FFFD.
std::string convert(std::string_view bytes, const char* encoding, std::size_t unit) {
    iconv_t opened = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(opened) == -1) throw Error::from_errno(cat("cannot decode ", encoding));
    const std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> converter(opened, iconv_close);
    std::string text(bytes.size() * 3, '\0');
    char* in = const_cast<char*>(bytes.data());
    char* out = text.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = text.size();
    while (in_left > 0 && iconv(opened, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1)) {
        const std::size_t skipped = std::min(unit, in_left);
        const std::size_t written = std::string_view("\uFFFD").copy(out, out_left);
        in += skipped;
        in_left -= skipped;
        out += written;
        out_left -= written;
    }
    text.resize(text.size() - out_left);
    return text;
}

}  // namespace

std::string decode_text(std::string_view bytes) {
    if (bytes.starts_with("\xEF\xBB\xBF")) return valid_utf8(bytes.substr(3));
    if (bytes.starts_with("\xFF\xFE")) return convert(bytes.substr(2), "UTF-16LE", 2);
    if (bytes.starts_with("\xFE\xFF")) return convert(bytes.substr(2), "UTF-16BE", 2);
    // These files start with an ASCII character, so a zero among the first two bytes gives UTF-16 away.
    if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0'))
        return convert(bytes, bytes[1] == '\0' ? "UTF-16LE" : "UTF-16BE", 2);
    return valid_utf8(bytes) == bytes ? std::string(bytes) : convert(bytes, "WINDOWS-1252", 1);
}

std::string read_text_file(const std::filesystem::path& file) {
    const std::string action = cat("cannot read ", file.string());
    const Descriptor input(open(file.c_str(), O_RDONLY | O_CLOEXEC));
    if (!input) throw Error::from_errno(action, Error::Blame::user);
    std::string bytes;
    std::array<char, 65536> block;
    while (const ssize_t count = TEMP_FAILURE_RETRY(read(input.get(), block.data(), block.size()))) {
        if (count < 0) throw Error::from_errno(action, Error::Blame::user);
        bytes.append(block.data(), static_cast<std::size_t>(count));
        if (bytes.size() > largest_file) throw Error::usage(cat(action, ": it is over ", largest_file >> 20, " MiB"));
    }
    return decode_text(bytes);
}

}  // namespace wia
