#pragma once

#include <wia/client.hpp>

#include "program.hpp"

namespace wia::test {

// An entry of a configuration.
struct TestDevice {
    std::string id;
    std::string driver;
    std::string more;  // Further JSON members, such as "data": {"Sheets": 3}.
};

// A standing wiad with a socket of its own, which many clients can reach.
class Daemon {
public:
    // Returns once it listens. `launcher` is a program such as prlimit to start it with.
    explicit Daemon(const std::vector<TestDevice>& devices, const Words& options = {}, const Words& launcher = {});
    Daemon(const Daemon&) = delete;
    Daemon& operator=(const Daemon&) = delete;
    ~Daemon();

    std::string socket() const { return folder_ / "socket"; }
    Service connect() const { return Service::connect(socket()); }
    // The command line of a wia that uses this daemon, for run or Program.
    Words wia(const Words& arguments) const { return Words{"wia", "--socket", socket()} + arguments; }
    DeviceStatus status(std::size_t device = 0) const { return connect().status().devices.at(device); }

    // Its standard error is the log.
    Program& program() { return program_; }
    // Sends SIGTERM, and waits.
    Finished stop();

private:
    TemporaryFolder folder_;
    Program program_;
};

// A private daemon with this one driver, and these KEY=VALUE pairs under DeviceData.
Service start_driver(const std::string& driver, const Words& data = {});

}  // namespace wia::test
