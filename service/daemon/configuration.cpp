#include "configuration.hpp"

#include <set>

#include <wia/names.hpp>
#include <wia/text.hpp>

#include "messages.hpp"
#include "text_file.hpp"

namespace wia {
namespace {

constexpr int format_version = 1;

// A value in the file, and the way to it.
class Setting {
public:
    Setting(const Json& value, const std::filesystem::path& file, std::string place)
        : value_(value), file_(file), place_(std::move(place)) {}

    [[noreturn]] void fail(std::string_view problem) const {
        throw Error::usage(cat(file_.native(), ": ", place_.empty() ? "" : place_ + ": ", problem));
    }
    const Json& json() const { return value_; }

    // Checks that this is an object with no other keys. An empty list allows any.
    std::vector<std::pair<std::string, Setting>> members(const std::vector<std::string>& keys = {}) const {
        if (!value_.is_object()) expected("an object in { }");
        std::vector<std::pair<std::string, Setting>> found;
        for (const auto& entry : value_.items()) {
            const std::string& key = entry.key();
            if (!keys.empty() && std::count(keys.begin(), keys.end(), key) == 0)
                fail(cat("unknown key ", in_quotes(key), "; did you mean ", in_quotes(nearest(key, keys)),
                         "? Valid keys: ", join(keys, ", ")));
            found.emplace_back(key, Setting(entry.value(), file_, place_.empty() ? key : cat(place_, '.', key)));
        }
        return found;
    }

    Setting member(const std::string& key) const {
        for (const auto& [name, setting] : members()) {
            if (name == key) return setting;
        }
        fail(in_quotes(key) + " is missing");
    }

    std::vector<Setting> elements() const {
        if (!value_.is_array()) expected("a list in [ ]");
        std::vector<Setting> found;
        for (const Json& element : value_) found.emplace_back(element, file_, cat(place_, '[', found.size(), ']'));
        return found;
    }

    std::string text() const {
        if (!value_.is_string()) expected("text in quotes");
        return value_.get<std::string>();
    }

    bool flag() const {
        if (!value_.is_boolean()) expected("true or false");
        return value_.get<bool>();
    }

    std::uint32_t number() const {
        if (!value_.is_number_integer() || value_.get<double>() < INT32_MIN || value_.get<double>() > UINT32_MAX)
            expected("a whole number of 32 bits");
        return static_cast<std::uint32_t>(value_.get<std::int64_t>());
    }

    std::filesystem::path path() const {
        if (text().empty() || text().find('\0') != std::string::npos) expected("a file name");
        return (absolute(file_).parent_path() / text()).lexically_normal();
    }

