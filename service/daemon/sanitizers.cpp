#include "sanitizers.hpp"

#include <cstdlib>

#include <wia/locations.hpp>
#include <wia/text.hpp>

#include "module_file.hpp"

namespace wia {
namespace {

// The user's own value comes last, where it overrides ours.
void prepend(Command& host, const char* variable, const std::string& value) {
    const char* own = std::getenv(variable);
    host.environment[variable] = own && *own ? cat(value, ':', own) : value;
}

}  // namespace

void prepare_for_sanitizers(Command& host, const std::filesystem::path& module) {
    // The driver may have been rebuilt since it was installed.
    const std::vector<std::string> runtimes = inspect_module(module).sanitizer_runtimes;
    // A host that was itself built with AddressSanitizer has its runtime, and refuses a second.
    if (runtimes.empty() || inspect_module(program_folder() / "wia-host").has_address_sanitizer) return;
    prepend(host, "LD_PRELOAD", join(runtimes, ":"));
    // The host looks for leaks itself, while the driver's functions still have names.
    prepend(host, "ASAN_OPTIONS", "leak_check_at_exit=0:print_legend=0");
    prepend(host, "UBSAN_OPTIONS", "halt_on_error=1:print_stacktrace=1");
}

}  // namespace wia
