#define CATCH_CONFIG_RUNNER
#include "catch.hpp"

#include <csignal>

#include "files.hpp"

// Keeps the tests from the user's daemon, configuration, history and Wine prefix.
int main(int count, char** arguments) {
    using namespace wia::test;
    const TemporaryFolder home;
    for (const char* variable : {"XDG_RUNTIME_DIR", "XDG_CONFIG_HOME", "XDG_STATE_HOME"})
        setenv(variable, home.path().c_str(), 1);
    setenv("XDG_CACHE_HOME", (build_folder() / "tests" / "cache").c_str(), 1);
    for (const char* variable : {"WIAD_SOCKET", "DISPLAY", "WAYLAND_DISPLAY"}) unsetenv(variable);
    const char* path = std::getenv("PATH");
    setenv("PATH", ((build_folder() / "bin").native() + ':' + (path ? path : "/usr/bin:/bin")).c_str(), 1);
    std::signal(SIGPIPE, SIG_IGN);
    return Catch::Session().run(count, arguments);
}
