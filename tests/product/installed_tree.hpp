#pragma once

#include "support.hpp"

namespace wia::test {

// The build, installed and then moved to a folder with an awkward name.
class InstalledTree {
public:
    InstalledTree() {
        const Finished installed = run({"cmake", "--install", build_folder(), "--prefix", holder_ / "first"});
        INFO(installed.err);
        REQUIRE(installed.status == 0);
        std::filesystem::rename(holder_ / "first", prefix());
    }

    std::string prefix() const { return holder_ / "moved hère"; }

    // Runs a script in `work` with this tree on PATH in place of the build tree. Every command must succeed.
    std::string shell(const std::string& script) const {
        const std::string path = std::getenv("PATH");
        const Finished finished = run({"bash", "-c", "set -euo pipefail; cd \"$WORK\"\n" + script}, {},
                                      {{"PATH", cat(prefix(), "/bin", path.substr(path.find(':')))},
                                       {"PREFIX", prefix()},
                                       {"WORK", work.path()},
                                       {"SOURCE", source_folder()},
                                       {"CMAKE_GENERATOR", "Ninja"}});
        INFO(script << '\n' << finished.out << finished.err);
        REQUIRE(finished.status == 0);
        return finished.out;
    }

    TemporaryFolder work;

private:
    TemporaryFolder holder_;
};

}  // namespace wia::test
