// A connection's life, its items and its commands. Its properties are in connection_properties.cpp.
#include "connection.hpp"

#include <algorithm>

#include "device_lock.hpp"
#include "state_lock.hpp"
#include "transfer.hpp"

namespace wia {
namespace {

void check_deletable(const ApplicationItem& item) {
    const StateLock lock;
    const auto refuse = [&](HRESULT code, const char* reason) {
        throw Error(code, cat("cannot delete ", item.full_name(), ": ", reason, " (", hresult_name(code), ")"));
    };
    const bool shared = item.origin() == ApplicationItem::Origin::driver_tree;
    if (item.level() == Level::root) refuse(E_INVALIDARG, "it is the root");
    if (item.tree().synchronize(); !item.children().empty()) refuse(E_INVALIDARG, "it has children");
    if (shared && !(item.properties().number(WIA_IPA_ACCESS_RIGHTS).value_or(0) & WIA_ITEM_CAN_BE_DELETED))
        refuse(E_ACCESSDENIED, "its access rights lack WIA_ITEM_CAN_BE_DELETED");
}

}  // namespace

Connection::Connection(LoadedDevice& device, const std::string& user)
    : device_(device), tree_(device.tree(), device.facts(), device.driver().wia(), user) {
    initialize_driver();
    try {
        const auto root = find(ItemId::root);
        if (!device.events().has_declarations()) declared(*root, WIA_DEVICE_EVENTS);
        std::vector<ApplicationItem::Pointer> items{root};
        if (const StateLock lock; device.installation().eager_items) items = tree_.walk(root);
        for (const auto& item : items) ensure_initialized(device, *item);
    } catch (...) {
        uninitialize_driver();
        throw;
    }
}

Connection::~Connection() { uninitialize_driver(); }

void Connection::initialize_driver() {
    const auto root = find(ItemId::root);
    const Bstr device_id = make_bstr(device_.facts().id);
    const Bstr root_name = make_bstr(root->full_name());
    IWiaDrvItem* returned = nullptr;
    IUnknown* inner = nullptr;
    DriverItem* shared_root = nullptr;
    Outcome outcome;
    {
        const StiLock lock(device_.sti_device());
        {
            const StateLock state;
            device_.tree().begin_connecting();
        }
        outcome = call_wia("drvInitializeWia", [&](Call& call, LONG* device_error) {
            call.note("root", root->full_name());
            return device_.driver().wia().drvInitializeWia(root->context(), 0, device_id.get(), root_name.get(),
                                                           &device_.sti_device(), nullptr, &returned, &inner,
                                                           device_error);
        });
        const StateLock state;
        shared_root = outcome.failed() ? nullptr : device_.tree().find(returned);
        device_.tree().end_connecting(shared_root);
        if (shared_root) tree_.link(*shared_root);
    }
    device_.driver().require(outcome);
    if (inner) {
        call_driver("IUnknown::Release", [&](Call&) {
            inner->Release();
            return S_OK;
        });
    }
    if (expect(lifecycle_07, shared_root != nullptr, "", "drvInitializeWia succeeded without returning a root item"))
        return;
    uninitialize_driver();
    throw Error::from_call("drvInitializeWia", WIA_ERROR_INVALID_DRIVER_RESPONSE, "it returned no root item");
}

void Connection::uninitialize_driver() {
    const auto root = find(ItemId::root);
    end_within_([&] {
        call_driver("drvUnInitializeWia",
                    [&](Call&) { return device_.driver().wia().drvUnInitializeWia(root->context()); });
    });
    release_leaked_lock(device_.sti_device(), "drvUnInitializeWia");
}

bool Connection::shares_root_with(Connection& other) {
    const StateLock lock;
    return tree_.root()->driver_item() == other.tree_.root()->driver_item();
}

ApplicationItem::Pointer Connection::find(ItemId id) {
    const StateLock lock;
    return tree_.item(id);
}

ApplicationItem::Pointer Connection::present(ItemId id) {
    auto item = find(id);
    if (const StateLock lock; item->removed()) {
        // A driver gives "disconnected" as the reason for rebuilding its tree too.
        const HRESULT code =
            tree_.root()->info().flags & WiaItemTypeDisconnected ? WIA_ERROR_OFFLINE : WIA_ERROR_ITEM_DELETED;
        throw Error(code, cat(item->full_name(), " is no longer in the tree (", hresult_name(code),
                              "): enumerate the items again"));
    }
    return item;
}

ApplicationItem::Pointer Connection::usable(ItemId id) {
    auto item = present(id);
    ensure_initialized(device_, *item);
    return item;
}

std::vector<ItemInfo> Connection::stored_tree() {
    const StateLock lock;
    std::vector<ItemInfo> items;
    for (const auto& item : tree_.walk(tree_.root())) items.push_back(item->info());
    return items;
}

std::vector<ItemInfo> Connection::enumerate() {
    const LoadedDevice::Request request(device_);
    const StateLock lock;
    std::vector<ItemInfo> items = stored_tree();
    tree_.drop_detached();
    return items;
}

std::vector<WIA_FORMAT_INFO> Connection::formats(ItemId id) {
    const LoadedDevice::Request request(device_);
    std::vector<WIA_FORMAT_INFO> formats;
    device_.driver().require(ask_formats(device_.driver().wia(), usable(id)->context(), formats));
    return formats;
}

std::vector<Capability> Connection::declared(const ApplicationItem& item, LONG kind) {
    std::vector<Capability> capabilities;
    const bool answered = !device_.driver().ask_capabilities(item.context(), kind, capabilities).failed();
    if (answered && kind == WIA_DEVICE_EVENTS && item.level() == Level::root) device_.events().declare(capabilities);
    return capabilities;
}

Capabilities Connection::capabilities(ItemId id) {
    const LoadedDevice::Request request(device_);
    const auto item = id == ItemId::root ? find(id) : usable(id);
    return {declared(*item, WIA_DEVICE_COMMANDS), declared(*item, WIA_DEVICE_EVENTS)};
}

std::optional<ItemInfo> Connection::command(ItemId id, const GUID& command) {
    const LoadedDevice::Request request(device_);
    // The root of a tree that is gone still takes the command that builds a new one.
    const auto item = id == ItemId::root ? find(id) : usable(id);
    std::vector<std::string> names;
    for (const Capability& capability : declared(*item, WIA_DEVICE_COMMANDS))
        names.push_back(guid_name(capability.guid));
    if (std::count(names.begin(), names.end(), guid_name(command)) == 0) {
        throw Error::usage(cat("the driver does not declare the command ", guid_name(command),
                               " (WIA_ERROR_INVALID_COMMAND); it has: ", names.empty() ? "none" : join(names, ", ")),
                           WIA_ERROR_INVALID_COMMAND);
    }
    IWiaDrvItem* made = nullptr;
    device_.driver().require(with_device_lock(device_, *item, [&] {
        return call_wia("drvDeviceCommand", [&](Call& call, LONG* device_error) {
            call.note("item", item->full_name()).note("command", command);
            return device_.driver().wia().drvDeviceCommand(item->context(), 0, &command, &made, device_error);
        });
    }));
    if (!made) return std::nullopt;
    const StateLock lock;
    for (const auto& candidate : tree_.walk(tree_.root())) {
        if (candidate->driver_item().get() == made) return candidate->info();
    }
    return std::nullopt;
}

void Connection::analyze(ItemId id) {
    const LoadedDevice::Request request(device_);
    const auto item = usable(id);
    device_.driver().require(with_device_lock(device_, *item, [&] {
        return call_wia("drvAnalyzeItem", [&](Call& call, LONG* device_error) {
            call.note("item", item->full_name());
            return device_.driver().wia().drvAnalyzeItem(item->context(), 0, device_error);
        });
    }));
}

ItemInfo Connection::create_child(ItemId parent_id, const std::string& name, LONG flags) {
    const LoadedDevice::Request request(device_);
    const auto parent = usable(parent_id);
    const LONG type = flags & ~COPY_PARENT_PROPERTY_VALUES;
    if (type == 0 || (type & WiaItemTypeRoot)) throw Error::usage("a new item needs type flags, and cannot be a root");
    if (name.empty() || name.find('\\') != std::string::npos)
        throw Error::usage("an item's name cannot be empty or hold a backslash");
    ApplicationItem::Pointer child;
    {
        const StateLock lock;
        tree_.synchronize();
        const std::string full_name = cat(parent->full_name(), '\\', name);
        for (const auto& sibling : parent->children()) {
            if (sibling->full_name() == full_name) throw Error::usage(cat(full_name, " exists already"));
        }
        child =
            tree_.add_private(*parent, ApplicationItem::Origin::client, type | WiaItemTypeGenerated, name, full_name);
    }
    try {
        ensure_initialized(device_, *child);
        if (flags & COPY_PARENT_PROPERTY_VALUES) copy_writable_values(*parent, *child);
    } catch (...) {
        const StateLock lock;
        tree_.remove(*child);
        throw;
    }
    const StateLock lock;
    return child->info();
}

void Connection::remove(ItemId id) {
    const LoadedDevice::Request request(device_);
    const auto item = usable(id);
    check_deletable(*item);
    // The driver item behind a private item is its parent's, which the driver must not be asked to delete.
    const bool shared = item->origin() == ApplicationItem::Origin::driver_tree;
    if (shared) {
        const HRESULT result = device_.driver().require(with_device_lock(device_, *item, [&] {
            return call_wia("drvDeleteItem", [&](Call& call, LONG* device_error) {
                call.note("item", item->full_name());
                return device_.driver().wia().drvDeleteItem(item->context(), 0, device_error);
            });
        }));
        if (result != S_OK)
            throw Error(E_FAIL, cat("drvDeleteItem returned ", hresult_name(result), " and not S_OK, so ",
                                    item->full_name(), " stays"));
    }
    const StateLock lock;
    if (shared &&
        expect(delete_03, !item->removed(), item->full_name(), "drvDeleteItem removed the item from the tree itself"))
        item->driver_item()->remove(WiaItemTypeDeleted);
    tree_.remove(*item);
}

HRESULT Connection::download(ItemId id, const TransferOptions& options, TransferClient& client) {
    const LoadedDevice::Request request(device_);
    return wia::download(device_, usable(id), options, client);
}

HRESULT Connection::upload(ItemId id, std::uint64_t size, TransferClient& client) {
    const LoadedDevice::Request request(device_);
    return wia::upload(device_, *usable(id), size, client);
}

}  // namespace wia
