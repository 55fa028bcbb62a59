// What one client can do with a device, from CreateDevice to its last release. Failures throw an Error.
#pragma once

#include "application_item.hpp"
#include "loaded_device.hpp"
#include "transfer_client.hpp"

namespace wia {

class Connection {
public:
    // The caller holds a LoadedDevice::Request for construction and destruction. Every other method takes its own.
    Connection(LoadedDevice& device, const std::string& user);
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;
    ~Connection();

    bool shares_root_with(Connection& other);

    // Parents come before their children. Items that have left the tree are let go.
    std::vector<ItemInfo> enumerate();
    std::vector<PropertyInfo> describe(ItemId id);
    std::vector<Value> read(ItemId id, const std::vector<PROPID>& properties);
    // All or nothing.
    void write(ItemId id, std::vector<Assignment> assignments);

    std::vector<WIA_FORMAT_INFO> formats(ItemId id);
    Capabilities capabilities(ItemId id);
    // The item that the command made, if it made one.
    std::optional<ItemInfo> command(ItemId id, const GUID& command);
    void analyze(ItemId id);
    // `flags` may include COPY_PARENT_PROPERTY_VALUES.
    ItemInfo create_child(ItemId parent_id, const std::string& name, LONG flags);
    void remove(ItemId id);

    // Both return the driver's success code, which is S_FALSE after a cancel.
    HRESULT download(ItemId id, const TransferOptions& options, TransferClient& client);
    HRESULT upload(ItemId id, std::uint64_t size, TransferClient& client);

    // ---- As enumerate, describe and read, from what is stored. They need no Request and never call the driver, so
    // they serve during a transfer. An item that the driver has yet to initialise gives E_PENDING. ----

    std::vector<ItemInfo> stored_tree();
    std::vector<PropertyInfo> stored_infos(ItemId id);
    std::vector<Value> stored_values(ItemId id, const std::vector<PROPID>& properties);

    // ---- For a caller that holds a Request. ----

    LoadedDevice& device() const { return device_; }
    // An item that is still in the tree, with its properties initialised.
    ApplicationItem::Pointer usable(ItemId id);
    // Has `bracket` called in place of drvUnInitializeWia, with the function that makes that call.
    using Bracket = std::function<void(const std::function<void()>& uninitialize)>;
    void end_within(Bracket bracket) { end_within_ = std::move(bracket); }

private:
    void initialize_driver();
    void uninitialize_driver();
    ApplicationItem::Pointer find(ItemId id);
    // Throws if the item has left the tree.
    ApplicationItem::Pointer present(ItemId id);
    ApplicationItem::Pointer stored(ItemId id, const std::vector<PROPID>& properties);
    void write(ApplicationItem& item, std::vector<Assignment> assignments);
    void copy_writable_values(const ApplicationItem& parent, ApplicationItem& child);
    std::vector<Capability> declared(const ApplicationItem& item, LONG kind);

    LoadedDevice& device_;
    ApplicationTree tree_;
    Bracket end_within_ = [](const std::function<void()>& uninitialize) { uninitialize(); };
};

}  // namespace wia
