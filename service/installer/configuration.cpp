#include "configuration.hpp"

#include <set>

#include <wia/names.hpp>
#include <wia/text.hpp>

#include "json_file.hpp"
#include "text_file.hpp"

namespace wia {
namespace {

constexpr std::uint32_t format_version = 1;

DataValue data_value(const std::string& name, const JsonField& field) {
    const Json& json = field.json();
    if (json.is_object()) {
        field.members({"path"});
        return {name, field.member("path").path()};
    }
    if (json.is_string()) return {name, RegistryValue::Data(field.text())};
    if (json.is_boolean()) return {name, RegistryValue::Data(std::uint32_t{field.flag()})};
    if (json.is_null()) field.expected("text, a number, true, false, a list of texts or {\"path\": ...}");
    if (!json.is_array()) return {name, RegistryValue::Data(field.number())};
    std::vector<std::string> texts;
    for (const JsonField& element : field.elements()) texts.push_back(element.text());
    return {name, RegistryValue::Data(texts)};
}

std::vector<DataValue> data_values(const JsonField& field) {
    std::vector<DataValue> values;
    std::set<std::string> names;
    for (const auto& [name, value] : field.members()) {
        if (!names.insert(lowercase(name)).second)
            value.fail("another key differs from this only in letter case, and the registry would keep one of them");
        values.push_back(data_value(name, value));
    }
    return values;
}

// The checker passes these on as --data.
std::string as_argument(const DataValue& value, const JsonField& place) {
    const auto* data = std::get_if<RegistryValue::Data>(&value.data);
    const auto* number = std::get_if<std::uint32_t>(data);
    const auto* text = std::get_if<std::string>(data);
    if (value.name.empty() || value.name.find('=') != std::string::npos || (data && !number && !text))
        place.fail(cat(in_quotes(value.name.substr(0, 100)),
                       " is a list, has = in its name or has no name: put it in the device's own \"data\""));
    return cat(value.name, '=',
               number ? cat(*number)
               : text ? *text
                      : std::get<std::filesystem::path>(value.data).native());
}

std::uint16_t device_type(const JsonField& field) {
    if (field.text() == "scanner") return StiDeviceTypeScanner;
    if (field.text() == "camera") return StiDeviceTypeDigitalCamera;
    field.expected(R"("scanner" or "camera")");
}

GUID class_id(const JsonField& field) {
    if (const auto guid = parse_guid(trim(field.text()))) return *guid;
    field.expected("a GUID such as {01234567-89AB-CDEF-0123-456789ABCDEF}");
}

std::uint32_t period(const JsonField& field) {
    if (field.json().is_number() && field.json() < 0) field.expected("a number from 0 up");
    return field.number();
}

HardwareAction hardware_action(HardwareAction::Kind kind, const JsonField& field) {
    using Means = HardwareAction::Means;
    const auto ways = field.members({"command", "set", "run"});
    if (ways.size() != 1) field.expected(R"(one of "command", "set" and "run")");
    const auto& [way, argument] = ways.front();
    const std::string text = argument.text();
    if (way != "set") return {kind, way == "run" ? Means::shell : Means::command, text};
    const std::size_t equals = text.find('=');
    if (equals == 0 || equals == std::string::npos) argument.expected("[ITEM:]PROP=VALUE");
    return {kind, Means::property, text.substr(0, equals), text.substr(equals + 1)};
}

UsbLink usb_link(const JsonField& field) {
    const std::string text = field.text();
    try {
        return {text, field.folder()};
    } catch (const Error& error) {
        field.fail(error.what());
    }
}

CheckEntry check_entry(const JsonField& field) {
    const std::vector<std::string> actions(std::begin(action_names), std::end(action_names));
    CheckEntry entry;
    CheckSettings& settings = entry.settings;
    field.require_version(format_version);
    for (const auto& [key, value] : field.members({"$schema", "version", "simulated", "allow_delete",
                                                   "allow_usb_faults", "original", "usb", "data", "actions"})) {
        if (key == "simulated") settings.simulated = value.flag();
        if (key == "allow_delete") settings.allow_delete = value.flag();
        if (key == "allow_usb_faults") settings.allow_usb_faults = value.flag();
        if (key == "usb") entry.usb = usb_link(value);
        if (key == "original") settings.original = value.path();
        if (key == "data") {
            for (const DataValue& datum : data_values(value)) settings.data.push_back(as_argument(datum, value));
        }
        if (key != "actions") continue;
        for (const auto& [name, action] : value.members(actions)) {
            const auto kind = std::find(actions.begin(), actions.end(), name) - actions.begin();
            settings.actions.push_back(hardware_action(static_cast<HardwareAction::Kind>(kind), action));
        }
    }
    return entry;
}

struct Key {
    const char* name;
    void (*read)(const JsonField&, DeviceEntry&);
};

constexpr Key device_keys[] = {
    {"id", [](const JsonField& s, DeviceEntry& e) { e.id = s.text(); }},
    {"driver", [](const JsonField& s, DeviceEntry& e) { e.driver = s.path(); }},
    {"clsid", [](const JsonField& s, DeviceEntry& e) { e.class_id = class_id(s); }},
    {"name", [](const JsonField& s, DeviceEntry& e) { e.name = s.text(); }},
    {"type", [](const JsonField& s, DeviceEntry& e) { e.type = device_type(s); }},
    {"port", [](const JsonField& s, DeviceEntry& e) { e.port = s.text(); }},
    {"poll_milliseconds", [](const JsonField& s, DeviceEntry& e) { e.poll_milliseconds = period(s); }},
    {"sti_version", [](const JsonField& s, DeviceEntry& e) { e.sti_version = s.number(); }},
    {"eager_items", [](const JsonField& s, DeviceEntry& e) { e.eager_items = s.flag(); }},
    {"bottom_up_bands", [](const JsonField& s, DeviceEntry& e) { e.bottom_up_bands = s.flag(); }},
    {"check", [](const JsonField& s, DeviceEntry& e) { e.check = check_entry(s); }},
    {"usb", [](const JsonField& s, DeviceEntry& e) { e.usb = usb_link(s); }},
    {"data", [](const JsonField& s, DeviceEntry& e) { e.data = data_values(s); }},
};

DeviceEntry device_entry(const JsonField& device) {
    std::vector<std::string> names;
    for (const Key& key : device_keys) names.emplace_back(key.name);
    device.members(names);
    if (device.member("id").text().empty()) device.member("id").expected("a name");
    device.member("driver");
    DeviceEntry entry;
    for (const Key& key : device_keys) {
        if (device.json().contains(key.name)) key.read(device.member(key.name), entry);
    }
    return entry;
}

}  // namespace

std::vector<DeviceEntry> parse_configuration(std::string bytes, const std::filesystem::path& file) {
    const Json json = parse_json_file(std::move(bytes), file);
    const JsonField top(json, file);
    top.require_version(format_version);
    top.members({"version", "devices", "$schema"});
    std::vector<DeviceEntry> entries;
    for (const JsonField& device : top.member("devices").elements()) entries.push_back(device_entry(device));
    return entries;
}

std::vector<InstalledDevice> load_configuration(const std::filesystem::path& file) {
    std::vector<InstalledDevice> devices;
    std::set<std::string> ids;
    for (const DeviceEntry& entry : parse_configuration(read_hand_written_file(file), file)) {
        try {
            for (InstalledDevice& device : install(entry)) {
                if (!ids.insert(lowercase(device.id)).second)
                    throw Error::usage("two devices have the id " + in_quotes(device.id));
                devices.push_back(std::move(device));
            }
        } catch (const Error& error) {
            throw Error(error.code(), cat(file.native(), ": device ", in_quotes(entry.id), ": ", error.what()),
                        error.blame());
        }
    }
    return devices;
}

CheckEntry check_entry_of(const InstalledDevice& device) {
    if (device.check) return *device.check;
    const auto file = std::filesystem::path(device.module).replace_extension(".check.json");
    if (std::error_code unreadable; !exists(file, unreadable)) return {};
    const Json json = read_json_file(file);
    return check_entry(JsonField(json, file));
}

CheckSettings check_settings_of(const InstalledDevice& device) {
    const auto [written, own_link] = check_entry_of(device);
    CheckSettings settings = written;
    settings.usb_peer = device.usb                                          ? device.usb->peer()
                        : device.installation.usb_driver == UsbDriver::none ? UsbPeer::none
                                                                            : UsbPeer::missing;
    const bool is_real = settings.usb_peer == UsbPeer::real;
    // Settings that name a simulator describe that, and not the device that stands in its place.
    if (is_real && own_link && own_link->peer() != UsbPeer::real) settings = {.usb_peer = UsbPeer::real};
    if (is_real) settings.simulated = false;
    if (settings.usb_peer == UsbPeer::recording) {
        settings.simulated = true;
        settings.actions.clear();
    }
    return settings;
}

DataValue parse_data_value(std::string_view text) {
    const std::size_t equals = text.find('=');
    if (equals == 0 || equals == std::string_view::npos)
        throw Error::usage(cat("--data takes KEY=VALUE, not ", in_quotes(text)));
    const std::string_view value = text.substr(equals + 1);
    const auto number = parse_integer(value);
    // Such as a serial number.
    const bool padded = value.size() > 1 && value[0] == '0' && value[1] >= '0' && value[1] <= '9';
    const bool fits = number && !padded && *number >= INT32_MIN && *number <= std::int64_t{UINT32_MAX};
    return {std::string(text.substr(0, equals)),
            fits ? RegistryValue::Data(static_cast<std::uint32_t>(*number)) : std::string(value)};
}

std::size_t choose_device(const std::vector<const InstalledDevice*>& devices, std::string_view wanted) {
    if (devices.empty()) throw Error::usage("the configuration has no devices");
    const auto those = [&](const auto& fits) {
        std::vector<std::size_t> positions;
        for (std::size_t index = 0; index < devices.size(); ++index) {
            if (fits(*devices[index])) positions.push_back(index);
        }
        return positions;
    };
    const auto is_wanted = [&](std::string_view name) {
        return equal_ignoring_case(name, wanted.empty() ? "scanner" : wanted);
    };
    auto found = those([&](const InstalledDevice& device) { return is_wanted(device.id); });
    if (found.empty())
        found = those([&](const InstalledDevice& device) {
            if (wanted.empty()) return !device.fault;
            return is_wanted(device.installation.name) || is_wanted(device.installation.description) ||
                   std::ranges::any_of(device.aliases, is_wanted) ||
                   std::ranges::any_of(device.hardware_ids, is_wanted);
        });
    if (found.size() == 1) return found[0];
    const bool is_ambiguous = !found.empty();
    if (!is_ambiguous) found = those([](const InstalledDevice&) { return true; });
    std::vector<std::string> ids;
    for (const std::size_t index : found) ids.push_back(devices[index]->id);
    const std::string name = in_quotes(wanted.substr(0, 100));
    throw Error::usage(cat(wanted.empty() ? "choose a device with -d"
                           : is_ambiguous ? name + " fits several devices"
                                          : "there is no device " + name,
                           "; the devices are: ", join(ids, ", ")));
}

}  // namespace wia
