#include "application_item.hpp"

#include <utility>

#include <wia/limits.hpp>

#include "service_properties.hpp"
#include "state_lock.hpp"

namespace wia {
namespace {

struct Contexts {
    std::unordered_map<std::uintptr_t, std::weak_ptr<ApplicationItem>> items;
    std::uintptr_t last = 0x10000;
};

// Never destroyed: a driver's threads may outlast main.
Contexts& contexts() {
    static Contexts& contexts = *new Contexts;
    return contexts;
}

void list_below(const ApplicationItem::Pointer& item, std::vector<ApplicationItem::Pointer>& list) {
    list.push_back(item);
    for (const auto& child : item->children()) list_below(child, list);
}

}  // namespace

ApplicationItem::ApplicationItem(ApplicationTree& tree, ItemInfo info, Origin origin, DriverItem::Reference driver_item)
    : tree_(&tree),
      token_(contexts().last += 16),
      info_(std::move(info)),
      origin_(origin),
      driver_item_(std::move(driver_item)) {}

ApplicationItem::~ApplicationItem() {
    const StateLock lock;
    contexts().items.erase(token_);
}

ApplicationItem::Pointer ApplicationItem::from_context(BYTE* context) {
    const StateLock lock;
    const auto found = contexts().items.find(reinterpret_cast<std::uintptr_t>(context));
    Pointer item = found == contexts().items.end() ? nullptr : found->second.lock();
    if (!item || !item->tree_)
        throw Error(E_INVALIDARG,
                    context ? "the context is stale, or is none of the service's" : "the context is null");
    return item;
}

ItemInfo ApplicationItem::info() const {
    ItemInfo now = info_;
    if (driver_item_) now.flags |= driver_item_->flags() & (WiaItemTypeDeleted | WiaItemTypeDisconnected);
    if (detached_ && !(now.flags & WiaItemTypeDisconnected)) now.flags |= WiaItemTypeDeleted;
    return now;
}

ApplicationTree& ApplicationItem::tree() const { return required(tree_, "the item's tree"); }

PropertyStore& ApplicationItem::edit_properties() {
    if (tree_ && tree_->writing_ && stage_ == Stage::ready && !before_write_) {
        before_write_ = properties_;
        tree_->written_.push_back(tree_->items_.at(id()));
    }
    return properties_;
}

Outcome ApplicationItem::initialize() {
    const ApplicationTree* owner = nullptr;
    PropertyStore bare;
    {
        const StateLock lock;
        if (stage_ != Stage::bare) return {};
        owner = &tree();
        stage_ = Stage::initializing;
        add_item_properties(properties_, info_, owner->device_);
        bare = properties_;
    }
    const Outcome outcome = origin_ == Origin::driver
                                ? Outcome{}
                                : call_wia("drvInitItemProperties", [&](Call& call, LONG* device_error) {
                                      call.note("item", full_name());
                                      return owner->driver_.drvInitItemProperties(context(), 0, device_error);
                                  }).unless_unimplemented();
    const StateLock lock;
    if (outcome.failed())
        properties_ = std::move(bare);
    else
        add_derived_properties(properties_, info_, owner->device_);
    stage_ = outcome.failed() ? Stage::bare : Stage::ready;
    return outcome;
}

ApplicationTree::ApplicationTree(DriverTree& shared, const DeviceFacts& device, IWiaMiniDrv& driver,
                                 const std::string& user)
    : shared_(shared), device_(device), driver_(driver) {
    const StateLock lock;
    root_ = add(
        {.name = "Root", .full_name = root_full_name, .flags = WiaItemTypeRoot | WiaItemTypeFolder | WiaItemTypeDevice},
        ApplicationItem::Origin::driver_tree, nullptr);
    add_device_properties(root_->properties_, device_, user);
    add_item_properties(root_->properties_, root_->info_, device_);
    // Keeps a helper that drvInitializeWia calls from starting drvInitItemProperties.
    root_->stage_ = ApplicationItem::Stage::initializing;
}

ApplicationTree::~ApplicationTree() {
    const StateLock lock;
    detach(*root_);
    drop_detached();
}

void ApplicationTree::link(DriverItem& root) {
    root_->driver_item_ = root.reference();
    root_->info_ = {ItemId::root, ItemId::none, root.name(), root.full_name(), root.flags()};
    root_->stage_ = ApplicationItem::Stage::bare;
}

const ApplicationItem::Pointer& ApplicationTree::root() {
    if (DriverItem* next = root_->driver_item_ ? shared_.successor(*root_->driver_item_) : nullptr) {
        former_roots_.push_back(std::exchange(root_->driver_item_, next->reference()));
        generation_ = 0;
    }
    return root_;
}

ApplicationItem::Pointer ApplicationTree::item(ItemId id) {
    if (id == ItemId::root) return root();
    if (const auto found = items_.find(id); found != items_.end()) return found->second;
    if (id == ItemId::none || id > ItemId{last_id_})
        throw Error::usage(cat("this connection has no item ", static_cast<std::uint32_t>(id)));
    throw Error(WIA_ERROR_ITEM_DELETED,
                "the item is no longer in the tree (WIA_ERROR_ITEM_DELETED): enumerate the items again");
}

std::vector<ApplicationItem::Pointer> ApplicationTree::walk(const ApplicationItem::Pointer& top) {
    synchronize();
    std::vector<ApplicationItem::Pointer> list;
    list_below(top, list);
    return list;
}

void ApplicationTree::synchronize() {
    if (!root()->driver_item_ || generation_ == shared_.generation()) return;
    generation_ = shared_.generation();
    synchronize(*root_);
}

void ApplicationTree::synchronize(ApplicationItem& parent) {
    std::unordered_map<DriverItem*, ApplicationItem::Pointer> copies;
    std::vector<ApplicationItem::Pointer> private_items;
    for (auto& child : std::exchange(parent.children_, {})) {
        if (child->origin_ == ApplicationItem::Origin::driver_tree)
            copies[child->driver_item_.get()] = child;
        else
            private_items.push_back(child);
    }
    for (const DriverItem::Reference& shared : parent.driver_item_->children()) {
        auto copy = copies.extract(shared.get());
        parent.children_.push_back(copy ? copy.mapped()
                                        : add({{}, parent.id(), shared->name(), shared->full_name(), shared->flags()},
                                              ApplicationItem::Origin::driver_tree, shared));
        synchronize(*parent.children_.back());
    }
    for (const auto& [gone, copy] : copies) detach(*copy);
    for (const auto& item : private_items) {
        if (item->driver_item_ == parent.driver_item_)
            parent.children_.push_back(item);
        else
            detach(*item);
    }
}

void ApplicationTree::detach(ApplicationItem& item) {
    item.detached_ = true;
    detached_.push_back(item.id());
    for (const auto& child : std::exchange(item.children_, {})) detach(*child);
}

void ApplicationTree::drop_detached() {
    former_roots_.clear();
    for (const ItemId id : std::exchange(detached_, {})) {
        const auto entry = items_.extract(id);
        if (!entry) continue;
        entry.mapped()->tree_ = nullptr;
        entry.mapped()->driver_item_.reset();
    }
}

ApplicationItem::Pointer ApplicationTree::add(ItemInfo info, ApplicationItem::Origin origin,
                                              DriverItem::Reference driver_item) {
    info.item = ItemId{++last_id_};
    auto item = std::make_shared<ApplicationItem>(*this, std::move(info), origin, std::move(driver_item));
    contexts().items[item->token_] = item;
    return items_[item->id()] = item;
}

ApplicationItem::Pointer ApplicationTree::add_private(ApplicationItem& parent, ApplicationItem::Origin origin,
                                                      LONG flags, std::string name, std::string full_name) {
    std::size_t depth = 1;
    for (auto above = items_.find(parent.id()); above != items_.end(); above = items_.find(above->second->info_.parent))
        ++depth;
    if (depth > limits::tree_depth || items_.size() >= limits::items)
        throw Error(E_OUTOFMEMORY,
                    cat("a tree can have at most ", limits::items, " items and ", limits::tree_depth, " levels"));
    if (parent.removed()) throw Error(WIA_ERROR_ITEM_DELETED, "the parent is no longer in the tree");
    return parent.children_.emplace_back(
        add({{}, parent.id(), std::move(name), std::move(full_name), flags}, origin, parent.driver_item_));
}

void ApplicationTree::remove(ApplicationItem& item) {
    if (const auto parent = items_.find(item.info_.parent); parent != items_.end()) {
        std::erase_if(parent->second->children_, [&](const auto& child) { return child.get() == &item; });
    }
    detach(item);
    drop_detached();
}

void ApplicationTree::end_write(bool keep) {
    writing_ = false;
    for (const auto& item : std::exchange(written_, {})) {
        auto before = std::exchange(item->before_write_, std::nullopt);
        if (keep)
            add_derived_properties(item->properties_, item->info_, device_);
        else if (before)
            item->properties_ = std::move(*before);
    }
}

}  // namespace wia
