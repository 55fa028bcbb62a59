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
    HostOptions host;
    bool verbose = false;
    bool is_private = false;
};

// Gives an exit status if the program has nothing more to do, as after --help. Bad usage throws an Error.
std::optional<int> parse_daemon_options(int count, char** arguments, DaemonOptions& options);

}  // namespace wia
