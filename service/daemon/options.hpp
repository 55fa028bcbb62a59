#pragma once

#include "host_command.hpp"

namespace wia {

struct DaemonOptions {
    std::filesystem::path configuration;
    std::filesystem::path socket;
    std::filesystem::path driver;
    std::string class_id;
    std::string device;
    std::vector<std::string> data;
    std::string usb;
    std::filesystem::path usb_recording;
    HostOptions host;
    bool verbose = false;
    bool is_private = false;
    bool for_check = false;  // A device without a USB link gets that of its check settings.
};

// Gives an exit status if the program has nothing more to do, as after --help. Bad usage throws an Error.
std::optional<int> parse_daemon_options(int count, char** arguments, DaemonOptions& options);

}  // namespace wia
