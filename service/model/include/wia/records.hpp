// The records that pass between hosts, the daemon and clients.
#pragma once

#include <wia.h>

#include <chrono>

#include <wia/value.hpp>

namespace wia {

// Names one CreateDevice of one client.
enum class ConnectionId : std::uint32_t {};
// Names an application item within its connection. Ids are not reused.
enum class ItemId : std::uint32_t { none = 0, root = 1 };

enum class DriverModel { wia1 = 1, wia2 = 2 };

struct ItemInfo {
    ItemId item{};
    ItemId parent{};
    std::string name;
    std::string full_name;
    LONG flags = 0;
};

// A command or an event that a driver declares.
struct Capability {
    GUID guid{};
    ULONG flags = 0;
    std::string name;
    std::string description;
};

struct Capabilities {
    std::vector<Capability> commands;
    std::vector<Capability> events;
};

struct Event {
    std::string device;
    GUID guid{};
    std::string item;          // A full name, or empty.
    std::uint64_t missed = 0;  // If not zero this is no event, but the number of events that were lost at this point.
    std::string description;   // As the driver declared it, or empty.
};

// What a user can do to a device's plug and power.
enum class PnpEvent { connect, disconnect, suspend, resume };

// One call into a driver or out of it.
struct CallRecord {
    enum class Callee { driver, service };

    std::string device;
    std::uint64_t sequence = 0;  // Counts the host's calls in the order in which they began.
    std::uint32_t thread = 0;    // Counts the host's threads from 1.
    std::uint32_t depth = 0;     // Calls in progress around this one on its thread.
    Callee callee = Callee::driver;
    std::string name;
    std::vector<std::pair<std::string, std::string>> arguments;
    HRESULT result = S_OK;
    std::chrono::nanoseconds start{};  // Since the host started.
    std::chrono::nanoseconds duration{};
};

// A breach of a conformance rule that the engine saw, and carried on from.
struct Finding {
    std::string rule;
    std::string item;
    std::string message;
};

// The end of a host that was not asked to end.
struct Crash {
    std::string device;
    std::string message;
    std::string call;              // The driver call in progress, or empty.
    bool timeout = false;          // The watchdog ended it.
    std::vector<std::string> log;  // The host's last output, with the backtrace or a sanitizer's report.
    std::string transfer;          // The USB transfer that was pending, or empty.
    bool link_failed = false;      // The host was ended because its USB link had failed, and not for the driver's sake.
};

// The start of a page, or of a file that holds several.
struct StreamInfo {
    std::string name;
    std::string full_name;
    GUID format{};
};

// Makes the callbacks and streams of one transfer awkward, in ways that a client is entitled to be.
struct TransferFaults {
    enum class Point { none, next_stream, callback, stream_access };

    Point point = Point::none;
    std::uint32_t occurrence = 1;  // Counts the calls at that point from 1.
    HRESULT result = S_OK;         // What that call returns. S_OK from GetNextStream comes with a null stream.
    std::uint32_t prefill = 0;     // Bytes that each stream holds already.
    bool move_position = false;    // Each callback moves the stream's position.
    bool forward_only = false;     // Streams refuse to seek backwards.
    bool no_callback = false;      // A WIA 1.0 file transfer has none.
};

struct TransferOptions {
    bool children = false;          // Acquire the items in a folder.
    LONG buffer_size = 1 << 20;     // Of a WIA 1.0 memory transfer. Raised to the driver's minimum.
    bool double_buffering = false;  // Splits that buffer in two.
    TransferFaults faults;
};

struct DiagnosticResult {
    DWORD generic_error = 0;
    DWORD vendor_error = 0;
    std::string text;
};

struct DeviceInfo {
    std::string id;
    std::string name;
    std::string manufacturer;
    std::string type;    // "scanner", "camera", "video" or "unknown".
    std::string driver;  // The file that is loaded.
    std::string host;    // "linux" or "wine".
    std::vector<std::string> hardware_ids;
    std::string problem;  // Why it cannot be used. Empty if nothing is known against it.
};

namespace extension_kind {
inline constexpr std::string_view image_filter = "imageprocessingfilter";
inline constexpr std::string_view segmentation_filter = "segmentationfilter";
inline constexpr std::string_view error_handler = "errorhandler";
}  // namespace extension_kind

// A COM class that a driver's package registers to run in applications.
struct Extension {
    std::string kind;  // In lower case.
    GUID class_id{};
    std::string server;  // The DLL, as Wine names it. Empty if the package has none.
};

struct DeviceStatus {
    std::string id;
    std::string state;  // "stopped", "starting", "running", "transferring", "stopping" or "disconnected".
    std::int32_t pid = 0;
    std::uint32_t connections = 0;
    std::string failure;  // Why the last host ended, if it was not asked to.
};

struct ServiceStatus {
    std::int32_t pid = 0;
    std::uint32_t clients = 0;
    std::vector<DeviceStatus> devices;
};

}  // namespace wia
