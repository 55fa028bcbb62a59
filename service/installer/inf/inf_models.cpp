#include "inf_models.hpp"

#include <algorithm>

#include <wia/names.hpp>
#include <wia/text.hpp>

#include "inf_registry.hpp"

namespace wia {
namespace {

using Root = RegistryValue::Root;

constexpr std::size_t most_models = 1000;

// Of decorations such as NTamd64.10.0...16299, the greatest rank is the closest fit. Empty for other processors.
std::vector<std::int64_t> rank(std::string_view decoration) {
    const std::vector<std::string> parts = split(lowercase(decoration), '.');
    if (parts.empty() || (parts[0] != "nt" && parts[0] != "ntamd64")) return {};
    std::vector<std::int64_t> ranks{parts[0] == "ntamd64"};
    for (const std::size_t version : {1, 2, 5})
        ranks.push_back(version < parts.size() ? parse_integer(parts[version]).value_or(0) : 0);
    return ranks;
}

// Null if the manufacturer has models for other processors only.
const InfSection* models_section(const InfFile& inf, const InfLine& manufacturer) {
    const std::string name = inf.field(manufacturer, 0);
    const std::vector<std::string> decorations = inf.fields(manufacturer, 1);
    const auto best = std::max_element(decorations.begin(), decorations.end(),
                                       [](const auto& a, const auto& b) { return rank(a) < rank(b); });
    if (best == decorations.end()) return &inf.require(name, manufacturer);
    return rank(*best).empty() ? inf.find(name) : &inf.require(cat(name, '.', *best), manufacturer);
}

const InfSection& install_section(const InfFile& inf, const InfLine& model) {
    const std::string name = inf.field(model, 0);
    if (model.key.empty() || name.empty())
        throw inf.error(model.number, "a model must be description=section,hardware id");
    for (const char* decoration : {".NTamd64", ".NT"}) {
        if (const InfSection* section = inf.find(name + decoration)) return *section;
    }
    return inf.require(name, model);
}

std::string file_name(std::string_view path) { return std::string(path.substr(path.find_last_of("\\/") + 1)); }

class ModelReader {
public:
    ModelReader(const InfFile& inf, const InfSection& section) : inf_(inf), section_(section) {
        // Sections of other files, such as sti.inf, set up kernel drivers. wiad stands in for those of USB.
        for (const auto& need : inf.list(section, "Needs")) {
            if (const InfSection* needed = inf.find(need.first)) model_.install.push_back(needed);
            if (equal_ignoring_case(need.first, "STI.MICRODRIVERSection"))
                model_.installation.class_id = microdriver_host_class;
            if (equal_ignoring_case(need.first, "STI.USBSection")) {
                model_.installation.usb_driver = UsbDriver::usbscan;
                model_.installation.port = usbscan_port;
            }
            if (equal_ignoring_case(need.first, "WINUSB.NT")) model_.installation.usb_driver = UsbDriver::winusb;
        }
        model_.install.push_back(&section);
    }

    bool is_still_image() const {
        const InfLine* subclass = directive("SubClass");
        return subclass && equal_ignoring_case(inf_.field(*subclass, 0), "StillImage");
    }

    InfModel read() {
        const InfRegistry registry(inf_, model_.install, {});
        read_directives();
        read_values(registry);
        read_class(registry);
        read_module(registry);
        if (const InfSection* hardware = inf_.find(section_.name + ".HW");
            hardware && model_.installation.usb_driver == UsbDriver::winusb)
            model_.installation.hardware_registry = InfRegistry(inf_, {hardware}, {}).values();
        return model_;
    }

private:
    const InfLine* directive(std::string_view key) const {
        for (auto section = model_.install.rbegin(); section != model_.install.rend(); ++section) {
            if (const InfLine* line = (*section)->find(key)) return line;
        }
        return nullptr;
    }

    Error lacks(std::string_view what) const {
        return inf_.error(section_.number, cat("[", section_.name, "] lacks ", what));
    }

    void read_directives() {
        Installation& installation = model_.installation;
        const InfLine* type = directive("DeviceType");
        if (!type) throw lacks("DeviceType: 1 for a scanner, 2 for a camera or 3 for video");
        installation.type =
            static_cast<std::uint16_t>(inf_.number(*type, 0, "DeviceType", StiDeviceTypeStreamingVideo));
        if (const InfLine* line = directive("DeviceSubType"))
            installation.subtype = static_cast<std::uint16_t>(inf_.number(*line, 0, "DeviceSubType", UINT16_MAX));
        const InfLine* capabilities = directive("Capabilities");
        installation.capabilities = capabilities ? inf_.number(*capabilities, 0, "Capabilities") : 0;
        if (const InfLine* line = directive("ICMProfiles")) installation.color_profiles = inf_.fields(*line);
    }

