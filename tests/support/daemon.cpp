#include "daemon.hpp"

#include <wia/text.hpp>

namespace wia::test {
namespace {

std::string configuration_of(const std::vector<TestDevice>& devices) {
    Words entries;
    for (const TestDevice& device : devices)
        entries.push_back(cat(R"({"id": ")", device.id, R"(", "driver": ")", device.driver, '"',
                              device.more.empty() ? "" : ", ", device.more, '}'));
    return cat(R"({"version": 1, "devices": [)", join(entries, ",\n"), "]}");
}

}  // namespace

Daemon::Daemon(const std::vector<TestDevice>& devices, const Words& options, const Words& launcher)
    : program_(
          launcher +
          Words{"wiad", "--config", folder_.write("devices.json", configuration_of(devices)), "--socket", socket()} +
          options) {
    const auto listening = [&] { return program_.err().find("listening on") != std::string::npos; };
    if (!eventually([&] { return listening() || !is_running(program_.pid()); }) || !listening())
        throw Error(E_FAIL, "wiad did not start: " + program_.err());
}

Daemon::~Daemon() {
    try {
        stop();
    } catch (const Error&) {
        // A test that cares how the daemon ends calls stop itself.
    }
}

Finished Daemon::stop() {
    program_.signal(SIGTERM);
    return program_.wait();
}

Service start_driver(const std::string& driver, const Words& data) {
    return Service::start({.driver = driver, .data = data});
}

}  // namespace wia::test
