#include "requests.hpp"

#include "probes.hpp"

namespace wia {
namespace {

struct Request {
    LoadedDevice& device;
    Connection& connection;
    ItemId item;
    const Json& params;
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
    std::vector<PROPID> ids;
    for (const Json& property : array_at(request.params, "properties")) {
        ids.push_back(property.is_string() ? request.connection.property_id(request.item, property.get<std::string>())
                                           : number_from<PROPID>(property, "a property id"));
    }
    return ids;
}

Json read_values(const Request& request) {
    Json values = Json::array();
    Json types = Json::array();
    for (const Value& value : request.connection.read(request.item, property_ids(request))) {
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
std::string tree_text(Connection& connection) {
    std::string text = "[";
    for (const ItemInfo& item : connection.enumerate()) text.append(text.size() > 1 ? "," : "").append(dump(item));
    return text += ']';
}

struct Method {
    std::string_view name;
    Json (*answer)(const Request&);
};

constexpr Method methods[] = {
    {"read", read_values},
    {"write", write_values},
    {"describe", [](const Request& r) -> Json { return r.connection.describe(r.item); }},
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
    if (method == "tree") return tree_text(connection);
    for (const Method& known : methods) {
        if (known.name == method) return dump(known.answer({connection.device(), connection, item_of(params), params}));
    }
    throw Error(E_NOTIMPL, cat("the host has no method ", in_quotes(method)));
}

}  // namespace wia