    void read_values(const InfRegistry& registry) {
        Installation& installation = model_.installation;
        installation.registry = registry.values();
        installation.name = registry.text("", "FriendlyName").value_or("");
        installation.port = registry.text("", "CreateFileName").value_or(installation.port);
        installation.ui_class_id = registry.text("DeviceData", "UI Class ID").value_or(installation.ui_class_id);
        if (const auto profiles = registry.text("DeviceData", "ICMProfiles"))
            installation.color_profiles = split(*profiles, ',');
        std::erase(installation.color_profiles, "");
        // Microsoft's guide writes a parallel port as "1,16", although bytes are hexadecimal.
        if (const auto bus = registry.number("", "HardwareConfig"))
            installation.hardware_configuration = *bus == 0x16 ? STI_HW_CONFIG_PARALLEL : *bus;
        for (const char* key : {"DeviceData", ""})
            installation.poll_milliseconds =
                registry.number(key, "PollTimeout").value_or(installation.poll_milliseconds);
    }

    void read_class(const InfRegistry& registry) {
        for (const char* name : {"USDClass", "CLSID"}) {
            const auto text = registry.text("", name);
            if (!text) continue;
            const auto id = parse_guid(*text);
            if (!id)
                throw inf_.error(registry.find(Root::device, "", name)->line,
                                 cat(name, " must be a GUID, not ", in_quotes(*text)));
            model_.installation.class_id = *id;
            return;
        }
        if (!model_.is_microdriver()) throw lacks("an AddReg section with HKR,,USDClass,,\"{class id}\"");
    }

    void read_module(const InfRegistry& registry) {
        const std::string server = cat("CLSID\\", guid_text(model_.installation.class_id), "\\InProcServer32");
        const InfRegistry::Entry* entry = model_.is_microdriver()
                                              ? registry.find(Root::device, "DeviceData", microdriver_value)
                                              : registry.find(Root::classes, server, "");
        const std::string* path = entry ? std::get_if<std::string>(&entry->value.data) : nullptr;
        if (path) model_.module_path = *path;
        model_.module = file_name(model_.module_path);
        if (!entry || model_.module.empty())
            throw lacks(model_.is_microdriver() ? "a DeviceData section with MicroDriver=<file>"
                                                : cat("an AddReg section with HKCR,", server, ",,,<file>"));
        model_.module_line = entry->line;
    }

    const InfFile& inf_;
    const InfSection& section_;
    InfModel model_;
};

}  // namespace

const InfLine* source_line(const InfFile& inf, std::string_view section, std::string_view key) {
    for (const char* decoration : {".amd64", ""}) {
        const InfSection* found = inf.find(cat(section, decoration));
        if (const InfLine* line = found ? found->find(key) : nullptr) return line;
    }
    return nullptr;
}

std::vector<InfModel> read_models(const InfFile& inf) {
    const InfSection* version = inf.find("Version");
    const InfSection* manufacturers = inf.find("Manufacturer");
    if (!version || !manufacturers)
        throw inf.error(1, cat("a driver's INF needs a section [", version ? "Manufacturer" : "Version", "]"));
    const InfLine* date_and_version = version->find("DriverVer");
    const std::string driver_version = date_and_version ? inf.field(*date_and_version, 1) : "";

    std::vector<InfModel> models;
    const InfSection* other_kind = nullptr;
    for (const InfLine& manufacturer : manufacturers->lines) {
        const InfSection* listed = models_section(inf, manufacturer);
        if (!listed) continue;
        for (const InfLine& line : listed->lines) {
            const InfSection& section = install_section(inf, line);
            ModelReader reader(inf, section);
            if (!reader.is_still_image()) {
                other_kind = &section;
                continue;
            }
            if (models.size() == most_models)
                throw inf.error(line.number, cat("there are more than ", most_models, " models"));
            InfModel& model = models.emplace_back(reader.read());
            model.manufacturer = &manufacturer;
            model.listing = listed;
            model.entry = &line;
            model.ids = inf.fields(line, 1);
            Installation& installation = model.installation;
            installation.description = inf.expand(line.key, line);
            if (installation.name.empty()) installation.name = installation.description;
            installation.manufacturer =
                manufacturer.key.empty() ? inf.field(manufacturer, 0) : inf.expand(manufacturer.key, manufacturer);
            installation.hardware_id = inf.field(line, 1);
            if (!driver_version.empty()) installation.driver_version = driver_version;
        }
    }
    if (!models.empty()) return models;
    if (other_kind) throw inf.error(other_kind->number, cat("[", other_kind->name, "] lacks SubClass=StillImage"));
    throw inf.error(manufacturers->number, "[Manufacturer] leads to no model for 64-bit x86 Windows (NTamd64)");
}

std::string source_of(const InfFile& inf, const InfModel& model, std::string_view installed_name) {
    std::string name(installed_name);
    for (const InfSection* section : model.install) {
        for (const auto& list : inf.list(*section, "CopyFiles")) {
            const InfSection* copies = inf.find(list.first);
            if (!copies) continue;
            for (const InfLine& copy : copies->lines) {
                if (equal_ignoring_case(inf.field(copy, 0), installed_name) && !inf.field(copy, 1).empty())
                    name = inf.field(copy, 1);
            }
        }
    }
    const InfLine* file = source_line(inf, "SourceDisksFiles", name);
    if (!file) return name;
    const InfLine* disk = source_line(inf, "SourceDisksNames", inf.field(*file, 0));
    return cat(disk ? inf.field(*disk, 3) : "", '\\', inf.field(*file, 1), '\\', name);
}

}  // namespace wia
