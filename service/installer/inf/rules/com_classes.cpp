#include "com_classes.hpp"

namespace wia {
namespace {

// The names below HKCR\CLSID that lead to the value, in lower case. Empty if it is elsewhere.
std::vector<std::string> names_below_clsid(const RegistryValue& value) {
    constexpr std::string_view prefix = "clsid\\";
    const std::string key = lowercase(value.key);
    if (value.root != RegistryValue::Root::classes || !key.starts_with(prefix)) return {};
    return split(key.substr(prefix.size()), '\\');
}

}  // namespace

std::vector<ComServer> com_servers(const InfReview& review) {
    std::vector<ComServer> servers;
    for (const RegistryValue& value : review.registry.values()) {
        const std::vector<std::string> names = names_below_clsid(value);
        const auto* path = std::get_if<std::string>(&value.data);
        if (names.size() == 2 && names[1] == "inprocserver32" && value.name.empty() && path && !path->empty())
            servers.push_back({names[0], value.key, *path, review.registry.find(value.root, value.key, "")->line});
    }
    return servers;
}

// Extensions hang below the device's UI class, and not below the driver's own.
std::set<std::string> extension_classes(const InfReview& review, std::string_view kind) {
    const Installation& installation = review.model.installation;
    std::set<std::string> classes;
    for (const RegistryValue& value : review.registry.values()) {
        const std::vector<std::string> names = names_below_clsid(value);
        if (names.size() >= 4 && equal_ignoring_case(names[0], installation.ui_class_id) && names[1] == "shellex" &&
            equal_ignoring_case(names[2], kind))
            classes.insert(names[3]);
    }
    return classes;
}

}  // namespace wia
