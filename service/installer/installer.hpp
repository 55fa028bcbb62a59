// From what a user says about a driver to the devices that it gives, as installing it would on Windows.
#pragma once

#include <filesystem>
#include <memory>

#include <wia/error.hpp>
#include <wia/installation.hpp>
#include <wia/checking.hpp>

#include "descriptors.hpp"
#include "host_paths.hpp"
#include "stage.hpp"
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

class InfPackage;
struct InfModel;

// What a host needs to load a device's driver.
struct LoadPlan {
    HostKind host = HostKind::linux_host;
    std::filesystem::path module;                  // The driver or microdriver, where it is to run.
    Installation installation;                     // Whole.
    std::vector<std::filesystem::path> libraries;  // The DLLs that come with it, in the order of the search.
    std::shared_ptr<const Stage> stage;            // It must outlive the host.
    std::vector<std::string> doubts;               // For the user.
};

// What is known of a device before it is used. This costs little, however large its package is.
struct InstalledDevice {
    std::string id;
    std::string entry_id;                   // The same for all the models of an INF.
    std::vector<std::string> aliases;       // The id that each of its lines in the INF would have alone.
    std::vector<std::string> hardware_ids;  // And compatible ones.
    std::optional<Error> fault;             // Why it cannot be used.
    HostKind host = HostKind::linux_host;
    std::filesystem::path module;  // The user's driver file, by its Linux name, as if it were unpacked.
    Installation installation;     // Without the driver's path and the registry.
    std::vector<DataValue> data;   // Of two with one name, the later counts.
    std::optional<CheckEntry> check;
    std::shared_ptr<InfPackage> package;   // Null without an INF.
    const InfModel* model = nullptr;       // One of the package's.
    PackageFile source;                    // Of the module.
    std::vector<usb::HardwareId> usb_ids;  // The model's.
    std::optional<UsbLink> usb;
    std::filesystem::path usb_recording;  // Or empty.

    // Installs its files, and reads its registry values. Throws an Error that names the file and the cause.
    LoadPlan plan() const;
    // What its INF registers for applications. This installs its files too.
    std::vector<Extension> extensions() const;
    // Makes it the device with the hardware id that `name` is, or is an alias of.
    void answer_to(std::string_view name);
    void plug_in(const UsbLink& link);
    // Nothing without an INF.
    std::optional<InfReport> inf_report() const;
};

// Gives one device for each model of the INF, which is the file itself or, without a class id, one beside it.
// Throws an Error that names the file and the cause, unless some model can be used.
std::vector<InstalledDevice> install(const DeviceEntry& entry);

}  // namespace wia
