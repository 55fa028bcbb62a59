#include "installer.hpp"

#include <unistd.h>

#include <algorithm>

#include <wia/locations.hpp>
#include <wia/text.hpp>

#include "inf_package.hpp"
#include "text_file.hpp"
#include "wine_path.hpp"

namespace wia {
namespace {

namespace fs = std::filesystem;

InstalledDevice device_for(const ModuleFile& module, Installation installation) {
    InstalledDevice device{.host = module.host, .module = module.file, .installation = std::move(installation)};
    device.installation.driver = path_for(module.host, module.file);
    if (device.installation.class_id != microdriver_host_class) return device;
    if (!module.is_microdriver)
        throw Error::usage(
            cat(module.file.native(), " is installed as a microdriver, but it does not export MicroEntry"));
    device.installation.driver = path_for(
        module.host, library_folder() / (module.host == HostKind::wine ? "windows/flatbed.dll" : "flatbed.so"));
    device.add_data({std::string(microdriver_value), module.file});
    return device;
}

InstalledDevice device_for(const ModuleFile& module, const std::shared_ptr<const InfPackage>& package,
                           const InfModel& model) {
    InstalledDevice device = device_for(module, package->installation_of(model, module.host));
    device.package = package;
    device.model = &model;
    for (const std::string& text : model.ids) {
        if (const auto id = usb::HardwareId::parse(text)) device.usb_ids.push_back(*id);
    }
    return device;
}

std::string read_inf(const fs::path& file) { return decode_windows_text(read_hand_written_file(file)); }

std::vector<InstalledDevice> devices_of_inf(const fs::path& file) {
    const auto package = std::make_shared<const InfPackage>(file, read_inf(file));
    std::vector<InstalledDevice> devices;
    for (const InfModel& model : package->models()) {
        const ModuleFile module = inspect_module(package->module_of(model));
        devices.push_back(device_for(module, package, model));
    }
    return devices;
}

// The INF with the module's own name comes first, and an .inf before the .inx that it was made from.
std::vector<fs::path> infs_beside(const fs::path& module) {
    std::vector<fs::path> files;
    std::error_code unreadable;
    for (const fs::directory_entry& entry : fs::directory_iterator(module.parent_path(), unreadable)) {
        if (is_inf_name(entry.path()) && entry.is_regular_file(unreadable) && access(entry.path().c_str(), R_OK) == 0)
            files.push_back(entry.path());
    }
    const auto order = [&](const fs::path& file) {
        return std::pair(!equal_ignoring_case(file.stem().native(), module.stem().native()), lowercase(file.native()));
    };
    std::sort(files.begin(), files.end(), [&](const fs::path& a, const fs::path& b) { return order(a) < order(b); });
    return files;
}

// A fault in an INF counts only if that INF mentions the module and no other one installs it.
std::vector<InstalledDevice> devices_from_inf_beside(const ModuleFile& module) {
    const std::string stem = lowercase(module.file.stem().native());
    std::vector<InstalledDevice> devices;
    std::optional<Error> fault;
    for (const fs::path& file : infs_beside(module.file)) {
        const std::string text = read_inf(file);
        const std::string folded = lowercase(text);
        if (folded.find(stem + ".dll") == std::string::npos && folded.find(stem + ".so") == std::string::npos) continue;
        try {
            const auto package = std::make_shared<const InfPackage>(file, text);
            for (const InfModel& model : package->models()) {
                if (lowercase(fs::path(model.module).stem().native()) == stem)
                    devices.push_back(device_for(module, package, model));
            }
        } catch (const Error& error) {
            devices.clear();
            if (!fault) fault = error;
        }
        if (!devices.empty()) return devices;
    }
    if (fault) throw Error(*fault);
    return {};
}

std::vector<InstalledDevice> devices_of_module(const ModuleFile& module, const DeviceEntry& entry) {
    if (!entry.class_id) {
        if (auto devices = devices_from_inf_beside(module); !devices.empty()) return devices;
    }
    return {device_for(module, {.class_id = module.is_microdriver ? microdriver_host_class : GUID{},
                                .name = entry.id,
                                .description = entry.id})};
}

void apply_overrides(const DeviceEntry& entry, InstalledDevice& device) {
    Installation& installation = device.installation;
    installation.class_id = entry.class_id.value_or(installation.class_id);
    installation.name = entry.name.value_or(installation.name);
    installation.type = entry.type.value_or(installation.type);
    installation.port = entry.port.value_or(installation.port);
    installation.poll_milliseconds = entry.poll_milliseconds.value_or(installation.poll_milliseconds);
    installation.sti_version = entry.sti_version.value_or(installation.sti_version);
    device.check = entry.check;
    device.entry_id = entry.id;
    if (entry.usb) device.plug_in(*entry.usb);
    installation.eager_items = entry.eager_items;
    installation.bottom_up_bands = entry.bottom_up_bands;
    for (const DataValue& value : entry.data) device.add_data(value);
}

}  // namespace

std::string path_for(HostKind host, const fs::path& file) {
    return host == HostKind::wine ? wine_path(absolute(file)) : file.native();
}

void InstalledDevice::add_data(const DataValue& value) {
    std::erase_if(installation.registry, [&](const RegistryValue& old) {
        return old.root == RegistryValue::Root::device && equal_ignoring_case(old.key, "DeviceData") &&
               equal_ignoring_case(old.name, value.name);
    });
    const auto* path = std::get_if<fs::path>(&value.data);
    installation.registry.push_back(
        {.key = "DeviceData",
         .name = value.name,
         .data = path ? RegistryValue::Data(path_for(host, *path)) : std::get<RegistryValue::Data>(value.data)});
}

// As usbscan.sys writes its own name into the device's key.
void InstalledDevice::plug_in(const UsbLink& link) {
    usb = link;
    if (installation.port == "AUTO" && installation.usb_driver != UsbDriver::winusb) installation.port = usbscan_port;
}

std::optional<InfReport> InstalledDevice::inf_report() const {
    return package ? std::optional(package->judge(*model)) : std::nullopt;
}

std::vector<InstalledDevice> install(const DeviceEntry& entry) {
    if (access(entry.driver.c_str(), R_OK) != 0)
        throw Error::from_errno("cannot read the driver " + entry.driver.native(), Error::Blame::user);
    if (!is_regular_file(entry.driver))
        throw Error::usage(cat(entry.driver.native(), " is not a file; a driver is a .so, a .dll or an .inf"));
    const fs::path file = absolute(entry.driver).lexically_normal();
    std::vector<InstalledDevice> devices =
        is_inf_name(file) ? devices_of_inf(file) : devices_of_module(inspect_module(file), entry);
    for (std::size_t index = 0; index < devices.size(); ++index) {
        devices[index].id = devices.size() == 1 ? entry.id : cat(entry.id, '-', index + 1);
        apply_overrides(entry, devices[index]);
    }
    return devices;
}

}  // namespace wia
