#include "view.hpp"

#include <algorithm>
#include <map>

namespace wia::windows {

std::vector<Node> View::nodes() {
    std::vector<Node> nodes;
    for (const Item& item : device_.items()) nodes.push_back({item});
    return nodes;
}

Node View::current_source(ItemId named) {
    std::vector<Node> sources = nodes();
    std::erase_if(sources, [](const Node& node) { return !has_data(node.info); });
    if (sources.empty()) throw Error(E_FAIL, device_.id() + " has no item with data to transfer");
    const auto found = std::ranges::find(sources, named, [](const Node& node) { return node.info.item; });
    return found == sources.end() ? sources.front() : *found;
}

ShownProperties View::properties(const Node& node) {
    const Item item = enter(node);
    ShownProperties properties;
    for (PropertyInfo& info : item.describe()) properties.push_back({std::move(info), item});
    return properties;
}

std::vector<Value> View::read(const Node& node, const std::vector<PROPID>& ids) {
    ShownProperties all = properties(node);
    std::vector<Value> values(ids.size());
    std::vector<const ShownProperty*> wanted;
    std::map<ItemId, std::vector<std::size_t>> places;
    for (const PROPID id : ids) {
        const ShownProperty* property = wanted.emplace_back(find_shown(all, id));
        if (property && property->holder) places[property->holder->info().item].push_back(wanted.size() - 1);
    }
    for (const auto& [id, some] : places) {
        std::vector<PROPID> held;
        for (const std::size_t place : some) held.push_back(wanted[place]->held_as);
        std::vector<Value> found = wanted[some.front()]->holder.value().read(held);
        for (std::size_t i = 0; i < some.size(); ++i) values[some[i]] = std::move(found[i]);
    }
    for (std::size_t i = 0; i < ids.size(); ++i) {
        if (wanted[i] && wanted[i]->show) values[i] = wanted[i]->show(values[i]);
    }
    return values;
}

// A write that reaches two of the driver's items is two writes, the root's first.
void View::write(const Node& node, std::vector<Assignment> assignments) {
    ShownProperties all = properties(node);
    std::map<ItemId, std::pair<const Item*, std::vector<Assignment>>> writes;
    for (Assignment& assignment : assignments) {
        const ShownProperty* property = find_shown(all, assignment.id);
        if (!property) throw Error(E_INVALIDARG, cat(node.info.full_name, " has no property ", assignment.id));
        if (!property->holder) throw Error(E_ACCESSDENIED, property->info.name + " is read-only");
        auto& [holder, some] = writes[property->holder->info().item];
        holder = &*property->holder;
        some.push_back({property->held_as, std::move(assignment.value)});
    }
    for (const auto& [id, write] : writes) write.first->write(write.second);
}

HRESULT View::download(const Node& node, TransferSink& sink, const TransferOptions& options) {
    return enter(node).download(sink, options);
}

ShownProperty* find_shown(ShownProperties& properties, PROPID id) {
    const auto found = std::ranges::find(properties, id, [](const ShownProperty& one) { return one.info.id; });
    return found == properties.end() ? nullptr : &*found;
}

void put(ShownProperties& properties, ShownProperty property) {
    ShownProperty* place = find_shown(properties, property.info.id);
    (place ? *place : properties.emplace_back()) = std::move(property);
}

ShownProperty made_up(const PropertyValue& property) {
    return {.info = property.info, .show = [value = property.value](const Value&) { return value; }};
}

void make_up_if_absent(ShownProperties& properties, const PropertyValue& property) {
    if (!find_shown(properties, property.info.id)) properties.push_back(made_up(property));
}

}  // namespace wia::windows
