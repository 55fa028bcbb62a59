#pragma once

#include "support.hpp"

namespace wia::test {

// SANE loads our backend and no other, so that nothing probes a bus or a network.
inline std::map<std::string, std::string> sane_environment(const std::string& socket) {
    return {{"SANE_CONFIG_DIR", build_folder() / "share/wiad/sane"},
            {"LD_LIBRARY_PATH", build_folder() / "lib/sane"},
            {"WIAD_SOCKET", socket}};
}

}  // namespace wia::test
