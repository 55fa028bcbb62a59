#include "source_lines.hpp"

#include <poll.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>

#include <wia/process.hpp>
#include <wia/text.hpp>

#include "pe_file.hpp"
#include "unix_socket.hpp"

namespace wia {
namespace {

// Nothing if it takes too long.
std::optional<std::string> ask_addr2line(const std::filesystem::path& library, std::uint64_t offset) {
    constexpr int patience_milliseconds = 5000;
    auto [ours, theirs] = socket_pair();
    const pid_t child =
        start_process({.arguments = {"addr2line", "-e", library, hex(PeFile(library).image_base() + offset)},
                       .descriptors = {{STDOUT_FILENO, theirs.get()}, {STDERR_FILENO, theirs.get()}}});
    theirs = {};
    pollfd answer{ours.get(), POLLIN, 0};
    const bool is_in_time = poll(&answer, 1, patience_milliseconds) == 1;
    char text[4096];
    const ssize_t count = is_in_time ? read(ours.get(), text, sizeof text) : 0;
    ::kill(child, SIGKILL);
    waitpid(child, nullptr, 0);
    if (!is_in_time) return std::nullopt;
    const std::string place(text, std::max<ssize_t>(count, 0));
    return place.substr(0, std::min(place.find(" (discriminator"), place.find('\n')));
}

}  // namespace

std::string SourceLines::complete(std::string_view line) {
    const std::size_t at = line.rfind(" at "), plus = line.rfind("+0x");
    if (lookups_left_ == 0 || !line.starts_with("  #") || at > plus || plus == line.npos) return std::string(line);
    const auto library = std::ranges::find_if(libraries_, [&](const std::filesystem::path& file) {
        return equal_ignoring_case(file.filename().native(), line.substr(at + 4, plus - at - 4));
    });
    const auto offset = parse_integer(line.substr(plus + 1));
    if (library == libraries_.end() || !offset) return std::string(line);
    try {
        const std::optional<std::string> place = ask_addr2line(*library, *offset);
        lookups_left_ = place ? lookups_left_ - 1 : 0;
        if (place && parse_integer(place->substr(place->rfind(':') + 1)).value_or(0) > 0)
            return cat(line.substr(0, at), " (", *place, ')', line.substr(at));
    } catch (const Error&) {
        lookups_left_ = 0;
    }
    return std::string(line);
}

}  // namespace wia
