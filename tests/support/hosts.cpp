#include "hosts.hpp"

#include <wia/text.hpp>

#include "files.hpp"

namespace wia::test {
namespace {

std::string driver_in(std::string_view folder, Host host, std::string_view name) {
    return build_folder() /
           (host == Host::wine ? cat(folder, "-windows/", name, ".dll") : cat(folder, '/', name, ".so"));
}

}  // namespace

std::vector<Host> hosts() {
    if (exists(build_folder() / "lib/wiad/windows/wia-host.exe")) return {Host::linux_host, Host::wine};
    return {Host::linux_host};
}

const char* name_of(Host host) { return host == Host::wine ? "Wine" : "Linux"; }

std::string sample(Host host, std::string_view name) { return driver_in("lib/wiad/samples", host, name); }
std::string test_driver(Host host, std::string_view name) { return driver_in("tests/drivers", host, name); }

}  // namespace wia::test
