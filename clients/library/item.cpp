#include <wia/item.hpp>

#include "session.hpp"
#include "typed_settings.hpp"

namespace wia {

std::vector<PropertyInfo> Item::describe() const {
    return link_->call("describe", {{"item", info_.item}}).get<std::vector<PropertyInfo>>();
}

std::optional<PropertyInfo> Item::describe(PROPID id) const {
    for (PropertyInfo& info : describe()) {
        if (info.id == id) return std::move(info);
    }
    return std::nullopt;
}

std::vector<Value> Item::read(const std::vector<PROPID>& ids) const {
    Json params;
    params["item"] = info_.item;
    params["properties"] = ids;
    const Json result = link_->call("read", std::move(params));
    const Json& plain = result.at("values");
    const Json& types = result.at("types");
    std::vector<Value> values;
    values.reserve(ids.size());
    for (std::size_t i = 0; i < ids.size(); ++i) values.push_back(typed_value(plain.at(i), types.at(i).get<VARTYPE>()));
    return values;
}

// The descriptions are fetched again after the read, since a refresh may change valid values too.
std::vector<PropertyValue> Item::properties() const {
    std::vector<PROPID> ids;
    for (const PropertyInfo& info : describe()) ids.push_back(info.id);
    std::vector<Value> values = read(ids);
    std::vector<PropertyInfo> infos = describe();
    std::vector<PropertyValue> all;
    for (std::size_t i = 0; i < ids.size(); ++i) all.push_back({std::move(infos.at(i)), std::move(values[i])});
    return all;
}

void Item::write(const std::vector<Assignment>& assignments) const {
    Json params = {
        {"item", info_.item}, {"properties", Json::array()}, {"values", Json::array()}, {"types", Json::array()}};
    for (const Assignment& assignment : assignments) {
        params["properties"].push_back(assignment.id);
        params["values"].push_back(plain_json(assignment.value));
        // A plain int is a VT_I4 only by default, but nobody makes a VT_UI4 by accident.
        params["types"].push_back(assignment.value.type() == VT_UI4 ? Json(VT_UI4) : Json());
    }
    link_->call("write", std::move(params));
    if (const auto& listener = link_->session->listeners.write) listener(info_, assignments);
}

void Item::set(std::string_view property, std::string_view value) const {
    write_settings(*this, {{.property = std::string(property), .value = std::string(value)}});
}

std::vector<WIA_FORMAT_INFO> Item::formats() const {
    return link_->call("formats", {{"item", info_.item}}).get<std::vector<WIA_FORMAT_INFO>>();
}

Capabilities Item::capabilities() const {
    return link_->call("capabilities", {{"item", info_.item}}).get<Capabilities>();
}

std::optional<Item> Item::command(const GUID& command) const {
    const Json made = link_->call("command", {{"item", info_.item}, {"command", command}});
    return made.is_null() ? std::nullopt : std::optional(Item(link_, made.get<ItemInfo>()));
}

void Item::analyze() const { link_->call("analyze", {{"item", info_.item}}); }

Item Item::create_child(std::string_view name, LONG flags) const {
    return {link_, link_->call("create", {{"item", info_.item}, {"name", name}, {"flags", flags}}).get<ItemInfo>()};
}

void Item::probe(Probe probe) const { link_->call("probe", {{"item", info_.item}, {"probe", probe}}); }

void Item::remove() const { link_->call("delete", {{"item", info_.item}}); }

}  // namespace wia
