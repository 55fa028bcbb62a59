#include "com_classes.hpp"

#include <wia/names.hpp>

namespace wia {
namespace {

// The names below HKCR\CLSID that lead to the value, in lower case. Empty if it is elsewhere.
std::vector<std::string> names_below_clsid(const RegistryValue& value) {
    constexpr std::string_view prefix = "clsid\\";
    const std::string key = lowercase(value.key);
    if (value.root != RegistryValue::Root::classes || !key.starts_with(prefix)) return {};
    return split(key.substr(prefix.size()), '\\');
}

const std::string* server_in(const std::vector<std::string>& names, const RegistryValue& value) {
    const auto* path = std::get_if<std::string>(&value.data);
    return names.size() == 2 && names[1] == "inprocserver32" && value.name.empty() && path && !path->empty() ? path
                                                                                                             : nullptr;
}

}  // namespace

std::vector<ComServer> com_servers(const InfReview& review) {
    std::vector<ComServer> servers;
    for (const RegistryValue& value : review.registry.values()) {
        const std::vector<std::string> names = names_below_clsid(value);
        if (const std::string* path = server_in(names, value))
            servers.push_back({names[0], value.key, *path, review.registry.find(value.root, value.key, "")->line});
    }
    return servers;
}

// Extensions hang below the device's UI class, and not below the driver's own.
std::vector<Extension> registered_extensions(const std::vector<RegistryValue>& registry, std::string_view ui_class_id) {
    std::map<std::string, std::string> servers;
    std::set<std::pair<std::string, std::string>> classes;
    for (const RegistryValue& value : registry) {
        const std::vector<std::string> names = names_below_clsid(value);
        if (const std::string* path = server_in(names, value)) servers[names[0]] = *path;
        if (names.size() >= 4 && equal_ignoring_case(names[0], ui_class_id) && names[1] == "shellex")
            classes.emplace(names[2], names[3]);
    }
    std::vector<Extension> extensions;
    for (const auto& [kind, name] : classes)
        extensions.push_back({kind, parse_guid(name).value_or(GUID{}), servers[name]});
    return extensions;
}

std::set<std::string> extension_classes(const InfReview& review, std::string_view kind) {
    std::set<std::string> classes;
    for (const Extension& extension :
         registered_extensions(review.registry.values(), review.model.installation.ui_class_id)) {
        if (equal_ignoring_case(extension.kind, kind)) classes.insert(lowercase(guid_text(extension.class_id)));
    }
    return classes;
}

}  // namespace wia
