#include "items.hpp"

#include "dialogs.hpp"
#include "enumerator.hpp"
#include "extensions.hpp"

namespace wia::windows {
namespace {

WIA_DEV_CAP export_capability(const Capability& capability) {
    return {capability.guid,
            capability.flags,
            make_bstr(capability.name).release(),
            make_bstr(capability.description).release(),
            make_bstr("").release(),
            nullptr};
}

class ItemExtras final : public ComObject<IWiaItemExtras> {
public:
    ItemExtras(const ItemHandle& item, IUnknown& owner) : ComObject(&owner), connection_(item.connection) {}

    STDMETHODIMP GetExtendedErrorInfo(BSTR* text) override {
        return answer([&] { cleared(text) = make_bstr(connection_->last_error()).release(); });
    }

    STDMETHODIMP Escape(DWORD code, BYTE* input, DWORD input_size, BYTE* output, DWORD output_size,
                        DWORD* size) override {
        return answer([&] {
            const auto sent = required_array(input, input_size, "the input");
            const auto room = required_array(output, output_size, "the output");
            Bytes received;
            connection_->use([&] {
                received = connection_->device().escape(code, {sent.begin(), sent.end()}, output_size);
            });
            std::copy_n(received.begin(), std::min(received.size(), room.size()), room.begin());
            if (size) *size = static_cast<DWORD>(received.size());
        });
    }

    STDMETHODIMP CancelPendingIO() override { return connection_->cancel(), S_OK; }

private:
    std::shared_ptr<Connection> connection_;
};

// What an item gives for a private interface id.
struct HandleCarrier final : ComObject<IUnknown> {
    static constexpr IID id = {0x5C1A7EC0, 0x3B64, 0x4D52, {0x9A, 0x0E, 0x77, 0x69, 0x61, 0x64, 0x00, 0x02}};

    explicit HandleCarrier(ItemHandle handle) : item(std::move(handle)) {}

    ItemHandle item;
};

// What IWiaItem and IWiaItem2 have in common.
template <class Interface, ComPtr<Interface> (*make)(const ItemHandle&)>
class AnyItem : public ComObject<Interface> {
public:
    explicit AnyItem(ItemHandle item) : item_(std::move(item)) {}

    STDMETHODIMP GetItemType(LONG* type) override {
        return answer([&] {
            cleared(type) = item_.node.info.flags;
            try {
                if (const Value flags = item_.get(WIA_IPA_ITEM_FLAGS); flags.get_if<std::int64_t>())
                    *type |= static_cast<LONG>(flags.integer()) & (WiaItemTypeDeleted | WiaItemTypeDisconnected);
            } catch (const Error& error) {
                // The type is known even if the driver cannot give the item its properties.
                if (error.code() == WIA_ERROR_ITEM_DELETED) *type |= WiaItemTypeDeleted;
                if (error.code() == WIA_ERROR_OFFLINE) *type |= WiaItemTypeDisconnected;
            }
        });
    }

    STDMETHODIMP DeleteItem(LONG) override {
        return answer([&] {
            if (item_.node.translated) throw Error(E_ACCESSDENIED, "a flatbed or feeder cannot be deleted");
            return item_.with_item([](const Item& own) { return own.remove(), S_OK; });
        });
    }

    STDMETHODIMP FindItemByName(LONG, BSTR full_name, Interface** found) override {
        return answer([&] {
            const std::string name = text_of(&required(full_name, "the name"));
            return give(found, [&](const ItemInfo& info) { return equal_ignoring_case(info.full_name, name); });
        });
    }

    STDMETHODIMP GetRootItem(Interface** root) override {
        return answer([&] { return give(root, [](const ItemInfo& info) { return info.item == ItemId::root; }); });
    }

    STDMETHODIMP DeviceCommand(LONG, const GUID* command, Interface** made) override {
        return answer([&] {
            if (made) *made = nullptr;
            const std::optional<Item> item =
                item_.with_item([&](const Item& own) { return own.command(required(command, "the command")); });
            if (made && item) *made = make(item_.handle_of(*item)).release();
        });
    }

    STDMETHODIMP EnumDeviceCapabilities(LONG kinds, IEnumWIA_DEV_CAPS** result) override {
        const auto list = [&] {
            Capabilities all = item_.with_item(std::mem_fn(&Item::capabilities));
            if (!(kinds & WIA_DEVICE_COMMANDS)) all.commands.clear();
            if (kinds & WIA_DEVICE_EVENTS)
                all.commands.insert(all.commands.end(), all.events.begin(), all.events.end());
            return all.commands;
        };
        return enumerate(result, list, export_capability);
    }

    // No program is ever registered for an event.
    STDMETHODIMP EnumRegisterEventInfo(LONG, const GUID*, IEnumWIA_DEV_CAPS** result) override {
        return enumerate(
            result, [] { return std::vector<Capability>(); }, export_capability);
    }

    STDMETHODIMP Diagnostic(ULONG size, BYTE* buffer) override {
        return answer([&] {
            if (size < sizeof(STI_DIAG)) throw Error(E_INVALIDARG, "the buffer is smaller than an STI_DIAG");
            STI_ERROR_INFO& info = reinterpret_cast<STI_DIAG&>(required(buffer, "the buffer")).sErrorInfo;
            const DiagnosticResult result =
                item_.with_item([&](const Item&) { return item_.connection->device().diagnose(); });
            info = {sizeof info, result.generic_error, result.vendor_error, {}};
            to_wide(result.text).copy(info.szExtendedErrorText, std::size(info.szExtendedErrorText) - 1);
        });
    }

protected:
    static Interface* export_item(const ItemHandle& item) { return make(item).release(); }

