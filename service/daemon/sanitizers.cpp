#include "sanitizers.hpp"

#include <cstdlib>
#include <fstream>

#include <wia/text.hpp>

namespace wia {
namespace {

// The names of a module's libraries and imports lie near its start.
constexpr std::size_t searched_bytes = std::size_t{4} << 20;

// The first string of a string table that starts so.
std::string name_in(const std::string& bytes, std::string_view start) {
    const std::size_t at = bytes.find(cat('\0', start));
    return at == std::string::npos ? "" : bytes.c_str() + at + 1;
}

// The user's own value comes last, where it overrides ours.
void prepend(Command& host, const char* variable, const std::string& value) {
    const char* own = std::getenv(variable);
    host.environment[variable] = own && *own ? cat(value, ':', own) : value;
}

}  // namespace

void prepare_for_sanitizers(Command& host, const std::filesystem::path& module) {
    std::error_code unreadable;
    std::string bytes(std::min<std::uintmax_t>(file_size(module, unreadable), searched_bytes), '\0');
    std::ifstream(module, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
    const bool address = !name_in(bytes, "__asan_init").empty();
    const bool undefined = !name_in(bytes, "__ubsan_handle_").empty();
    if (!address && !undefined) return;

    // Clang names no runtime in a module unless it is asked to, and GCC's serves it too.
    std::vector<std::string> runtimes{name_in(bytes, "libclang_rt.")};
    if (runtimes.front().empty()) {
        runtimes.clear();
        const std::string named = name_in(bytes, "libasan.so");
        if (address) runtimes.push_back(named.empty() ? "libasan.so.8" : named);
        if (undefined) runtimes.emplace_back("libubsan.so.1");
    }
    prepend(host, "LD_PRELOAD", join(runtimes, ":"));
    // The host looks for leaks itself, while the driver's functions still have names.
    prepend(host, "ASAN_OPTIONS", "leak_check_at_exit=0:print_legend=0");
    prepend(host, "UBSAN_OPTIONS", "halt_on_error=1:print_stacktrace=1");
}

}  // namespace wia
