#pragma once

#include <set>

#include <wia/client.hpp>

#include "command_line.hpp"
#include "trace_file.hpp"
#include "trace_printer.hpp"
#include "typed_settings.hpp"

namespace wia::cli {

// What one run of the program holds: the daemon and the connection, each made when a command first needs it.
class Invocation {
public:
    enum class Purpose { work, check };

    explicit Invocation(CommandLine options) : options_(std::move(options)) {}
    Invocation(const Invocation&) = delete;
    Invocation& operator=(const Invocation&) = delete;
    ~Invocation();

    const Service& service();
    const Device& device();
    // Another client, of a private daemon of its own unless one is running. `data` comes before the user's --data.
    Service separate_service(const std::vector<std::string>& data, Purpose purpose);
    // As the user gave it, so possibly empty.
    const std::string& device_id() const { return options_.daemon.device; }
    // Has the next command connect again, as it must after the device was unplugged.
    void forget_device() { device_.reset(), written_.clear(); }
    // One write of the user's.
    void write(const Item& item, const std::vector<Setting>& settings);
    // Whether the user has written the property on this connection.
    bool has_written(const Item& item, PROPID id) const { return written_.contains({item.info().item, id}); }
    // A recording cannot answer what it was not asked.
    bool replays() const { return options_.daemon.usb.starts_with("replay:"); }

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
    Service reach(const PrivateDaemon& daemon);
    // With listeners for notices and for the trace file.
    Service connect(const PrivateDaemon& daemon);
    void apply_setting(const CommandLine& line, const std::string& setting, const Item& item);

    CommandLine options_;
    std::optional<TraceFile> trace_;
    std::optional<TracePrinter> printer_;
    std::set<std::pair<ItemId, PROPID>> written_;
    std::vector<Finding> findings_;
    std::optional<Service> service_;
    std::optional<Device> device_;
    bool tells_of_crashes_ = false;
    bool host_died_ = false;
    bool told_of_samples_ = false;
};

// An INF file in this folder or in the build folder of a driver's project, or else nothing.
std::optional<std::filesystem::path> driver_nearby();

}  // namespace wia::cli
