#include "inf_models.hpp"

#include <algorithm>
#include <set>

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
    if (!inf.find(name) && inf.find(name + ".NTx86"))
        throw inf.error(model.number, cat("the model is for 32-bit Windows only: there is just [", name, ".NTx86]"));
    return inf.require(name, model);
}

std::string file_name(std::string_view path) { return std::string(path.substr(path.find_last_of("\\/") + 1)); }

class ModelReader {
public:
    ModelReader(const InfFile& inf, const InfSection& section, RegistryIndex& index)
        : inf_(inf), section_(section), index_(index) {}

    // Nothing for a device of another kind.
    std::optional<InfModel> read() {
        try {
            // This is how a multifunction printer declares its scanner.
            for (const auto& [name, line] : inf_.list(section_, "WIASection")) add_section(inf_.require(name, *line));
            add_section(section_);
            const InfLine* subclass = directive("SubClass");
            if (!subclass || !equal_ignoring_case(inf_.field(*subclass, 0), "StillImage")) return std::nullopt;
            read_directives();
            read_values();
            read_class();
            read_module();
        } catch (const Error& error) {
            model_.fault = error;
        }
        return model_;
    }

private:
    void add_section(const InfSection& section) {
        // Sections of other files, such as sti.inf, set up kernel drivers. wiad stands in for those of USB.
        for (const auto& need : inf_.list(section, "Needs")) {
            if (const InfSection* needed = inf_.find(need.first)) model_.install.push_back(needed);
            is_ptp_ |= lowercase(need.first).starts_with("sti.ptp");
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

    InfRegistry registry_of(std::initializer_list<std::pair<const char*, const char*>> device_values) {
        std::vector<RegistryName> names;
        for (const auto& [key, name] : device_values) names.push_back(registry_name(Root::device, key, name));
        return {inf_, model_.install, index_, names};
    }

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
        if (const InfLine* line = directive("FriendlyName")) installation.name = inf_.field(*line, 0);
        if (const InfLine* line = directive("Description")) installation.description = inf_.field(*line, 0);
        for (const InfLine* line : {inf_.find("Version")->find("DriverVer"), directive("DriverVer")}) {
            if (const std::string number = line ? driver_version_in(inf_.fields(*line)).number : ""; !number.empty())
                installation.driver_version = number;
        }
    }

    void read_values() {
        const InfRegistry registry = registry_of({{"", "FriendlyName"},
                                                  {"", "CreateFileName"},
                                                  {"", "HardwareConfig"},
                                                  {"", "PollTimeout"},
                                                  {"DeviceData", "PollTimeout"},
                                                  {"DeviceData", "UI Class ID"},
                                                  {"DeviceData", "ICMProfiles"}});
        Installation& installation = model_.installation;
        installation.name = registry.text("", "FriendlyName").value_or(installation.name);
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

    void read_class() {
        const auto take = [&](std::string_view name, const std::string& text, std::size_t line) {
            const auto id = parse_guid(text);
            if (!id) throw inf_.error(line, cat(name, " must be a GUID, not ", in_quotes(text)));
            model_.installation.class_id = *id;
        };
        const InfRegistry registry = registry_of({{"", "USDClass"}, {"", "CLSID"}});
        for (const char* name : {"USDClass", "CLSID"}) {
            if (const auto text = registry.text("", name))
                return take(name, *text, registry.find(Root::device, "", name)->line);
        }
        if (const InfLine* line = directive("USDClass")) return take("USDClass", inf_.field(*line, 0), line->number);
        if (is_ptp_)
            throw inf_.error(section_.number, cat("[", section_.name,
                                                  "] uses Windows' own driver for PTP cameras, "
                                                  "which wiad does not have"));
        if (!model_.is_microdriver()) throw lacks("an AddReg section with HKR,,USDClass,,\"{class id}\"");
    }

    void read_module() {
        const std::string server = cat("CLSID\\", guid_text(model_.installation.class_id), "\\InProcServer32");
        const RegistryName name = model_.is_microdriver() ? registry_name(Root::device, "DeviceData", microdriver_value)
                                                          : registry_name(Root::classes, server, "");
        const InfRegistry registry(inf_, model_.install, index_, {name});
        const InfRegistry::Entry* entry = registry.find(std::get<0>(name), std::get<1>(name), std::get<2>(name));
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
    RegistryIndex& index_;
    InfModel model_;
    bool is_ptp_ = false;
};

// Empty unless every manufacturer names processors, and x86-64 is not among them.
std::string other_processors(const InfFile& inf, const InfSection& manufacturers) {
    std::set<std::string> processors;
    for (const InfLine& manufacturer : manufacturers.lines) {
        if (manufacturer.fields.size() < 2) return "";
        for (const std::string& decoration : inf.fields(manufacturer, 1)) {
            if (!rank(decoration).empty()) return "";
            processors.insert(lowercase(decoration.substr(0, decoration.find('.'))));
        }
    }
    return processors == std::set<std::string>{"ntx86"} ? "32-bit Windows"
                                                        : join({processors.begin(), processors.end()}, " and ");
}

class ModelList {
public:
    explicit ModelList(const InfFile& inf) : inf_(inf) {}

    void add(const InfLine& manufacturer, const InfSection& listing, const InfLine& line) {
        std::optional<InfModel> model = installed_by(line);
        if (!model) return;
        const std::string description = inf_.expand(line.key, line);
        const auto [place, is_new] =
            places_.try_emplace({&manufacturer, description, lowercase(inf_.field(line, 0))}, models.size());
        if (is_new) {
            if (models.size() == most_models)
                throw inf_.error(line.number, cat("there are more than ", most_models, " models"));
            model->manufacturer = &manufacturer;
            model->listing = &listing;
            model->entry = &line;
            Installation& installation = model->installation;
            if (installation.description.empty()) installation.description = description;
            if (installation.name.empty()) installation.name = installation.description;
            installation.manufacturer =
                manufacturer.key.empty() ? inf_.field(manufacturer, 0) : inf_.expand(manufacturer.key, manufacturer);
            installation.hardware_id = inf_.field(line, 1);
            models.push_back(std::move(*model));
        }
        InfModel& listed = models[place->second];
        listed.listed_as.emplace_back(++lines_, inf_.field(line, 1));
        for (std::string& id : inf_.fields(line, 1)) {
            if (!id.empty()) listed.ids.push_back(std::move(id));
        }
    }

    std::vector<InfModel> models;
    const InfSection* other_kind = nullptr;  // The install section of some device that is no still-image one.

private:
    std::optional<InfModel> installed_by(const InfLine& line) {
        try {
            const InfSection& section = install_section(inf_, line);
            const auto [known, is_new] = sections_.try_emplace(&section);
            if (is_new) known->second = ModelReader(inf_, section, index_).read();
            if (!known->second) other_kind = &section;
            return known->second;
        } catch (const Error& error) {
            return InfModel{.fault = error};
        }
    }

    const InfFile& inf_;
    RegistryIndex index_;
    std::map<const InfSection*, std::optional<InfModel>> sections_;
    std::map<std::tuple<const InfLine*, std::string, std::string>, std::size_t> places_;
    std::size_t lines_ = 0;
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
    ModelList list(inf);
    for (const InfLine& manufacturer : manufacturers->lines) {
        if (const InfSection* listed = models_section(inf, manufacturer)) {
            for (const InfLine& line : listed->lines) list.add(manufacturer, *listed, line);
        }
    }
    const std::string others = other_processors(inf, *manufacturers);
    if (std::ranges::any_of(list.models, [&](const InfModel& model) { return others.empty() || !model.fault; }))
        return std::move(list.models);
    if (list.other_kind && others.empty())
        throw inf.error(list.other_kind->number, cat("[", list.other_kind->name, "] lacks SubClass=StillImage"));
    throw inf.error(manufacturers->number, cat("[Manufacturer] leads to no model for 64-bit x86 Windows (NTamd64)",
                                               others.empty() ? "" : cat(": the package is for ", others, " only")));
}

DriverVersion driver_version_in(const std::vector<std::string>& fields) {
    std::vector<std::string> parts = split(join(fields, ","), ',');
    parts.resize(2);
    return {std::string(trim(parts[0])), std::string(trim(parts[1]))};
}

}  // namespace wia
