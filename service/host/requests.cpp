#include "requests.hpp"

#include "probes.hpp"

namespace wia {
namespace {

struct Request {
    LoadedDevice& device;
    Connection& connection;
    ItemId item;
    const Json& params;
    bool stored;  // The driver must not be called.

    std::vector<PropertyInfo> infos() const {
        return stored ? connection.stored_infos(item) : connection.describe(item);
    }
};

template <class Number>
Number number_from(const Json& json, const char* what) {
    if (!is_integer_of(json, 32)) throw Error::usage(cat(what, " must be an integer of 32 bits"));
    return json.get<Number>();
}

const Json& array_at(const Json& params, const char* name) {
    if (!params.at(name).is_array()) throw Error::usage(cat(in_quotes(name), " must be an array"));
    return params[name];
}

std::vector<PROPID> property_ids(const Request& request) {
    const Level level = request.item == ItemId::root ? Level::root : Level::child;
    std::vector<PROPID> ids;
    for (const Json& property : array_at(request.params, "properties")) {
        ids.push_back(property.is_string() ? find_property(request.infos(), level, property.get<std::string>()).id
                                           : number_from<PROPID>(property, "a property id"));
    }
    return ids;
}

Json read_values(const Request& request) {
    Json values = Json::array();
    Json types = Json::array();
    const std::vector<PROPID> ids = property_ids(request);
    for (const Value& value : request.stored ? request.connection.stored_values(request.item, ids)
                                             : request.connection.read(request.item, ids)) {
        values.push_back(plain_json(value));
        types.push_back(value.type());
    }
    Json result;
    result.emplace("values", std::move(values));
    result.emplace("types", std::move(types));
    return result;
}

Json write_values(const Request& request) {
    const std::vector<PROPID> ids = property_ids(request);
    const Json& values = array_at(request.params, "values");
    const Json types = request.params.value("types", Json::array());
    if (values.size() != ids.size()) throw Error::usage("there must be one value for each property");
    std::vector<Assignment> assignments;
    for (std::size_t i = 0; i < ids.size(); ++i) {
        const bool typed = i < types.size() && !types.at(i).is_null();
        assignments.push_back(
            {ids[i], typed ? typed_value(values[i], types[i].get<VARTYPE>()) : plain_value(values[i])});
    }
    request.connection.write(request.item, std::move(assignments));
    return nullptr;
}

Json command(const Request& request) {
    const auto made = request.connection.command(request.item, request.params.at("command").get<GUID>());
    return made ? Json(*made) : Json();
}

Json create(const Request& request) {
    return request.connection.create_child(request.item, request.params.at("name").get<std::string>(),
                                           number_from<LONG>(request.params.at("flags"), "flags"));
}

Json escape(const Request& request) {
    return request.device.escape(number_from<DWORD>(request.params.at("code"), "code"),
                                 request.params.value("input", Bytes()), request.params.value("output_size", DWORD{0}));
}

// Item by item: a large tree as one JSON value would outgrow the processor's cache.
std::string tree_text(const std::vector<ItemInfo>& items) {
    std::string text = "[";
    for (const ItemInfo& item : items) text.append(text.size() > 1 ? "," : "").append(dump(item));
    return text += ']';
}

struct Method {
    std::string_view name;
    Json (*answer)(const Request&);
};

constexpr Method methods[] = {
    {"read", read_values},
    {"write", write_values},
    {"describe", [](const Request& r) -> Json { return r.infos(); }},
    {"formats", [](const Request& r) -> Json { return r.connection.formats(r.item); }},
    {"capabilities", [](const Request& r) -> Json { return r.connection.capabilities(r.item); }},
    {"command", command},
    {"create", create},
    {"analyze", [](const Request& r) { return r.connection.analyze(r.item), Json(); }},
    {"delete", [](const Request& r) { return r.connection.remove(r.item), Json(); }},
    {"probe",
     [](const Request& r) { return run_probe(r.connection, r.item, r.params.at("probe").get<Probe>()), Json(); }},
    {"sti.status", [](const Request& r) -> Json { return r.device.online_state(); }},
    {"sti.diagnostic", [](const Request& r) -> Json { return r.device.diagnose(); }},
    {"sti.reset", [](const Request& r) { return r.device.reset(), Json(); }},
    {"sti.escape", escape},
};

}  // namespace

ConnectionId connection_of(const Json& params) { return params.at("connection").get<ConnectionId>(); }

ItemId item_of(const Json& params) {
    return params.contains("item") ? number_from<ItemId>(params["item"], "an item id") : ItemId::root;
}

std::string answer_request(Connection& connection, std::string_view method, const Json& params) {
    const bool stored = method.starts_with(stored_prefix);
    if (stored) method.remove_prefix(stored_prefix.size());
    if (method == "tree") return tree_text(stored ? connection.stored_tree() : connection.enumerate());
    for (const Method& known : methods) {
        if (known.name == method)
            return dump(known.answer({connection.device(), connection, item_of(params), params, stored}));
    }
    throw Error(E_NOTIMPL, cat("the host has no method ", in_quotes(method)));
}

}  // namespace wia
