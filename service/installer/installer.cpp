#include "installer.hpp"

#include <unistd.h>

#include <algorithm>

#include <wia/locations.hpp>
#include <wia/text.hpp>

#include "inf_package.hpp"
#include "rules/com_classes.hpp"
#include "text_file.hpp"

namespace wia {
namespace {

namespace fs = std::filesystem;

InstalledDevice device_for(const std::shared_ptr<InfPackage>& package, const InfModel& model) {
    InstalledDevice device{.hardware_ids = model.ids,
                           .fault = model.fault,
                           .installation = model.installation,
                           .package = package,
                           .model = &model};
    for (const std::string& text : model.ids) {
        if (const auto id = usb::HardwareId::parse(text)) device.usb_ids.push_back(*id);
    }
    return device;
}

std::vector<InstalledDevice> devices_of_inf(const fs::path& file) {
    const auto package = std::make_shared<InfPackage>(file, read_hand_written_file(file));
    std::map<fs::path, HostKind> hosts;
    std::vector<InstalledDevice> devices;
    for (const InfModel& model : package->models()) {
        InstalledDevice& device = devices.emplace_back(device_for(package, model));
        try {
            const PackageFile& source = device.source = package->module_of(model);
            device.module = source.is_loose() ? source.path : source.path.parent_path() / source.packed_name;
            if (!hosts.contains(device.module))
                hosts.emplace(device.module, source.is_loose()                     ? inspect_module(source.path).host
                                             : source.packed_name.ends_with(".so") ? HostKind::linux_host
                                                                                   : HostKind::wine);
            device.host = hosts[device.module];
        } catch (const Error& error) {
            device.fault = error;
        }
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
        const std::string text = read_hand_written_file(file);
        const std::string folded = lowercase(decode_windows_text(text).text);
        if (folded.find(stem + ".dll") == std::string::npos && folded.find(stem + ".so") == std::string::npos) continue;
        try {
            const auto package = std::make_shared<InfPackage>(file, text);
            for (const InfModel& model : package->models()) {
                if (model.fault && !fault) fault = model.fault;
                if (!model.fault && lowercase(fs::path(model.module).stem().native()) == stem)
                    devices.push_back(device_for(package, model));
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
    auto devices = entry.class_id ? std::vector<InstalledDevice>() : devices_from_inf_beside(module);
    if (devices.empty())
        devices.push_back({.installation = {.class_id = module.is_microdriver ? microdriver_host_class : GUID{},
                                            .name = entry.id,
                                            .description = entry.id}});
    for (InstalledDevice& device : devices) {
        device.host = module.host;
        device.module = device.source.path = module.file;
    }
    return devices;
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
    device.data = entry.data;
}

void add_data(const std::vector<DataValue>& data, LoadPlan& plan) {
    std::map<std::string, const DataValue*> latest;
    for (const DataValue& value : data) latest[lowercase(value.name)] = &value;
    std::erase_if(plan.installation.registry, [&](const RegistryValue& old) {
        return old.root == RegistryValue::Root::device && equal_ignoring_case(old.key, "DeviceData") &&
               latest.contains(lowercase(old.name));
    });
    for (const auto& [folded, value] : latest) {
        const auto* path = std::get_if<fs::path>(&value->data);
        plan.installation.registry.push_back({.key = "DeviceData",
                                              .name = value->name,
                                              .data = path ? RegistryValue::Data(path_for(plan.host, *path))
                                                           : std::get<RegistryValue::Data>(value->data)});
    }
}

// In the order in which Windows would look, and then where the module came from.
void add_libraries(const InstalledFiles& files, LoadPlan& plan) {
    std::vector<fs::path> folders{files.module.parent_path()};
    AnyCaseFinder finder;
    for (const char* searched : {"/windows/system32", "/windows/system", "/windows"}) {
        if (const auto found = files.stage ? finder.find(files.stage->folder(), cat(drive_c, searched)) : std::nullopt)
            folders.push_back(*found);
    }
    folders.push_back(files.origin);
    for (const fs::path& folder : folders) {
        plan.installation.library_folders.push_back(path_for(plan.host, folder));
        std::error_code unreadable;
        for (const fs::directory_entry& entry : fs::directory_iterator(folder, unreadable)) {
            if (equal_ignoring_case(entry.path().extension().native(), ".dll")) plan.libraries.push_back(entry.path());
        }
    }
    if (const auto found = files.stage ? finder.find(files.stage->folder(), drive_c) : std::nullopt)
        plan.installation.drive_c = path_for(plan.host, *found);
}

InstalledFiles files_of_bare_module(const fs::path& module) {
    const std::vector<StagedFile> supplied = supplied_files(module.parent_path());
    return {module, module.parent_path(),
            supplied.empty() ? nullptr : std::make_shared<Stage>(module.native(), supplied)};
}

}  // namespace

LoadPlan InstalledDevice::plan() const {
    if (fault) throw Error(*fault);
    const InstalledFiles files = package ? package->install_files(*model, source) : files_of_bare_module(module);
    const ModuleFile file = inspect_module(files.module);
    LoadPlan plan{file.host, file.file, installation, {}, files.stage};
    plan.installation.driver = path_for(file.host, file.file);
    if (package) {
        package->add_registry(*model, files, file.host, plan.installation);
        plan.doubts = package->inf().doubts();
    }
    if (model ? model->is_microdriver() : file.is_microdriver) {
        if (!file.is_microdriver)
            throw Error::usage(
                cat(module.native(), " is installed as a microdriver, but it does not export MicroEntry"));
        plan.installation.driver = path_for(
            file.host, library_folder() / (file.host == HostKind::wine ? "windows/flatbed.dll" : "flatbed.so"));
        add_data({{std::string(microdriver_value), file.file}}, plan);
    }
    add_data(data, plan);
    if (file.host == HostKind::wine) add_libraries(files, plan);
    return plan;
}

// An application sees no stage on C:, so each DLL goes by its real place. A bare name is looked for beside the module.
std::vector<Extension> InstalledDevice::extensions() const {
    if (fault) throw Error(*fault);
    if (!package) return {};
    const InstalledFiles files = package->install_files(*model, source);
    Installation placed = installation;
    package->add_registry(*model, files, HostKind::linux_host, placed);
    std::vector<Extension> found = registered_extensions(placed.registry, installation.ui_class_id);
    AnyCaseFinder finder;
    for (Extension& extension : found) {
        const std::vector<std::string> parts = path_parts(extension.server);
        std::optional<fs::path> file;
        if (std::error_code unreadable; extension.server.starts_with('/') && fs::exists(extension.server, unreadable))
            file = extension.server;
        for (const fs::path& folder : {files.module.parent_path(), files.origin}) {
            if (!file && !parts.empty()) file = finder.find(folder, parts.back());
        }
        extension.server = file ? path_for(HostKind::wine, *file) : "";
    }
    return found;
}

void InstalledDevice::answer_to(std::string_view name) {
    for (std::size_t line = 0; line < aliases.size(); ++line) {
        const std::string& hardware_id = model->listed_as[line].second;
        if (equal_ignoring_case(name, aliases[line]) || equal_ignoring_case(name, hardware_id))
            installation.hardware_id = hardware_id;
    }
}

// As usbscan.sys writes its own name into the device's key.
void InstalledDevice::plug_in(const UsbLink& link) {
    usb = link;
    if (installation.port == "AUTO" && installation.usb_driver != UsbDriver::winusb) installation.port = usbscan_port;
}

std::optional<InfReport> InstalledDevice::inf_report() const {
    if (fault) throw Error(*fault);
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
    std::size_t lines = 0;
    for (InstalledDevice& device : devices) {
        // A module gets only its own models, which are numbered among themselves.
        for (std::size_t line = 0; device.model && line < device.model->listed_as.size(); ++line)
            device.aliases.push_back(
                cat(entry.id, '-', is_inf_name(file) ? device.model->listed_as[line].first : ++lines));
        device.id = devices.size() == 1 ? entry.id : device.aliases.front();
        apply_overrides(entry, device);
    }
    // With nothing to choose from, a fault is the entry's own.
    const auto is_unusable = [](const InstalledDevice& device) { return device.fault.has_value(); };
    if (devices.size() == 1 || std::ranges::all_of(devices, is_unusable)) devices.front().plan();
    return devices;
}

}  // namespace wia
