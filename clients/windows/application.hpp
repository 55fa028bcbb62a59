// Runs a Windows program under Wine, with a daemon as its WIA.
#pragma once

#include <map>

#include <wia/service.hpp>

#include "typed_settings.hpp"

namespace wia {

struct Application {
    std::filesystem::path program;
    std::vector<std::string> arguments;
    std::string device;             // The selected one, by its id.
    bool alone = false;             // It sees no other.
    std::vector<Setting> settings;  // For each of its connections to that device. Each names its item.
    bool verbose = false;
    bool on_display = false;
    std::filesystem::path temporary_folder;  // Its %TEMP%.
    std::map<int, int> descriptors;          // As for a Command.
};

// The service's listeners hear the daemon meanwhile. `must_end` is asked several times a second, and has the
// application killed. Gives the status as waitpid does. Throws an Error if Wine is missing.
int run_application(const Service& service, const Application& application, const std::function<bool()>& must_end);

}  // namespace wia