    ComPtr<IUnknown> further(REFIID id) override {
        if (id == HandleCarrier::id) return ComPtr<IUnknown>(new HandleCarrier(item_));
        if (id == IID_IWiaPropertyStorage) return make_property_storage(item_, *this);
        return ComPtr<IUnknown>(id == IID_IWiaItemExtras ? new ItemExtras(item_, *this) : nullptr);
    }

    // S_FALSE if there is no such item.
    HRESULT give(Interface** result, const std::function<bool(const ItemInfo&)>& wanted) const {
        cleared(result);
        const auto found = item_.find(wanted);
        return found ? (*result = export_item(*found), S_OK) : S_FALSE;
    }

    std::vector<ItemHandle> children() const {
        return item_.find_all([&](const ItemInfo& info) { return info.parent == item_.node.info.item; });
    }

    HRESULT create_child(BSTR name, LONG flags, Interface** child) const {
        return answer([&] {
            cleared(child);
            *child = export_item(item_.handle_of(
                item_.with_item([&](const Item& own) { return own.create_child(text_of(name), flags); })));
        });
    }

    const ItemHandle item_;
};

class Item1 final : public AnyItem<IWiaItem, make_item1> {
public:
    using AnyItem::AnyItem;

    STDMETHODIMP EnumChildItems(IEnumWiaItem** result) override {
        return enumerate(
            result, [&] { return children(); }, export_item);
    }
    STDMETHODIMP CreateChildItem(LONG flags, BSTR name, BSTR, IWiaItem** child) override {
        return create_child(name, flags, child);
    }

    STDMETHODIMP AnalyzeItem(LONG) override {
        return answer([&] { return item_.with_item([](const Item& own) { return own.analyze(), S_OK; }); });
    }

    STDMETHODIMP DeviceDlg(HWND, LONG, LONG intent, LONG* count, IWiaItem*** items) override {
        return answer([&] {
            cleared(count);
            cleared(items);
            auto chosen = allocate_task_memory<IWiaItem*>(1);
            chosen[0] = export_item(select_item(item_, intent));
            *count = 1;
            *items = chosen.release();
        });
    }

    // As on Windows.
    STDMETHODIMP DumpItemData(BSTR*) override { return E_NOTIMPL; }
    STDMETHODIMP DumpDrvItemData(BSTR*) override { return E_NOTIMPL; }
    STDMETHODIMP DumpTreeItemData(BSTR*) override { return E_NOTIMPL; }

private:
    ComPtr<IUnknown> further(REFIID id) override {
        return id == IID_IWiaDataTransfer ? make_data_transfer(item_, *this) : AnyItem::further(id);
    }
};

class Item2 final : public AnyItem<IWiaItem2, make_item2> {
public:
    using AnyItem::AnyItem;

    STDMETHODIMP CreateChildItem(LONG type, LONG creation, BSTR name, IWiaItem2** child) override {
        return create_child(name, type | (creation & COPY_PARENT_PROPERTY_VALUES), child);
    }

    STDMETHODIMP EnumChildItems(const GUID* category, IEnumWiaItem2** result) override {
        const auto list = [&] {
            std::vector<ItemHandle> found = children();
            std::erase_if(found, [&](const ItemHandle& child) {
                return category && child.get(WIA_IPA_ITEM_CATEGORY) != *category;
            });
            return found;
        };
        return enumerate(result, list, export_item);
    }

    STDMETHODIMP GetItemCategory(GUID* category) override {
        return answer([&] { cleared(category) = item_.get(WIA_IPA_ITEM_CATEGORY).guid(); });
    }

    STDMETHODIMP GetParentItem(IWiaItem2** parent) override {
        return answer(
            [&] { return give(parent, [&](const ItemInfo& info) { return info.item == item_.node.info.parent; }); });
    }

    STDMETHODIMP DeviceDlg(LONG, HWND, BSTR folder, BSTR name, LONG* count, BSTR** paths, IWiaItem2** item) override {
        return answer([&] { return acquire_files(item_, folder, name, {count, paths, item}); });
    }

    STDMETHODIMP CheckExtension(LONG, BSTR kind, REFIID, BOOL* exists) override {
        return answer([&] { cleared(exists) = find_extension(*item_.connection, text_of(kind)) != nullptr; });
    }

    STDMETHODIMP GetExtension(LONG, BSTR kind, REFIID id, void** object) override {
        return answer([&] {
            cleared(object);
            const Extension* extension = find_extension(*item_.connection, text_of(kind));
            if (!extension) throw Error(E_NOINTERFACE, "the driver has no " + text_of(kind));
            *object = create_extension(*extension, id).release();
        });
    }

    STDMETHODIMP GetPreviewComponent(LONG, IWiaPreview** preview) override {
        return answer([&] { cleared(preview) = make_preview().release(); });
    }

private:
    ComPtr<IUnknown> further(REFIID id) override {
        return id == IID_IWiaTransfer ? make_transfer(item_, *this) : AnyItem::further(id);
    }
};

}  // namespace

ComPtr<IWiaItem> make_item1(const ItemHandle& item) { return ComPtr<IWiaItem>(new Item1(item)); }
ComPtr<IWiaItem2> make_item2(const ItemHandle& item) { return ComPtr<IWiaItem2>(new Item2(item)); }

ItemHandle handle_behind(IUnknown* item) {
    IUnknown* carrier = nullptr;
    if (FAILED(required(item, "the item").QueryInterface(HandleCarrier::id, reinterpret_cast<void**>(&carrier))))
        throw Error(E_INVALIDARG, "the item is none of the service's");
    const ComPtr<IUnknown> held(carrier);
    return static_cast<HandleCarrier*>(carrier)->item;
}

}  // namespace wia::windows
