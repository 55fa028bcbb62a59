// What the conformance checker needs from the service.
#pragma once

#include <wia/records.hpp>

namespace wia {

// Calls that Windows can make but no client can cause. What they show arrives as findings.
enum class Probe {
    capability_kinds,
    returned_arrays,
    contended_lock,
    unknown_command,
    unknown_device_error,
    idle_events,
    idle_cancel,
    null_handle,
    event_during_transfer,
    unlock_after_close,
    disconnect_event
};

// Something that a person would do to the hardware. In a target or a value, %n is the action's number and %t the folder
// for temporary files.
struct HardwareAction {
    enum class Kind { load, jam, double_feed, stall, slow, button, offline, online, reset };
    enum class Means { command, property, shell };

    Kind kind = Kind::load;
    Means means = Means::shell;
    std::string target;  // The command's name, [ITEM:]PROP, or the line for the shell.
    std::string value;   // Of the property.
};

// In the order of HardwareAction::Kind.
inline constexpr const char* action_names[] = {"load",   "jam",     "double_feed", "stall", "slow",
                                               "button", "offline", "online",      "reset"};

// A mishap between the driver and its USB device.
struct UsbFault {
    enum class Kind { none, unplug, stall, timeout, short_read, empty_read };

    Kind kind = Kind::none;
    // Counts the driver's control and bulk transfers from 1. A fault that needs a read waits for the next one.
    std::uint32_t transfer = 1;

    bool needs_read() const { return kind == Kind::short_read || kind == Kind::empty_read; }
};

// In the order of UsbFault::Kind.
inline constexpr const char* usb_fault_names[] = {"none", "unplug", "stall", "timeout", "short read", "empty read"};

// The names of those transfers, and of an injected fault, in the record of calls.
namespace usb_call {
inline constexpr const char* control_in = "USB control IN";
inline constexpr const char* control_out = "USB control OUT";
inline constexpr const char* bulk_in = "USB bulk IN";
inline constexpr const char* bulk_out = "USB bulk OUT";
inline constexpr const char* fault = "USB fault";
}  // namespace usb_call

// What is on a device's USB port. `missing` is nothing, although its INF needs a device.
enum class UsbPeer { none, missing, simulator, recording, real };

// A device's "check" key. docs/conformance.md describes it.
struct CheckSettings {
    bool simulated = false;  // Each host has hardware of its own, so several may run at once.
    bool allow_delete = false;
    std::vector<std::string> data;  // KEY=VALUE
    std::vector<HardwareAction> actions;
    std::string original;              // The path of a picture of what lies on the glass, or empty.
    bool allow_usb_faults = false;     // Even on a real device.
    UsbPeer usb_peer = UsbPeer::none;  // Not a setting: the daemon says so.
};

struct InfFault {
    std::string rule;
    std::string place;  // Such as "[Version] Signature". Unlike the line, it outlasts edits elsewhere in the file.
    std::uint32_t line = 0;
    std::string message;
};

// What the rules of the inf family make of the INF that a device was installed from.
struct InfReport {
    std::string file;                 // Without its folder.
    std::vector<std::string> judged;  // The rules that came into play.
    std::vector<InfFault> faults;
    bool has_image_filter = false;  // It registers an image processing filter for the device.
};

}  // namespace wia
