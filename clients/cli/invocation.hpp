#pragma once

#include <wia/client.hpp>

#include "command_line.hpp"
#include "trace_file.hpp"

namespace wia::cli {

// What one run of the program holds: the daemon and the connection, each made when a command first needs it.
class Invocation {
public:
    explicit Invocation(CommandLine options) : options_(std::move(options)) {}
    Invocation(const Invocation&) = delete;
    Invocation& operator=(const Invocation&) = delete;
    ~Invocation();

    const Service& service();
    const Device& device();
    // Another client, of a private daemon of its own unless one is running. `data` comes before the user's --data.
    Service separate_service(const std::vector<std::string>& data);
    // As the user gave it, so possibly empty.
    const std::string& device_id() const { return options_.daemon.device; }
    // Has the next command connect again, as it must after the device was unplugged.
    void forget_device() { device_.reset(); }

    // Makes the line's --set writes in order. Those that name no item go to `item`.
    void apply_settings(const CommandLine& line, const Item& item);
    // The same, with the root, for a command that has no item. Without settings it does not connect.
    void apply_settings(const CommandLine& line);
    // Finds the item, and applies the settings.
    Item prepare(const CommandLine& line, std::string_view path);

    // For a command whose own requests do not fail when a driver dies.
    void tell_of_crashes() { tells_of_crashes_ = true; }

    // Closes the connection and unloads a private driver, either of which can fail.
    void disconnect();
    // Writes the trace, and mentions what the service saw the driver do wrong.
    void finish();

private:
    Service reach(const PrivateDaemon& daemon) const;
    // With listeners for notices and for the trace file.
    Service connect(const PrivateDaemon& daemon);
    void apply_setting(const std::string& setting, const Item& item);

    CommandLine options_;
    std::optional<TraceFile> trace_;
    std::vector<Finding> findings_;
    std::optional<Service> service_;
    std::optional<Device> device_;
    bool tells_of_crashes_ = false;
    bool host_died_ = false;
};

// [ITEM:]PROP=VALUE
struct Setting {
    std::optional<std::string> item;
    std::string property, value;
};
Setting parse_setting(std::string_view text);

// Splits PROP=VALUE at the first equals sign.
std::pair<std::string, std::string> split_assignment(std::string_view text);

}  // namespace wia::cli
