#include "minidriver.hpp"

#include <algorithm>
#include <cstring>

#include "text.hpp"

namespace drivers {
namespace {

Bstr full_name_of(IWiaDrvItem& item) {
    BSTR name = nullptr;
    check(item.GetFullItemName(&name));
    return Bstr(name);
}

}  // namespace

Minidriver::Minidriver(DWORD sti_version, EventModel event_model)
    : sti_version_(sti_version), event_model_(event_model) {
    declare(notification(WIA_EVENT_DEVICE_CONNECTED, L"Device connected", L"The device was plugged in"));
    declare(notification(WIA_EVENT_DEVICE_DISCONNECTED, L"Device disconnected", L"The device was unplugged"));
    declare(notification(WIA_EVENT_TREE_UPDATED, L"Tree updated", L"The items have changed"));
    declare(command(WIA_CMD_SYNCHRONIZE, L"Synchronize", L"Builds the item tree again"));
}

// At shutdown the service unloads a driver with no event first.
Minidriver::~Minidriver() {
    if (root_) root_->UnlinkItemTree(WiaItemTypeDisconnected);
    root_.reset();
}

// No exception may reach the service.
template <class Body>
HRESULT Minidriver::serve(LONG* error, Body body) {
    if (error) *error = 0;
    try {
        if constexpr (std::is_void_v<decltype(body())>) {
            body();
            return S_OK;
        } else {
            return body();
        }
    } catch (const Failure& failure) {
        return remember(failure.result(), failure.what(), error);
    } catch (const std::bad_alloc&) {
        return E_OUTOFMEMORY;
    } catch (const std::exception& exception) {
        return remember(E_FAIL, exception.what(), error);
    }
}

// After WIA_EVENT_DEVICE_DISCONNECTED the hardware must be left alone.
template <class Body>
HRESULT Minidriver::use_device(LONG* error, Body body) {
    return unplugged_ ? remember(WIA_ERROR_OFFLINE, "the device has been unplugged", error) : serve(error, body);
}

HRESULT Minidriver::remember(HRESULT result, const char* text, LONG* error) noexcept {
    if (SUCCEEDED(result)) return result;
    try {
        error_text_ = widen(text);
    } catch (const std::bad_alloc&) {
        error_text_.clear();
    }
    error_result_ = result;
    error_code_ = error_code_ % 0xFFFF + 1;
    if (error) *error = error_text_.empty() ? 0 : error_code_;
    return result;
}

// ---- IStiUSD ----

// An STI client causes a further call, which finds the device open.
STDMETHODIMP Minidriver::Initialize(IStiDeviceControl* control, DWORD, HKEY device_key) {
    if (!control) return STIERR_INVALID_PARAM;
    if (opened_) return S_OK;
    const HRESULT result = serve(nullptr, [&] { open_device(*control, device_key); });
    opened_ = SUCCEEDED(result);
    if (!opened_) control->WriteToErrorLog(STI_TRACE_ERROR, error_text_.c_str(), result);
    return result;
}

STDMETHODIMP Minidriver::GetCapabilities(STI_USD_CAPS* capabilities) {
    if (!capabilities) return STIERR_INVALID_PARAM;
    *capabilities = {sti_version_, STI_GENCAP_WIA | event_capabilities()};
    return S_OK;
}

DWORD Minidriver::event_capabilities() const {
    return STI_GENCAP_NOTIFICATIONS | (event_model_ == EventModel::polling ? STI_GENCAP_POLLING_NEEDED : 0);
}

STDMETHODIMP Minidriver::GetStatus(STI_DEVICE_STATUS* status) {
    if (!status) return STIERR_INVALID_PARAM;
    return serve(nullptr, [&] {
        if (status->StatusMask & STI_DEVSTATUS_ONLINE_STATE)
            status->dwOnlineState = !unplugged_ && is_online() ? STI_ONLINESTATE_OPERATIONAL : STI_ONLINESTATE_OFFLINE;
        if (status->StatusMask & STI_DEVSTATUS_EVENTS_STATE) {
            if (!unplugged_) poll_device();
            status->dwEventHandlingState =
                STI_EVENTHANDLING_ENABLED | (event_line_.pending() ? STI_EVENTHANDLING_PENDING : 0);
        }
    });
}

STDMETHODIMP Minidriver::DeviceReset() {
    return use_device(nullptr, [&] { reset_device(); });
}

STDMETHODIMP Minidriver::Diagnostic(STI_DIAG* diagnostic) {
    if (!diagnostic) return STIERR_INVALID_PARAM;
    diagnostic->dwStatusMask = 0;
    diagnostic->sErrorInfo = {sizeof(STI_ERROR_INFO)};
    const HRESULT result = use_device(nullptr, [&] { diagnose_device(); });
    if (FAILED(result)) GetLastErrorInfo(&diagnostic->sErrorInfo);
    return result;
}

STDMETHODIMP Minidriver::Escape(STI_RAW_CONTROL_CODE code, LPVOID, DWORD, LPVOID out, DWORD out_size, LPDWORD written) {
    if (written) *written = 0;
    if (code != escape_count_connections) return STIERR_UNSUPPORTED;
    if (!out || !written || out_size < sizeof connections_) return STIERR_INVALID_PARAM;
    std::memcpy(out, &connections_, sizeof connections_);
    *written = sizeof connections_;
    return S_OK;
}

STDMETHODIMP Minidriver::GetLastError(LPDWORD error) {
    if (!error) return STIERR_INVALID_PARAM;
    *error = error_result_;
    return S_OK;
}

STDMETHODIMP Minidriver::GetLastErrorInfo(STI_ERROR_INFO* error) {
    if (!error) return STIERR_INVALID_PARAM;
    *error = {sizeof *error, static_cast<DWORD>(error_result_), static_cast<DWORD>(error_code_)};
    error_text_.copy(error->szExtendedErrorText, std::size(error->szExtendedErrorText) - 1);
    return S_OK;
}

STDMETHODIMP Minidriver::SetNotificationHandle(HANDLE event) {
    return serve(nullptr, [&] {
        event_line_.set_handle(event);
        enable_interrupts(event != nullptr);
    });
}

STDMETHODIMP Minidriver::GetNotificationData(STINOTIFY* notification) {
    if (!notification) return STIERR_INVALID_PARAM;
    *notification = {sizeof *notification};
    const auto event = event_line_.take();
    if (!event) return STIERR_NOEVENTS;
    notification->guidNotificationCode = *event;
    return use_device(nullptr, [&] { prepare_event(*event); });
}

// ---- Connections and the tree ----

// All clients share one tree. The first to come builds it, and the last to leave takes it down.
STDMETHODIMP Minidriver::drvInitializeWia(BYTE*, LONG, BSTR device_id, BSTR root_name, IUnknown* sti_device, IUnknown*,
                                          IWiaDrvItem** root, IUnknown** inner, LONG* error) {
    if (!device_id || !root_name || !sti_device || !root) return E_INVALIDARG;
    *root = nullptr;
    if (inner) *inner = nullptr;
    return use_device(error, [&] {
        sti_device_ = static_cast<IStiDevice*>(sti_device);
        device_id_ = narrow(device_id);
        root_name_ = narrow(root_name);
        if (!root_) create_tree();
        *root = root_.get();
        ++connections_;
    });
}

STDMETHODIMP Minidriver::drvUnInitializeWia(BYTE*) {
    if (connections_ > 0 && --connections_ == 0) unlink_tree();
    return S_OK;
}

STDMETHODIMP Minidriver::drvLockWiaDevice(BYTE*, LONG, LONG* error) {
    return serve(error, [&] { return sti_device_ ? sti_device_->LockDevice(lock_timeout_ms) : E_UNEXPECTED; });
}

STDMETHODIMP Minidriver::drvUnLockWiaDevice(BYTE*, LONG, LONG* error) {
    return serve(error, [&] { return sti_device_ ? sti_device_->UnLockDevice() : E_UNEXPECTED; });
}

void Minidriver::create_tree() {
    root_ = create_item("Root", root_name_, WiaItemTypeRoot | WiaItemTypeFolder | WiaItemTypeDevice, {});
    try {
        build_tree(*root_);
    } catch (...) {
        unlink_tree();
        throw;
    }
}

void Minidriver::unlink_tree() {
    if (root_) root_->UnlinkItemTree(WiaItemTypeDisconnected);
    forget_tree();
    root_.reset();
}

Reference<IWiaDrvItem> Minidriver::create_item(const std::string& name, const std::string& full_name, LONG flags,
                                               std::span<const BYTE> block) {
    IWiaDrvItem* item = nullptr;
    BYTE* own_block = nullptr;
    check(wiasCreateDrvItem(flags, make_bstr(name).get(), make_bstr(full_name).get(), this,
                            static_cast<LONG>(block.size()), &own_block, &item));
    std::copy(block.begin(), block.end(), own_block);
    return Reference<IWiaDrvItem>(item);
}

Reference<IWiaDrvItem> Minidriver::add_item(IWiaDrvItem& folder, const std::string& name, LONG flags,
                                            std::span<const BYTE> block) {
    auto item = create_item(name, narrow(full_name_of(folder).get()) + '\\' + name, flags, block);
    check(item->AddItemToFolder(&folder));
    return item;
}

STDMETHODIMP Minidriver::drvAnalyzeItem(BYTE* context, LONG, LONG* error) {
    return use_device(error, [&] { analyze_item(Item(context)); });
}

STDMETHODIMP Minidriver::drvDeleteItem(BYTE* context, LONG, LONG* error) {
    return use_device(error, [&] { delete_item(Item(context)); });
}

// The samples' context blocks point to nothing, and the block itself is the service's to free.
STDMETHODIMP Minidriver::drvFreeDrvItemContext(LONG, BYTE*, LONG* error) {
    if (error) *error = 0;
    return S_OK;
}

// ---- Properties and transfers ----

STDMETHODIMP Minidriver::drvInitItemProperties(BYTE* context, LONG, LONG* error) {
    return use_device(error, [&] { declare_properties(Item(context)); });
}

STDMETHODIMP Minidriver::drvReadItemProperties(BYTE* context, LONG, ULONG count, const PROPSPEC* specs, LONG* error) {
    if (!specs) return E_INVALIDARG;
    return use_device(error, [&] { refresh_properties(Item(context), {specs, count}); });
}

STDMETHODIMP Minidriver::drvValidateItemProperties(BYTE* context, LONG, ULONG count, const PROPSPEC* specs,
                                                   LONG* error) {
    if (!specs) return E_INVALIDARG;
    return use_device(error, [&] { validate_properties(Item(context), {specs, count}); });
}

STDMETHODIMP Minidriver::drvWriteItemProperties(BYTE* context, LONG, MINIDRV_TRANSFER_CONTEXT*, LONG* error) {
    return use_device(error, [&] { apply_settings(Item(context)); });
}

STDMETHODIMP Minidriver::drvAcquireItemData(BYTE* context, LONG flags, MINIDRV_TRANSFER_CONTEXT* transfer,
                                            LONG* error) {
    if (!transfer) return E_INVALIDARG;
    return use_device(error, [&] { return acquire(Item(context), flags, *transfer); });
}

STDMETHODIMP Minidriver::drvGetWiaFormatInfo(BYTE* context, LONG, LONG* count, WIA_FORMAT_INFO** list, LONG* error) {
    if (!count) return E_INVALIDARG;
    return serve(error, [&] {
        const auto offered = formats(Item(context));
        *count = static_cast<LONG>(offered.size());
        if (list) *list = const_cast<WIA_FORMAT_INFO*>(offered.data());
    });
}

// ---- Commands, events and errors ----

void Minidriver::declare(const WIA_DEV_CAP_DRV& entry) {
    const bool is_event = entry.ulFlags != 0;
    capabilities_.insert(is_event ? capabilities_.begin() + event_count_++ : capabilities_.end(), entry);
}

STDMETHODIMP Minidriver::drvGetCapabilities(BYTE*, LONG kinds, LONG* count, WIA_DEV_CAP_DRV** list, LONG* error) {
    if (!count || !(kinds & (WIA_DEVICE_EVENTS | WIA_DEVICE_COMMANDS))) return E_INVALIDARG;
    return serve(error, [&] {
        const LONG first = kinds & WIA_DEVICE_EVENTS ? 0 : event_count_;
        const LONG end = kinds & WIA_DEVICE_COMMANDS ? static_cast<LONG>(capabilities_.size()) : event_count_;
        *count = end - first;
        if (list) *list = capabilities_.data() + first;
    });
}

STDMETHODIMP Minidriver::drvDeviceCommand(BYTE* context, LONG, const GUID* id, IWiaDrvItem** made, LONG* error) {
    if (!id) return E_INVALIDARG;
    if (made) *made = nullptr;
    return use_device(error, [&] {
        if (*id == WIA_CMD_SYNCHRONIZE) {
            unlink_tree();
            create_tree();
            queue_event(WIA_EVENT_TREE_UPDATED);
        } else if (IWiaDrvItem* item = run_command(Item(context), *id); made) {
            *made = item;
        }
    });
}

// A change has happened whether or not clients can be told, so the result is of no use.
void Minidriver::queue_event(const GUID& event, IWiaDrvItem* item) const {
    const Bstr name = item ? full_name_of(*item) : nullptr;
    wiasQueueEvent(make_bstr(device_id_).get(), &event, name.get());
}

STDMETHODIMP Minidriver::drvNotifyPnpEvent(const GUID* event, BSTR, ULONG) {
    if (!event) return E_INVALIDARG;
    if (*event == WIA_EVENT_DEVICE_CONNECTED) unplugged_ = false;
    if (*event == WIA_EVENT_DEVICE_DISCONNECTED) unplugged_ = true;
    if (*event == WIA_EVENT_CANCEL_IO || *event == WIA_EVENT_DEVICE_DISCONNECTED) cancel_io();
    if (*event == WIA_EVENT_POWER_SUSPEND) event_line_.set_asleep(true);
    if (*event == WIA_EVENT_POWER_RESUME) event_line_.set_asleep(false);
    return S_OK;
}

STDMETHODIMP Minidriver::drvGetDeviceErrorStr(LONG, LONG code, LPOLESTR* text, LONG* error) {
    if (error) *error = 0;
    if (!text) return E_INVALIDARG;
    *text = nullptr;
    if (code != error_code_ || error_text_.empty()) return E_INVALIDARG;
    *text = static_cast<LPOLESTR>(CoTaskMemAlloc((error_text_.size() + 1) * sizeof(OLECHAR)));
    if (!*text) return E_OUTOFMEMORY;
    std::copy_n(error_text_.c_str(), error_text_.size() + 1, *text);
    return S_OK;
}

void Minidriver::diagnose_device() {
    if (!is_online()) throw DeviceFault(WIA_ERROR_OFFLINE, "the device is offline");
}

void Minidriver::analyze_item(Item) { throw Failure(E_NOTIMPL, "there is nothing to analyze in this item"); }

void Minidriver::delete_item(Item) { throw Failure(E_ACCESSDENIED, "this item cannot be deleted"); }

IWiaDrvItem* Minidriver::run_command(Item, const GUID&) { throw Failure(E_NOTIMPL, "the device has no such command"); }

}  // namespace drivers
