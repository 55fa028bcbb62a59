#include "driver_item.hpp"

#include <algorithm>

#include <wia/limits.hpp>

#include "allocation_monitor.hpp"
#include "com.hpp"
#include "guard_bytes.hpp"
#include "outcome.hpp"
#include "state_lock.hpp"

#include "setbacks.hpp"

namespace wia {
namespace {

constexpr std::size_t remembered_items = 4096;
constexpr std::size_t context_guard_bytes = 256;
constexpr LONG removal_flags = WiaItemTypeDeleted | WiaItemTypeDisconnected;

bool is_removal(LONG reason) { return reason != 0 && (reason & ~removal_flags) == 0; }

HRESULT lend(DriverItem* found, IWiaDrvItem** out) {
    required(out, "the item pointer") = found;
    return found ? S_OK : S_FALSE;
}

HRESULT give(DriverItem* found, IWiaDrvItem** out) {
    const HRESULT result = lend(found, out);
    if (found) found->AddRef();
    return result;
}

}  // namespace

DriverItem::DriverItem(DriverTree& tree, LONG flags, std::string name, std::string full_name, IWiaMiniDrv& driver,
                       std::size_t context_bytes)
    : tree_(tree),
      flags_(flags),
      name_(std::move(name)),
      full_name_(std::move(full_name)),
      driver_(driver),
      context_(context_bytes > 0 ? context_bytes + context_guard_bytes : 0) {
    if (context_bytes > 0) mark(std::span(context_).last(context_guard_bytes));
}

DriverItem::Reference DriverItem::reference() {
    if (Reference existing = shared_reference_.lock()) return existing;
    ++service_holds_;
    Reference first(this, [](DriverItem* item) {
        const StateLock lock;
        --item->service_holds_;
        item->end_if_unused();
    });
    shared_reference_ = first;
    return first;
}

void DriverItem::remove(LONG reason) {
    const Reference self = reference();
    flags_ |= reason;
    while (!children_.empty()) children_.front()->remove(reason);
    if (parent_) std::exchange(parent_, nullptr)->children_.erase(place_);
    ++tree_.generation_;
}

ULONG DriverItem::count() const { return static_cast<ULONG>(driver_references_ + shared_reference_.use_count()); }

void DriverItem::end_if_unused() {
    if (ended_ || driver_references_ > 0 || service_holds_ > 0) return;
    ended_ = true;
    for (const Reference& child : children_) child->parent_ = nullptr;
    children_.clear();
    if (tree_.newest_root_ == this) tree_.newest_root_ = nullptr;
    StateLock::defer([this, call_driver = !tree_.abandoned_] {
        if (call_driver) free_context();
        if (!context_.empty())
            expect(memory_11, marked(std::span(context_).last(context_guard_bytes)), full_name_,
                   "the driver wrote past the ", context_.size() - context_guard_bytes,
                   " bytes of the item's context block");
        const StateLock lock;
        tree_.retire(*this);
    });
}

void DriverItem::free_context() {
    if (context_.empty()) return;
    AllocationMonitor::current()->before_freeing_context(full_name_, context_);
    call_wia("drvFreeDrvItemContext", [&](Call& call, LONG* device_error) {
        call.note("item", full_name_);
        return driver_.drvFreeDrvItemContext(0, context_.data(), device_error);
    });
    AllocationMonitor::current()->after_freeing_context(context_);
}

DriverItem* DriverItem::find(std::string_view full_name) {
    if (full_name_ == full_name) return this;
    for (const Reference& child : children_) {
        if (DriverItem* found = child->find(full_name)) return found;
    }
    return nullptr;
}

std::size_t DriverItem::height() const {
    std::size_t below = 0;
    for (const Reference& child : children_) below = std::max(below, child->height());
    return below + 1;
}

template <class Body>
HRESULT DriverItem::method(const char* name, Body body) {
    return serve(name, [&](Call& call) {
        call.note("item", full_name_);
        const StateLock lock;
        if (!expect(memory_03, !ended_, full_name_, name, " was called after the item's last release"))
            return E_UNEXPECTED;
        return body(call);
    });
}

HRESULT DriverItem::QueryInterface(REFIID id, void** object) {
    if (!object) return E_POINTER;
    *object = id == IID_IUnknown || id == IID_IWiaDrvItem ? static_cast<IWiaDrvItem*>(this) : nullptr;
    if (*object) AddRef();
    return *object ? S_OK : E_NOINTERFACE;
}

ULONG DriverItem::AddRef() {
    const StateLock lock;
    if (expect(memory_03, !ended_, full_name_, "AddRef was called after the item's last release")) ++driver_references_;
    return count();
}

ULONG DriverItem::Release() {
    const StateLock lock;
    if (expect(memory_03, driver_references_ > 0, full_name_,
               "the item was released more often than it was referenced"))
        --driver_references_;
    end_if_unused();
    return count();
}

HRESULT DriverItem::GetItemFlags(LONG* flags) {
    return method("IWiaDrvItem::GetItemFlags", [&](Call&) {
        required(flags, "plFlags") = flags_;
        return S_OK;
    });
}

HRESULT DriverItem::GetDeviceSpecContext(BYTE** block) {
    return method("IWiaDrvItem::GetDeviceSpecContext", [&](Call&) {
        required(block, "ppSpecContext") = context_block();
        return S_OK;
    });
}

HRESULT DriverItem::GetFullItemName(BSTR* name) {
    return method("IWiaDrvItem::GetFullItemName", [&](Call&) {
        BSTR& out = required(name, "pbstrFullItemName");
        out = make_bstr(full_name_).release();
        return S_OK;
    });
}

HRESULT DriverItem::GetItemName(BSTR* name) {
    return method("IWiaDrvItem::GetItemName", [&](Call&) {
        BSTR& out = required(name, "pbstrItemName");
        out = make_bstr(name_).release();
        return S_OK;
    });
}

HRESULT DriverItem::AddItemToFolder(IWiaDrvItem* folder) {
    return method("IWiaDrvItem::AddItemToFolder", [&](Call& call) {
        DriverItem* parent = tree_.find(folder);
        const bool is_folder = parent && (parent->flags_ & (WiaItemTypeFolder | WiaItemTypeHasAttachments));
        if (!expect(tree_06, is_folder, full_name_, "AddItemToFolder was given ",
                    parent ? parent->full_name_ : "a pointer", ", which is no folder"))
            return E_INVALIDARG;
        call.note("folder", parent->full_name_);
        if (parent_) throw Error(E_INVALIDARG, "the item is in a folder already");
        std::size_t depth = height();
        for (const DriverItem* above = parent; above; above = above->parent_, ++depth) {
            if (above == this) throw Error(E_INVALIDARG, "the item cannot be put below itself");
        }
        if (depth > limits::tree_depth)
            throw limit_reached(E_INVALIDARG, cat("a tree can be at most ", limits::tree_depth, " items deep"));
        flags_ &= ~removal_flags;
        parent_ = parent;
        place_ = parent->children_.insert(parent->children_.end(), reference());
        ++tree_.generation_;
        return S_OK;
    });
}

HRESULT DriverItem::UnlinkItemTree(LONG reason) {
    return method("IWiaDrvItem::UnlinkItemTree", [&](Call& call) {
        call.note("reason", reason);
        if (!expect(tree_14, flags_ & WiaItemTypeRoot, full_name_,
                    "UnlinkItemTree was called on an item that is not the root"))
            return E_INVALIDARG;
        const bool has_reason = expect(tree_14, is_removal(reason), full_name_, "UnlinkItemTree was given the reason ",
                                       reason, "; expected WiaItemTypeDeleted or WiaItemTypeDisconnected");
        remove(has_reason ? reason : WiaItemTypeDisconnected);
        return S_OK;
    });
}

HRESULT DriverItem::RemoveItemFromFolder(LONG reason) {
    return method("IWiaDrvItem::RemoveItemFromFolder", [&](Call& call) {
        call.note("reason", reason);
        if (!is_removal(reason))
            throw Error(E_INVALIDARG, "the reason must be WiaItemTypeDeleted or WiaItemTypeDisconnected");
        if (!children_.empty()) throw Error(E_INVALIDARG, "the folder is not empty");
        remove(reason);
        return S_OK;
    });
}

HRESULT DriverItem::FindItemByName(LONG, BSTR full_name, IWiaDrvItem** item) {
    return method("IWiaDrvItem::FindItemByName", [&](Call& call) {
        call.note("name", full_name);
        DriverItem* root = this;
        while (root->parent_) root = root->parent_;
        return give(root->find(text_of(full_name)), item);
    });
}

HRESULT DriverItem::FindChildItemByName(BSTR name, IWiaDrvItem** item) {
    return method("IWiaDrvItem::FindChildItemByName", [&](Call& call) {
        call.note("name", name);
        const std::string wanted = text_of(name);
        const auto child = std::find_if(children_.begin(), children_.end(), [&](const Reference& one) {
            return one->name_ == wanted || one->full_name_ == wanted;
        });
        return give(child == children_.end() ? nullptr : child->get(), item);
    });
}

HRESULT DriverItem::GetParentItem(IWiaDrvItem** item) {
    return method("IWiaDrvItem::GetParentItem", [&](Call&) { return lend(parent_, item); });
}

HRESULT DriverItem::GetFirstChildItem(IWiaDrvItem** item) {
    return method("IWiaDrvItem::GetFirstChildItem", [&](Call&) {
        const HRESULT result = lend(children_.empty() ? nullptr : children_.front().get(), item);
        return flags_ & (WiaItemTypeFolder | WiaItemTypeHasAttachments) ? result : E_INVALIDARG;
    });
}

HRESULT DriverItem::GetNextSiblingItem(IWiaDrvItem** item) {
    return method("IWiaDrvItem::GetNextSiblingItem", [&](Call&) {
        const bool last = !parent_ || std::next(place_) == parent_->children_.end();
        return lend(last ? nullptr : std::next(place_)->get(), item);
    });
}

HRESULT DriverItem::DumpItemData(BSTR*) {
    return method("IWiaDrvItem::DumpItemData", [](Call&) { return E_NOTIMPL; });
}

DriverItem& DriverTree::create(LONG flags, std::string name, std::string full_name, IWiaMiniDrv& driver,
                               std::size_t context_bytes) {
    if (living_.size() >= limits::items)
        throw limit_reached(E_OUTOFMEMORY, cat("a driver can have at most ", limits::items, " items"));
    auto owner =
        std::make_unique<DriverItem>(*this, flags, std::move(name), std::move(full_name), driver, context_bytes);
    DriverItem& item = *owner;
    living_[&item] = std::move(owner);
    if (flags & WiaItemTypeRoot) {
        newest_root_ = &item;
        newest_root_replaces_others_ = !connecting_;
        root_references_before_ = 1;
        ++generation_;
    }
    return item;
}

DriverItem* DriverTree::find(IWiaDrvItem* pointer) const {
    const auto found = living_.find(pointer);
    return found == living_.end() || found->second->ended_ ? nullptr : found->second.get();
}

void DriverTree::begin_connecting() {
    connecting_ = true;
    root_references_before_ = newest_root_ ? newest_root_->driver_references_ : 1;
}

void DriverTree::end_connecting(DriverItem* root) {
    connecting_ = false;
    if (root && root->driver_references_ > root_references_before_) ++root->references_for_callers_;
    if (root && root != newest_root_) newest_root_replaces_others_ = false;
}

DriverItem* DriverTree::successor(const DriverItem& root) const {
    const bool usable = newest_root_ && newest_root_ != &root && !newest_root_->removed();
    return usable && (root.removed() || newest_root_replaces_others_) ? newest_root_ : nullptr;
}

void DriverTree::abandon() {
    const StateLock lock;
    abandoned_ = true;
    std::vector<std::string> leaked;
    for (const auto& [pointer, item] : living_) {
        if (item->driver_references_ > item->references_for_callers_) leaked.push_back(item->full_name_);
    }
    std::sort(leaked.begin(), leaked.end());
    CallLog::exercised(memory_03);
    if (!leaked.empty())
        expect(memory_03, false, leaked.front(), "the driver still held ", leaked.size(),
               " of its items when it was destroyed");
    for (const auto& [pointer, item] : living_) {
        item->driver_references_ = 0;
        item->end_if_unused();
    }
}

void DriverTree::retire(DriverItem& item) {
    item.context_ = std::vector<BYTE>();
    ended_.push_back(std::move(living_.extract(&item).mapped()));
    if (ended_.size() > remembered_items) ended_.pop_front();
}

}  // namespace wia
