// The two kinds of host, and where the drivers for each are.
#pragma once

#include <string>
#include <vector>

namespace wia::test {

enum class Host { linux_host, wine };

// Wine is among them if the Windows host has been built.
std::vector<Host> hosts();
const char* name_of(Host host);

// The .so or .dll of a sample, or of a driver in tests/drivers.
std::string sample(Host host, std::string_view name);
std::string test_driver(Host host, std::string_view name);

}  // namespace wia::test

// Declares `host`, and runs the rest of the test case once for each.
#define ON_EACH_HOST(host)                                                         \
    const auto host = GENERATE(Catch::Generators::from_range(wia::test::hosts())); \
    INFO("on the " << wia::test::name_of(host) << " host")
