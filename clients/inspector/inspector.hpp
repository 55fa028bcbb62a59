// wia inspect: one device, on a page in the browser.
#pragma once

#include <wia/service.hpp>

#include "typed_settings.hpp"

namespace wia::inspector {

struct Options {
    // Starts a new private daemon, with these KEY=VALUE pairs before the user's, or reaches the one that runs.
    std::function<Service(const std::vector<std::string>& data)> connect;
    std::string device;
    std::filesystem::path package;  // The file of --driver, if there is one.
    std::vector<Setting>
        settings;         // Those that name no item go to the root if it has the property, or else to the first source.
    std::string command;  // How wia reaches this device, for the head of the script.
    bool records_usb = false;
    std::uint16_t port = 0;  // 0 takes any that is free.
    std::function<void(const std::string& address)> ready;
    std::function<bool()> interrupted;
};

// Serves the page until it is interrupted.
void run_inspector(const Options& options);

}  // namespace wia::inspector
