#include <wia/device.hpp>

#include <unordered_map>

#include <wia/text.hpp>

#include "session.hpp"

namespace wia {
namespace {

constexpr std::size_t most_choices = 30;

}  // namespace

DeviceLink::DeviceLink(std::shared_ptr<Session> owner, const Json& opened)
    : session(std::move(owner)),
      device(opened.at("device").get<std::string>()),
      id(opened.at("connection").get<ConnectionId>()),
      model(opened.at("model").get<DriverModel>()),
      memory_path(session->wire().local_path(opened.at("memory").get<std::string>())) {}

DeviceLink::~DeviceLink() {
    try {
        close();
    } catch (const std::exception&) {
        // The daemon ends a connection that its client could not. Device::close is the way to hear of a failure.
    }
}

void DeviceLink::close() {
    if (!std::exchange(open, false)) return;
    // The answer would wait for the transfer.
    if (session->in_transfer()) return session->notify("close", {{"connection", id}});
    call("close");
}

Json DeviceLink::call(std::string_view method, Json params) {
    params["connection"] = id;
    return session->call(method, params);
}

const std::string& Device::id() const { return link_->device; }
DriverModel Device::model() const { return link_->model; }
void Device::close() const { link_->close(); }

std::vector<Item> Device::items() const {
    std::vector<Item> items;
    for (const Json& info : link_->call("tree")) items.emplace_back(link_, info.get<ItemInfo>());
    return items;
}

Item Device::root() const { return items().at(0); }

std::vector<std::string> item_paths(const std::vector<Item>& items) {
    std::vector<std::string> paths;
    std::unordered_map<ItemId, std::size_t> positions;
    for (const Item& item : items) {
        const ItemInfo& info = item.info();
        positions[info.item] = paths.size();
        paths.push_back(info.item == ItemId::root     ? "Root"
                        : info.parent == ItemId::root ? info.name
                                                      : cat(paths[positions.at(info.parent)], '/', info.name));
    }
    return paths;
}

Item Device::item(std::string_view path) const {
    const std::vector<Item> all = items();
    std::vector<std::string> paths = item_paths(all);
    for (const bool exactly : {true, false}) {
        const auto same = [&](std::string_view name) {
            return exactly ? name == path : equal_ignoring_case(name, path);
        };
        for (std::size_t i = 0; i < all.size(); ++i) {
            if (same(paths[i]) || same(all[i].info().full_name) || same("Root/" + paths[i])) return all[i];
        }
    }
    if (paths.size() > most_choices) {
        paths.resize(most_choices);
        paths.push_back(cat("and ", all.size() - most_choices, " more"));
    }
    throw Error::usage(cat(id(), " has no item ", in_quotes(path), "; it has: ", join(paths, ", ")));
}

Item Device::first_source() const {
    for (const Item& item : items()) {
        if (item.level() == Level::child && (item.info().flags & (WiaItemTypeTransfer | WiaItemTypeFile))) return item;
    }
    throw Error::usage(id() + " has no item with data to transfer");
}

DWORD Device::online_state() const { return link_->call("sti.status").get<DWORD>(); }
DiagnosticResult Device::diagnose() const { return link_->call("sti.diagnostic").get<DiagnosticResult>(); }
void Device::reset() const { link_->call("sti.reset"); }

Bytes Device::escape(DWORD code, const Bytes& input, DWORD output_size) const {
    return link_->call("sti.escape", {{"code", code}, {"input", input}, {"output_size", output_size}}).get<Bytes>();
}

}  // namespace wia
