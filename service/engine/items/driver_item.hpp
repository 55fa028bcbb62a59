// The item tree that all of a device's clients share. The service's side of it needs the StateLock.
#pragma once

#include <wiamindr.h>

#include <deque>
#include <list>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

namespace wia {

class DriverTree;

// The driver's references and the service's are counted apart, so that a driver which releases too often cannot take
// an item from under a client.
class DriverItem final : public IWiaDrvItem {
public:
    // One of the service's references. Copy and drop it freely, with or without the lock.
    using Reference = std::shared_ptr<DriverItem>;

    DriverItem(DriverTree& tree, LONG flags, std::string name, std::string full_name, IWiaMiniDrv& driver,
               std::size_t context_bytes);

    const std::string& name() const { return name_; }
    const std::string& full_name() const { return full_name_; }
    LONG flags() const { return flags_; }
    bool removed() const { return (flags_ & (WiaItemTypeDeleted | WiaItemTypeDisconnected)) != 0; }
    BYTE* context_block() { return context_.empty() ? nullptr : context_.data(); }
    const std::list<Reference>& children() const { return children_; }
    Reference reference();
    // Takes the item and all below it out of the tree.
    void remove(LONG reason);

    HRESULT STDMETHODCALLTYPE QueryInterface(REFIID id, void** object) override;
    ULONG STDMETHODCALLTYPE AddRef() override;
    ULONG STDMETHODCALLTYPE Release() override;
    HRESULT STDMETHODCALLTYPE GetItemFlags(LONG* flags) override;
    HRESULT STDMETHODCALLTYPE GetDeviceSpecContext(BYTE** block) override;
    HRESULT STDMETHODCALLTYPE GetFullItemName(BSTR* name) override;
    HRESULT STDMETHODCALLTYPE GetItemName(BSTR* name) override;
    HRESULT STDMETHODCALLTYPE AddItemToFolder(IWiaDrvItem* folder) override;
    HRESULT STDMETHODCALLTYPE UnlinkItemTree(LONG reason) override;
    HRESULT STDMETHODCALLTYPE RemoveItemFromFolder(LONG reason) override;
    HRESULT STDMETHODCALLTYPE FindItemByName(LONG flags, BSTR full_name, IWiaDrvItem** item) override;
    HRESULT STDMETHODCALLTYPE FindChildItemByName(BSTR name, IWiaDrvItem** item) override;
    HRESULT STDMETHODCALLTYPE GetParentItem(IWiaDrvItem** item) override;
    HRESULT STDMETHODCALLTYPE GetFirstChildItem(IWiaDrvItem** item) override;
    HRESULT STDMETHODCALLTYPE GetNextSiblingItem(IWiaDrvItem** item) override;
    HRESULT STDMETHODCALLTYPE DumpItemData(BSTR* data) override;

private:
    friend class DriverTree;

    template <class Body>
    HRESULT method(const char* name, Body body);
    ULONG count() const;
    void end_if_unused();
    void free_context();
    DriverItem* find(std::string_view full_name);
    std::size_t height() const;

    DriverTree& tree_;
    LONG flags_;
    std::string name_;
    std::string full_name_;
    IWiaMiniDrv& driver_;
    std::vector<BYTE> context_;
    DriverItem* parent_ = nullptr;
    std::list<Reference>::iterator place_;  // Among the parent's children.
    std::list<Reference> children_;
    std::weak_ptr<DriverItem> shared_reference_;
    int service_holds_ = 0;
    int driver_references_ = 1;
    int references_for_callers_ = 0;  // That the driver added to a root before returning it.
    bool ended_ = false;
};

// Owns every driver item of a device, whether it is linked to a root or not.
class DriverTree {
public:
    // The caller gets the one reference.
    DriverItem& create(LONG flags, std::string name, std::string full_name, IWiaMiniDrv& driver,
                       std::size_t context_bytes);
    // Null unless the pointer is that of a living item.
    DriverItem* find(IWiaDrvItem* pointer) const;
    // Changes whenever the shape of any tree does.
    std::uint64_t generation() const { return generation_; }

    // These bracket drvInitializeWia. A root made in between serves that connection, and replaces nobody's.
    void begin_connecting();
    void end_connecting(DriverItem* root);
    // The root that a connection should now use in place of this one, if there is any.
    DriverItem* successor(const DriverItem& root) const;

    // For when the driver object is gone: reports the items that it leaked, and calls it no more.
    void abandon();

private:
    friend class DriverItem;

    void retire(DriverItem& item);

    std::unordered_map<IWiaDrvItem*, std::unique_ptr<DriverItem>> living_;
    // Recently ended items stay in memory, so that a driver which still uses one gets an error and not a crash.
    std::deque<std::unique_ptr<DriverItem>> ended_;
    std::uint64_t generation_ = 1;
    DriverItem* newest_root_ = nullptr;
    bool newest_root_replaces_others_ = false;
    bool connecting_ = false;
    int root_references_before_ = 1;
    bool abandoned_ = false;
};

}  // namespace wia
