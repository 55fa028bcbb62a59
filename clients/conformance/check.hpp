// The conformance checker.
#pragma once

#include "verdict.hpp"

namespace wia::check {

struct CheckOptions {
    std::string device;
    std::vector<std::string> only;  // Ids and families.
    std::vector<std::string> skip;
    std::vector<std::string> scenarios;  // In place of those that the rules call for.
    std::uint32_t seed = 1;
    std::optional<unsigned> jobs;
    unsigned shard = 1;
    unsigned shards = 1;
    bool strict = false;
    bool allow_delete = false;
    bool quick = false;
    std::vector<std::string> data;                         // The user's own KEY=VALUE pairs.
    std::optional<std::chrono::duration<double>> timeout;  // The daemon's. Without one, nothing is bounded.
    std::string command;  // Such as "wia --driver mine.inf", for the lines that reproduce a finding.
    std::function<void(std::string_view scenario, int percent)> progress;
    std::function<void(std::string_view text)> notice;
    std::function<bool()> interrupted;  // Asked from several threads.
};

// Gives a client of a daemon that has the device. A private one gets these KEY=VALUE pairs for its DeviceData.
using Connector = std::function<Service(const std::vector<std::string>& data)>;

// Throws an Error only for bad usage, and for a daemon that cannot be had.
Verdict run_check(const CheckOptions& options, const Connector& connect);

}  // namespace wia::check
