// One client's private copy of an item, and the tree of them. All of it needs the StateLock, unless stated.
#pragma once

#include <map>

#include <wia/names.hpp>
#include <wia/records.hpp>

#include "device_facts.hpp"
#include "driver_item.hpp"
#include "outcome.hpp"
#include "property_store.hpp"

namespace wia {

class ApplicationTree;

// What drvInitializeWia is told to call the root.
constexpr const char* root_full_name = "0000\\Root";

class ApplicationItem {
public:
    using Pointer = std::shared_ptr<ApplicationItem>;
    enum class Origin { driver_tree, driver, client };
    enum class Stage { bare, initializing, ready };

    ApplicationItem(ApplicationTree& tree, ItemInfo info, Origin origin, DriverItem::Reference driver_item);
    ApplicationItem(const ApplicationItem&) = delete;
    ApplicationItem& operator=(const ApplicationItem&) = delete;
    ~ApplicationItem();

    // A context is a number that is never reused, so a stale or foreign one throws E_INVALIDARG. Needs no lock.
    static Pointer from_context(BYTE* context);

    // These five need no lock.
    BYTE* context() const { return reinterpret_cast<BYTE*>(token_); }  // NOLINT(performance-no-int-to-ptr)
    ItemId id() const { return info_.item; }
    const std::string& full_name() const { return info_.full_name; }
    Level level() const { return id() == ItemId::root ? Level::root : Level::child; }
    Origin origin() const { return origin_; }

    // With the flags as they are now.
    ItemInfo info() const;
    bool removed() const { return (info().flags & (WiaItemTypeDeleted | WiaItemTypeDisconnected)) != 0; }
    // Throws if the item has been dropped from its tree.
    ApplicationTree& tree() const;
    const DriverItem::Reference& driver_item() const { return driver_item_; }
    const std::vector<Pointer>& children() const { return children_; }

    const PropertyStore& properties() const { return properties_; }
    // As they were before the client's write that is being validated, if there is one.
    const PropertyStore& old_properties() const { return before_write_ ? *before_write_ : properties_; }
    // For changing them. During a client's write, the first call takes the copy that a refusal restores.
    PropertyStore& edit_properties();

    Stage stage() const { return stage_; }
    // Calls drvInitItemProperties if it is still due. Call it without the StateLock.
    Outcome initialize();

private:
    friend class ApplicationTree;

    ApplicationTree* tree_;
    std::uintptr_t token_;
    ItemInfo info_;
    Origin origin_;
    DriverItem::Reference driver_item_;
    std::vector<Pointer> children_;
    bool detached_ = false;
    Stage stage_ = Stage::bare;
    PropertyStore properties_;
    std::optional<PropertyStore> before_write_;
};

class ApplicationTree {
public:
    // The root has no driver item until link, and only the service's properties.
    ApplicationTree(DriverTree& shared, const DeviceFacts& device, IWiaMiniDrv& driver, const std::string& user);
    ApplicationTree(const ApplicationTree&) = delete;
    ApplicationTree& operator=(const ApplicationTree&) = delete;
    ~ApplicationTree();

    void link(DriverItem& root);
    // Moves to the driver's new root first, if it has built one.
    const ApplicationItem::Pointer& root();
    // Throws if there is no such item, or no longer.
    ApplicationItem::Pointer item(ItemId id);
    // Catches up with the driver's tree, and lists `top` and all below it, parents first.
    std::vector<ApplicationItem::Pointer> walk(const ApplicationItem::Pointer& top);
    void synchronize();
    // Lets go of the items that have left the tree. Nothing else here can cause drvFreeDrvItemContext, but remove.
    void drop_detached();

    // An item that only this tree has.
    ApplicationItem::Pointer add_private(ApplicationItem& parent, ApplicationItem::Origin origin, LONG flags,
                                         std::string name, std::string full_name);
    void remove(ApplicationItem& item);

    // A client's write changes any number of items. Unless it is kept, they all return to what they were.
    void begin_write() { writing_ = true; }
    void end_write(bool keep);

private:
    friend class ApplicationItem;

    ApplicationItem::Pointer add(ItemInfo info, ApplicationItem::Origin origin, DriverItem::Reference driver_item);
    void synchronize(ApplicationItem& parent);
    void detach(ApplicationItem& item);

    DriverTree& shared_;
    const DeviceFacts& device_;
    IWiaMiniDrv& driver_;
    std::uint64_t generation_ = 0;
    std::map<ItemId, ApplicationItem::Pointer> items_;
    std::vector<ItemId> detached_;
    std::vector<DriverItem::Reference> former_roots_;
    std::uint32_t last_id_ = 0;
    ApplicationItem::Pointer root_;
    bool writing_ = false;
    std::vector<ApplicationItem::Pointer> written_;
};

}  // namespace wia