    [[noreturn]] void expected(std::string_view what) const {
        fail(cat("expected ", what, ", but found ", valid_utf8(dump(value_).substr(0, 60))));
    }

private:
    const Json& value_;
    const std::filesystem::path& file_;
    std::string place_;
};

DataValue data_value(const std::string& name, const Setting& setting) {
    const Json& json = setting.json();
    if (json.is_object()) {
        setting.members({"path"});
        return {name, setting.member("path").path()};
    }
    if (json.is_string()) return {name, RegistryValue::Data(setting.text())};
    if (json.is_boolean()) return {name, RegistryValue::Data(std::uint32_t{setting.flag()})};
    if (!json.is_array()) return {name, RegistryValue::Data(setting.number())};
    std::vector<std::string> texts;
    for (const Setting& element : setting.elements()) texts.push_back(element.text());
    return {name, RegistryValue::Data(texts)};
}

std::uint16_t device_type(const Setting& setting) {
    if (setting.text() == "scanner") return StiDeviceTypeScanner;
    if (setting.text() == "camera") return StiDeviceTypeDigitalCamera;
    setting.expected(R"("scanner" or "camera")");
}

GUID class_id(const Setting& setting) {
    if (const auto guid = parse_guid(trim(setting.text()))) return *guid;
    setting.expected("a GUID such as {01234567-89AB-CDEF-0123-456789ABCDEF}");
}

HardwareAction hardware_action(HardwareAction::Kind kind, const Setting& setting) {
    using Means = HardwareAction::Means;
    const auto ways = setting.members({"command", "set", "run"});
    if (ways.size() != 1) setting.expected(R"(one of "command", "set" and "run")");
    const auto& [way, argument] = ways.front();
    const std::string text = argument.text();
    if (way != "set") return {kind, way == "run" ? Means::shell : Means::command, text};
    const std::size_t equals = text.find('=');
    if (equals == 0 || equals == std::string::npos) argument.expected("[ITEM:]PROP=VALUE");
    return {kind, Means::property, text.substr(0, equals), text.substr(equals + 1)};
}

CheckSettings check_settings(const Setting& setting) {
    const std::vector<std::string> actions(std::begin(action_names), std::end(action_names));
    CheckSettings settings;
    for (const auto& [key, value] : setting.members({"simulated", "allow_delete", "data", "actions"})) {
        if (key == "simulated") settings.simulated = value.flag();
        if (key == "allow_delete") settings.allow_delete = value.flag();
        if (key == "data") {
            for (const auto& [name, datum] : value.members())
                settings.data.push_back(cat(name, '=', datum.json().is_string() ? datum.text() : cat(datum.number())));
        }
        if (key != "actions") continue;
        for (const auto& [name, action] : value.members(actions)) {
            const auto kind = std::find(actions.begin(), actions.end(), name) - actions.begin();
            settings.actions.push_back(hardware_action(static_cast<HardwareAction::Kind>(kind), action));
        }
    }
    return settings;
}

struct Key {
    const char* name;
    void (*read)(const Setting&, DeviceEntry&);
};

constexpr Key device_keys[] = {
    {"id", [](const Setting& s, DeviceEntry& e) { e.id = s.text(); }},
    {"driver", [](const Setting& s, DeviceEntry& e) { e.driver = s.path(); }},
    {"clsid", [](const Setting& s, DeviceEntry& e) { e.class_id = class_id(s); }},
    {"name", [](const Setting& s, DeviceEntry& e) { e.name = s.text(); }},
    {"type", [](const Setting& s, DeviceEntry& e) { e.type = device_type(s); }},
    {"port", [](const Setting& s, DeviceEntry& e) { e.port = s.text(); }},
    {"poll_milliseconds", [](const Setting& s, DeviceEntry& e) { e.poll_milliseconds = s.number(); }},
    {"sti_version", [](const Setting& s, DeviceEntry& e) { e.sti_version = s.number(); }},
    {"eager_items", [](const Setting& s, DeviceEntry& e) { e.eager_items = s.flag(); }},
    {"bottom_up_bands", [](const Setting& s, DeviceEntry& e) { e.bottom_up_bands = s.flag(); }},
    {"check", [](const Setting& s, DeviceEntry& e) { e.check = check_settings(s); }},
    {"data",
     [](const Setting& s, DeviceEntry& e) {
         for (const auto& [name, value] : s.members()) e.data.push_back(data_value(name, value));
     }},
};

DeviceEntry device_entry(const Setting& device) {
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

// A key that stands twice would silently lose its first value.
Json parse_strictly(std::string_view text, const std::filesystem::path& file) {
    std::vector<std::set<std::string>> keys;
    const auto check = [&](int depth, Json::parse_event_t event, Json& parsed) {
        if (depth > 16) throw Error::usage(file.native() + ": the file is nested too deeply");
        if (event == Json::parse_event_t::object_start) keys.emplace_back();
        if (event == Json::parse_event_t::object_end) keys.pop_back();
        if (event == Json::parse_event_t::key && !keys.back().insert(parsed.get<std::string>()).second)
            throw Error::usage(cat(file.native(), ": the key ", dump(parsed), " stands twice in one object"));
        return true;
    };
    try {
        return Json::parse(text, check, true, true);
    } catch (const Json::exception& error) {
        const std::string_view message = error.what();
        throw Error::usage(cat(file.native(), ": ", valid_utf8(message.substr(message.find("] ") + 2, 300))));
    }
}

std::vector<DeviceEntry> parse_configuration(std::string_view text, const std::filesystem::path& file) {
    const Json json = parse_strictly(text, file);
    const Setting top(json, file, "");
    if (json.contains("version") && top.member("version").number() != format_version)
        top.member("version").fail(cat("this wiad reads version ", format_version, " only"));
    top.members({"version", "devices", "$schema"});
    std::vector<DeviceEntry> entries;
    for (const Setting& device : top.member("devices").elements()) entries.push_back(device_entry(device));
    return entries;
}

std::vector<InstalledDevice> load_configuration(const std::filesystem::path& file) {
    std::vector<InstalledDevice> devices;
    std::set<std::string> ids;
    for (const DeviceEntry& entry : parse_configuration(read_text_file(file), file)) {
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

CheckSettings check_settings_of(const InstalledDevice& device) {
    if (device.check) return *device.check;
    const auto file = std::filesystem::path(device.module).replace_extension(".check.json");
    if (std::error_code unreadable; !exists(file, unreadable)) return {};
    const Json json = parse_strictly(read_text_file(file), file);
    return check_settings(Setting(json, file, ""));
}

DataValue parse_data_value(std::string_view text) {
    const std::size_t equals = text.find('=');
    if (equals == 0 || equals == std::string_view::npos)
        throw Error::usage(cat("--data takes KEY=VALUE, not ", in_quotes(text)));
    const std::string_view value = text.substr(equals + 1);
    const auto number = parse_integer(value);
    const bool fits = number && *number >= INT32_MIN && *number <= std::int64_t{UINT32_MAX};
    return {std::string(text.substr(0, equals)),
            fits ? RegistryValue::Data(static_cast<std::uint32_t>(*number)) : std::string(value)};
}

std::size_t choose_device(const std::vector<std::string>& ids, std::string_view wanted) {
    if (ids.empty()) throw Error::usage("the configuration has no devices");
    if (wanted.empty() && ids.size() == 1) return 0;
    const auto found = std::find_if(ids.begin(), ids.end(), [&](const std::string& id) {
        return equal_ignoring_case(id, wanted.empty() ? "scanner" : wanted);
    });
    if (found != ids.end()) return static_cast<std::size_t>(found - ids.begin());
    throw Error::usage(
        cat(wanted.empty() ? "choose a device with -d" : "there is no device " + in_quotes(wanted.substr(0, 100)),
            "; the devices are: ", join(ids, ", ")));
}

}  // namespace wia
