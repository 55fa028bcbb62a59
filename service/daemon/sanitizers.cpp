#include "sanitizers.hpp"

#include <cstdlib>

#include <wia/locations.hpp>

#include "elf_file.hpp"

namespace wia {
namespace {

// The user's own value comes last, where it overrides ours.
void prepend(Command& host, const char* variable, const std::string& value) {
    const char* own = std::getenv(variable);
    host.environment[variable] = own && *own ? cat(value, ':', own) : value;
}

}  // namespace

void prepare_for_sanitizers(Command& host, const std::filesystem::path& module) {
    BinaryFile file(module);
    if (!file.starts_with(elf_signature)) return;
    const ElfFile library(file);
    const bool address = !library.name_starting("__asan_init").empty();
    const bool undefined = !library.name_starting("__ubsan_handle_").empty();
    if (!address && !undefined) return;
    // A host that was itself built with AddressSanitizer has its runtime, and refuses a second.
    if (BinaryFile own(program_folder() / "wia-host"); !ElfFile(own).name_starting("__asan_init").empty()) return;

    // Clang names no runtime in a module unless it is asked to, and GCC's serves it too.
    std::vector<std::string> runtimes{library.name_starting("libclang_rt.")};
    if (runtimes.front().empty()) {
        runtimes.clear();
        const std::string named = library.name_starting("libasan.so");
        if (address) runtimes.push_back(named.empty() ? "libasan.so.8" : named);
        if (undefined) runtimes.emplace_back("libubsan.so.1");
    }
    prepend(host, "LD_PRELOAD", join(runtimes, ":"));
    // The host looks for leaks itself, while the driver's functions still have names.
    prepend(host, "ASAN_OPTIONS", "leak_check_at_exit=0:print_legend=0");
    prepend(host, "UBSAN_OPTIONS", "halt_on_error=1:print_stacktrace=1");
}

}  // namespace wia
