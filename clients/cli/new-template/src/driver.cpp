#include "driver.hpp"

#include <string>

#include "properties.hpp"
#include "transfer.hpp"

namespace driver {
namespace {

constexpr DWORD lock_timeout_ms = 1000;

WIA_DEV_CAP_DRV capability(const GUID& id, ULONG flags, const OLECHAR* name, const OLECHAR* icon) {
    return {const_cast<GUID*>(&id), flags, const_cast<LPOLESTR>(name), const_cast<LPOLESTR>(name),
            const_cast<LPOLESTR>(icon)};
}

}  // namespace

HRESULT Driver::answer(LONG* error, HRESULT result) {
    if (error) *error = 0;
    return result;
}

// No exception may reach the service.
template <class Body>
HRESULT Driver::serve(LONG* error, Body body) {
    try {
        body();
        return answer(error, S_OK);
    } catch (const Failure& failure) {
        return answer(error, failure.result);
    } catch (const std::bad_alloc&) {
        return answer(error, E_OUTOFMEMORY);
    } catch (const std::exception&) {
        return answer(error, WIA_ERROR_GENERAL_ERROR);
    }
}

// ---- IStiUSD ----

// A driver for a real device gets its port from IStiDeviceControl::GetMyDevicePortName, and its settings from the key.
STDMETHODIMP Driver::Initialize(IStiDeviceControl*, DWORD, HKEY) { return S_OK; }

// STI_VERSION_3 is what makes this a WIA 2.0 driver.
STDMETHODIMP Driver::GetCapabilities(STI_USD_CAPS* capabilities) {
    *capabilities = {STI_VERSION_3, STI_GENCAP_WIA};
    return S_OK;
}

STDMETHODIMP Driver::GetStatus(STI_DEVICE_STATUS* status) {
    if (status->StatusMask & STI_DEVSTATUS_ONLINE_STATE)
        status->dwOnlineState = is_online() ? STI_ONLINESTATE_OPERATIONAL : STI_ONLINESTATE_OFFLINE;
    if (status->StatusMask & STI_DEVSTATUS_EVENTS_STATE) status->dwEventHandlingState = 0;
    return S_OK;
}

STDMETHODIMP Driver::Diagnostic(STI_DIAG* diagnostic) {
    GetLastErrorInfo(&diagnostic->sErrorInfo);
    return is_online() ? S_OK : WIA_ERROR_OFFLINE;
}

STDMETHODIMP Driver::GetLastError(LPDWORD error) {
    *error = 0;
    return S_OK;
}

STDMETHODIMP Driver::GetLastErrorInfo(STI_ERROR_INFO* error) {
    *error = {};
    error->dwSize = sizeof *error;
    return S_OK;
}

// ---- Connections and the item tree ----

Reference<IWiaDrvItem> Driver::create_item(LONG flags, const OLECHAR* name, const OLECHAR* full_name) {
    IWiaDrvItem* item = nullptr;
    check(wiasCreateDrvItem(flags, make_bstr(name).get(), make_bstr(full_name).get(), this, 0, nullptr, &item));
    return Reference<IWiaDrvItem>(item);
}

void Driver::build_tree() {
    const LONG source = WiaItemTypeProgrammableDataSource | WiaItemTypeTransfer | WiaItemTypeFile | WiaItemTypeImage;
    const std::wstring flatbed_name = std::wstring(root_name_.get()) + L"\\Flatbed";
    auto root = create_item(WiaItemTypeRoot | WiaItemTypeFolder | WiaItemTypeDevice, L"Root", root_name_.get());
    check(create_item(source, L"Flatbed", flatbed_name.c_str())->AddItemToFolder(root.get()));
    root_ = std::move(root);
}

void Driver::unlink_tree() {
    if (root_) root_->UnlinkItemTree(WiaItemTypeDisconnected);
    root_.reset();
}

// All applications share one tree. The first to come builds it, and the last to leave takes it down.
STDMETHODIMP Driver::drvInitializeWia(BYTE*, LONG, BSTR device_id, BSTR root_name, IUnknown* sti_device, IUnknown*,
                                      IWiaDrvItem** root, IUnknown** inner, LONG* error) {
    return serve(error, [&] {
        sti_device_ = static_cast<IStiDevice*>(sti_device);
        device_id_ = make_bstr(device_id);
        root_name_ = make_bstr(root_name);
        if (!root_) build_tree();
        *root = root_.get();
        *inner = nullptr;
        ++connections_;
    });
}

STDMETHODIMP Driver::drvUnInitializeWia(BYTE*) {
    if (connections_ > 0 && --connections_ == 0) unlink_tree();
    return S_OK;
}

STDMETHODIMP Driver::drvLockWiaDevice(BYTE*, LONG, LONG* error) {
    return answer(error, sti_device_->LockDevice(lock_timeout_ms));
}

STDMETHODIMP Driver::drvUnLockWiaDevice(BYTE*, LONG, LONG* error) { return answer(error, sti_device_->UnLockDevice()); }

// ---- Properties and transfers ----

STDMETHODIMP Driver::drvInitItemProperties(BYTE* item, LONG, LONG* error) {
    return serve(error, [&] {
        LONG type = 0;
        check(wiasGetItemType(item, &type));
        // An application made this item, such as a region of the bed.
        if (type & WiaItemTypeGenerated) throw Failure{E_INVALIDARG};
        type& WiaItemTypeRoot ? declare_root(item) : declare_flatbed(item);
    });
}

// Only the flatbed has properties that can be written.
STDMETHODIMP Driver::drvValidateItemProperties(BYTE* item, LONG, ULONG count, const PROPSPEC* written, LONG* error) {
    return serve(error, [&] { validate_flatbed(item, count, written); });
}

STDMETHODIMP Driver::drvAcquireItemData(BYTE* item, LONG flags, MINIDRV_TRANSFER_CONTEXT* transfer, LONG* error) {
    return serve(error, [&] {
        if (!(flags & WIA_MINIDRV_TRANSFER_DOWNLOAD)) throw Failure{E_NOTIMPL};
        if (!is_online()) throw Failure{WIA_ERROR_OFFLINE};
        cancelled_ = false;
        scan_page(hardware_, read_settings(item), item, *transfer, cancelled_);
    });
}

// The service reads this list, and the next one, after the call has returned.
STDMETHODIMP Driver::drvGetWiaFormatInfo(BYTE*, LONG, LONG* count, WIA_FORMAT_INFO** formats, LONG* error) {
    static WIA_FORMAT_INFO bitmap_file{WiaImgFmt_BMP, TYMED_FILE};
    *count = 1;
    if (formats) *formats = &bitmap_file;
    return answer(error, S_OK);
}

// ---- Commands and events ----

STDMETHODIMP Driver::drvGetCapabilities(BYTE*, LONG kinds, LONG* count, WIA_DEV_CAP_DRV** list, LONG* error) {
    constexpr LONG event_count = 3;
    static WIA_DEV_CAP_DRV events_then_commands[] = {
        capability(WIA_EVENT_DEVICE_CONNECTED, WIA_NOTIFICATION_EVENT, L"Device connected", WIA_ICON_DEVICE_CONNECTED),
        capability(WIA_EVENT_DEVICE_DISCONNECTED, WIA_NOTIFICATION_EVENT, L"Device disconnected",
                   WIA_ICON_DEVICE_DISCONNECTED),
        capability(WIA_EVENT_TREE_UPDATED, WIA_NOTIFICATION_EVENT, L"Tree updated", WIA_ICON_TREE_UPDATED),
        capability(WIA_CMD_SYNCHRONIZE, 0, L"Synchronize", WIA_ICON_SYNCHRONIZE),
    };
    const LONG first = kinds & WIA_DEVICE_EVENTS ? 0 : event_count;
    const LONG end = kinds & WIA_DEVICE_COMMANDS ? static_cast<LONG>(std::size(events_then_commands)) : event_count;
    *count = end - first;
    if (list) *list = events_then_commands + first;
    return answer(error, S_OK);
}

STDMETHODIMP Driver::drvDeviceCommand(BYTE*, LONG, const GUID* command, IWiaDrvItem** made, LONG* error) {
    return serve(error, [&] {
        if (made) *made = nullptr;
        if (*command != WIA_CMD_SYNCHRONIZE) throw Failure{E_NOTIMPL};
        unlink_tree();
        build_tree();
        wiasQueueEvent(device_id_.get(), &WIA_EVENT_TREE_UPDATED, nullptr);
    });
}

// This may arrive on another thread in the middle of a scan, and must not wait for it.
STDMETHODIMP Driver::drvNotifyPnpEvent(const GUID* event, BSTR, ULONG) {
    if (*event == WIA_EVENT_DEVICE_CONNECTED) unplugged_ = false;
    if (*event == WIA_EVENT_DEVICE_DISCONNECTED) unplugged_ = true;
    if (*event == WIA_EVENT_DEVICE_DISCONNECTED || *event == WIA_EVENT_CANCEL_IO) cancelled_ = true;
    return S_OK;
}

}  // namespace driver
