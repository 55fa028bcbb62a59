#pragma once

#include <filesystem>
#include <functional>

#include <wia/device.hpp>
#include <wia/installation.hpp>

namespace wia {

// For a daemon of the program's own. With neither a driver nor a configuration, it has the sample devices.
struct PrivateDaemon {
    std::filesystem::path driver;
    std::string class_id;
    std::filesystem::path configuration;
    std::string device;             // The one that `data` is for.
    std::vector<std::string> data;  // KEY=VALUE
    std::optional<double> timeout_seconds;
    std::vector<std::string> host_wrapper;  // A program such as gdb, with its arguments.
    bool verbose = false;
    bool quiet = false;             // Drop the daemon's log, which holds what drivers print.
    std::filesystem::path program;  // wiad, if it is neither beside this program nor on PATH.
    std::string usb;                // The link on the USB port of `device`, such as "replay:scan.pcapng".
    std::filesystem::path usb_recording;
    bool for_check = false;  // A device without a USB link gets that of its check settings.
};

// What the daemon says unasked. Each is optional, is called during some other call, and must not call the library.
struct Listeners {
    std::function<void(const Finding&)> finding;
    std::function<void(const Crash&)> crash;
    std::function<void(std::string_view text)> notice;
    // These two need Service::trace.
    std::function<void(const CallRecord&)> call;
    std::function<void(std::string_view rule)> exercised;
    // Now and then while a transfer waits for the driver. Unlike the others, it may do what a TransferSink may.
    std::function<void()> idle;
    // A call into the driver has begun, and has no arguments yet. This must be set before Service::trace.
    std::function<void(const CallRecord&)> call_start;
    // The driver has accepted a write of this client's.
    std::function<void(const ItemInfo&, const std::vector<Assignment>&)> write;
};

// A client of one daemon. An empty device id means the only device, or else "scanner".
class Service {
public:
    static Service connect(const std::filesystem::path& socket);
    // The daemon ends with the last Service, Device or Item that uses it.
    static Service start(const PrivateDaemon& daemon);
    // The daemon at WIAD_SOCKET, or at the default socket. If neither is named or runs, starts `fallback`.
    static Service find(const PrivateDaemon& fallback = {});

    bool is_private() const;
    Listeners& listeners() const;

    std::vector<DeviceInfo> devices() const;
    // The one that `open` would take.
    DeviceInfo device(std::string_view name = {}) const;
    ServiceStatus status() const;
    CheckSettings check_settings(std::string_view device = {}) const;
    // Nothing if the device was installed without an INF.
    std::optional<InfReport> inf_report(std::string_view device = {}) const;
    // What is known of the device without loading its driver. It has no registry values.
    Installation installation(std::string_view device = {}) const;
    std::vector<Extension> extensions(std::string_view device = {}) const;
    // Where more clients can reach this daemon, even a private one.
    std::string socket() const;
    // Makes a new connection, with property values of its own.
    Device open(std::string_view device = {}) const;

    void watch(std::string_view device) const;
    void watch_all() const;
    void unwatch(std::string_view device) const;
    // Nothing if the time runs out or the wait is interrupted.
    std::optional<Event> next_event(std::optional<std::chrono::milliseconds> timeout = {}) const;

    // Has the daemon report every call into a driver and out of it.
    void trace(bool on = true) const;
    void cause(PnpEvent event, std::string_view device = {}) const;
    // One fault waits at a time. If no host runs, it counts from the start of the next.
    void inject(UsbFault fault, std::string_view device = {}) const;
    // Ends the device's host, and with it this client's connections. The next one gets a new host.
    void unload(std::string_view device = {}) const;

    // Cancels the transfer in progress, or ends a wait for an event; or else does so to the next of either.
    // This may be called from any thread and from a signal handler.
    void interrupt() const;
    // Leaves the daemon, so that the call in progress and every later one fails. Any thread may call this too.
    void hang_up() const;
    // Takes back an interrupt that nothing has met yet.
    void clear_interrupt() const;

private:
    explicit Service(std::shared_ptr<Session> session);

    std::shared_ptr<Session> session_;
};

}  // namespace wia
