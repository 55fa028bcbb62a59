#pragma once

#include <memory>

#include <wia/names.hpp>
#include <wia/transfer.hpp>
#include <wia/checking.hpp>

namespace wia {

class Session;
struct DeviceLink;

// An application item. Once the driver has removed it, its methods fail with WIA_ERROR_ITEM_DELETED.
class Item {
public:
    Item(std::shared_ptr<DeviceLink> link, ItemInfo info) : link_(std::move(link)), info_(std::move(info)) {}

    // As it was when the tree was enumerated.
    const ItemInfo& info() const { return info_; }
    Level level() const { return info_.item == ItemId::root ? Level::root : Level::child; }

    // Names, types, access and valid values. The driver is not asked to refresh anything.
    std::vector<PropertyInfo> describe() const;
    // Nothing if the item lacks the property.
    std::optional<PropertyInfo> describe(PROPID id) const;
    std::vector<Value> read(const std::vector<PROPID>& ids) const;
    Value get(PROPID id) const { return read({id}).at(0); }
    // Reads them all.
    std::vector<PropertyValue> properties() const;

    // One write, which the driver accepts or refuses as a whole. Values are converted to the properties' types.
    void write(const std::vector<Assignment>& assignments) const;
    void set(PROPID id, Value value) const { write({{id, std::move(value)}}); }
    // As on the command line, such as set("datatype", "grayscale") or set("xextent", "210mm").
    void set(std::string_view property, std::string_view value) const;

    std::vector<WIA_FORMAT_INFO> formats() const;
    Capabilities capabilities() const;
    // The item that the command made, if it made one.
    std::optional<Item> command(const GUID& command) const;
    void analyze() const;
    // An item of this connection alone: a region, or the target of an upload. `flags` are WiaItemType flags,
    // optionally with COPY_PARENT_PROPERTY_VALUES.
    Item create_child(std::string_view name, LONG flags) const;
    void remove() const;
    // For the conformance checker.
    void probe(Probe probe) const;

    // The transfers return S_OK, WIA_STATUS_END_OF_MEDIA if the paper ran out, or S_FALSE if they were cancelled.

    // Gives one stream per file with either driver model. With WIA 1.0 it picks a medium that carries every page of a
    // feeder job, and makes a BMP file of MEMORYBMP.
    HRESULT scan(TransferSink& sink, const TransferOptions& options = {}) const;
    // One transfer, exactly as the properties say and as the driver delivers it.
    HRESULT download(TransferSink& sink, const TransferOptions& options = {}) const;
    // The driver takes `size` bytes through TransferSink::read.
    HRESULT upload(TransferSink& source, std::uint64_t size, const TransferOptions& options = {}) const;
    HRESULT upload(std::span<const std::uint8_t> bytes) const;

private:
    std::shared_ptr<DeviceLink> link_;
    ItemInfo info_;
};

}  // namespace wia
