// From what a user says about a driver to the devices that it gives, as installing it would on Windows.
#pragma once

#include <filesystem>
#include <memory>

#include <wia/installation.hpp>
#include <wia/checking.hpp>

#include "descriptors.hpp"
#include "module_file.hpp"
#include "usb_link.hpp"

namespace wia {

// A value below the device's DeviceData key.
struct DataValue {
    std::string name;
    std::variant<RegistryValue::Data, std::filesystem::path> data;  // A path is stored as the host names it.
};

// A device's "check" key.
struct CheckEntry {
    CheckSettings settings;
    std::optional<UsbLink> usb;  // For a device that has no other.
};

// One entry of a configuration, or the command line's --driver. What is set here overrides the driver's INF.
struct DeviceEntry {
    std::string id;
    std::filesystem::path driver;
    std::optional<GUID> class_id;
    std::optional<std::string> name;
    std::optional<std::uint16_t> type;
    std::optional<std::string> port;
    std::optional<std::uint32_t> poll_milliseconds;
    std::optional<std::uint32_t> sti_version;
    bool eager_items = false;
    bool bottom_up_bands = false;
    std::vector<DataValue> data;
    std::optional<CheckEntry> check;
    std::optional<UsbLink> usb;
};

// The name by which that host opens a Linux file.
std::string path_for(HostKind host, const std::filesystem::path& file);

class InfPackage;
struct InfModel;

struct InstalledDevice {
    std::string id;
    std::string entry_id;  // The same for all the models of an INF.
    HostKind host = HostKind::linux_host;
    std::filesystem::path module;  // The user's driver file, by its Linux name.
    Installation installation;
    std::optional<CheckEntry> check;
    std::shared_ptr<const InfPackage> package;  // Null without an INF.
    const InfModel* model = nullptr;            // One of the package's.
    std::vector<usb::HardwareId> usb_ids;       // The model's.
    std::optional<UsbLink> usb;
    std::filesystem::path usb_recording;  // Or empty.

    void add_data(const DataValue& value);
    void plug_in(const UsbLink& link);
    // Nothing without an INF.
    std::optional<InfReport> inf_report() const;
};

// Gives one device for each model of the INF, which is the file itself or, without a class id, one beside it.
// Throws an Error that names the file and the cause.
std::vector<InstalledDevice> install(const DeviceEntry& entry);

}  // namespace wia
