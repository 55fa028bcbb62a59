#include "scripted_driver.hpp"

#include <algorithm>
#include <utility>

namespace wia::test {
namespace {

constexpr LONG lamp_error = 7;

// The service never reads a BSTR's length.
BSTR as_bstr(const std::wstring& text) { return const_cast<BSTR>(text.c_str()); }

void declare(BYTE* context, PROPID id, const wchar_t* name, VARTYPE type) {
    auto* writable_name = const_cast<LPOLESTR>(name);
    PROPSPEC spec = spec_of(id);
    WIA_PROPERTY_INFO info{WIA_PROP_RW | WIA_PROP_NONE, type, {}};
    wiasSetItemPropNames(context, 1, &id, &writable_name);
    wiasSetItemPropAttribs(context, 1, &spec, &info);
}

WIA_DEV_CAP_DRV capability(const GUID& guid, ULONG flags) {
    static wchar_t name[] = L"A name";
    return {const_cast<GUID*>(&guid), flags, name, name, name};
}

}  // namespace

PROPSPEC spec_of(PROPID id) {
    PROPSPEC spec{};
    spec.ulKind = PRSPEC_PROPID;
    spec.propid = id;
    return spec;
}

void declare_long(BYTE* context, PROPID id, LONG value) {
    declare(context, id, (L"Number " + std::to_wstring(id)).c_str(), VT_I4);
    wiasWritePropLong(context, id, value);
}

void declare_guid(BYTE* context, PROPID id, const GUID& value) {
    declare(context, id, L"A GUID", VT_CLSID);
    wiasWritePropGuid(context, id, value);
}

void declare_text(BYTE* context, PROPID id, const wchar_t* name, const wchar_t* value) {
    declare(context, id, name, VT_BSTR);
    wiasWritePropStr(context, id, as_bstr(value));
}

LONG long_of(BYTE* context, PROPID id) {
    LONG value = 0;
    return wiasReadPropLong(context, id, &value, nullptr, TRUE) == S_OK ? value : -1;
}

ScriptedDriver::~ScriptedDriver() {
    enter("Release");
    unlink_tree();
}

HRESULT ScriptedDriver::enter(const char* call, LONG* error) const {
    const HRESULT result = script.enter ? script.enter(call) : S_OK;
    if (error) *error = FAILED(result) ? lamp_error : 0;
    return result;
}

IWiaDrvItem* ScriptedDriver::create_item(const std::wstring& name, const std::wstring& full_name, LONG flags) {
    IWiaDrvItem* item = nullptr;
    wiasCreateDrvItem(flags, as_bstr(name), as_bstr(full_name), this, 16, nullptr, &item);
    return item;
}

IWiaDrvItem* ScriptedDriver::add_item(IWiaDrvItem& folder, const std::wstring& name, LONG flags) {
    BSTR parent = nullptr;
    folder.GetFullItemName(&parent);
    IWiaDrvItem* item = create_item(name, parent + (L'\\' + name), flags);
    const drivers::Reference<IWiaDrvItem> own(item);
    SysFreeString(parent);
    return item && item->AddItemToFolder(&folder) == S_OK ? item : nullptr;
}

void ScriptedDriver::unlink_tree() {
    if (const drivers::Reference<IWiaDrvItem> old{std::exchange(root, nullptr)})
        old->UnlinkItemTree(WiaItemTypeDisconnected);
}

void ScriptedDriver::rebuild_tree() {
    unlink_tree();
    root = create_item(L"Root", L"0000\\Root", WiaItemTypeRoot | WiaItemTypeFolder | WiaItemTypeDevice);
    if (script.build_tree)
        script.build_tree(*root);
    else
        add_item(*root, L"Flatbed");
}

HRESULT ScriptedDriver::queue_event(const GUID& event, const std::wstring& item) {
    return wiasQueueEvent(as_bstr(device_id_), &event, as_bstr(item));
}

HRESULT ScriptedDriver::Initialize(IStiDeviceControl* control, DWORD, HKEY key) {
    if (script.initialize) script.initialize(key, *control);
    return enter("Initialize");
}

HRESULT ScriptedDriver::GetCapabilities(STI_USD_CAPS* capabilities) {
    *capabilities = {script.version, script.capabilities};
    return enter("GetCapabilities");
}

HRESULT ScriptedDriver::GetStatus(STI_DEVICE_STATUS* status) {
    status->dwOnlineState = STI_ONLINESTATE_OPERATIONAL;
    status->dwEventHandlingState = button_pressed ? STI_EVENTHANDLING_PENDING : 0;
    return enter("GetStatus");
}

HRESULT ScriptedDriver::Escape(STI_RAW_CONTROL_CODE, LPVOID in, DWORD in_size, LPVOID out, DWORD out_size,
                               LPDWORD written) {
    if (out_size < in_size) return E_INVALIDARG;
    std::reverse_copy(static_cast<BYTE*>(in), static_cast<BYTE*>(in) + in_size, static_cast<BYTE*>(out));
    *written = in_size;
    return enter("Escape");
}

HRESULT ScriptedDriver::SetNotificationHandle(HANDLE event) {
    interrupt = event;
    return enter("SetNotificationHandle");
}

HRESULT ScriptedDriver::GetNotificationData(STINOTIFY* notification) {
    enter("GetNotificationData");
    notification->guidNotificationCode = WIA_EVENT_SCAN_IMAGE;
    return button_pressed.exchange(false) ? S_OK : STIERR_NOEVENTS;
}

HRESULT ScriptedDriver::drvInitializeWia(BYTE*, LONG, BSTR id, BSTR, IUnknown* device, IUnknown*, IWiaDrvItem** out,
                                         IUnknown**, LONG* error) {
    if (!sti_device) {
        sti_device = static_cast<IStiDevice*>(device);
        device_id_ = id;
    }
    if (!root) rebuild_tree();
    *out = root;
    return enter("drvInitializeWia", error);
}

HRESULT ScriptedDriver::drvLockWiaDevice(BYTE*, LONG, LONG* error) {
    const HRESULT result = enter("drvLockWiaDevice", error);
    return FAILED(result) ? result : sti_device->LockDevice(100);
}

HRESULT ScriptedDriver::drvUnLockWiaDevice(BYTE*, LONG, LONG* error) {
    const HRESULT result = enter("drvUnLockWiaDevice", error);
    return FAILED(result) ? result : sti_device->UnLockDevice();
}

HRESULT ScriptedDriver::drvInitItemProperties(BYTE* context, LONG, LONG* error) {
    const HRESULT result = enter("drvInitItemProperties", error);
    return FAILED(result) || !script.init_item ? result : script.init_item(context);
}

HRESULT ScriptedDriver::drvValidateItemProperties(BYTE* context, LONG, ULONG count, const PROPSPEC* specs,
                                                  LONG* error) {
    if (const HRESULT result = enter("drvValidateItemProperties", error); FAILED(result)) return result;
    return script.validate ? script.validate(context, {specs, count})
                           : wiasValidateItemProperties(context, count, specs);
}

HRESULT ScriptedDriver::drvAcquireItemData(BYTE* context, LONG flags, MINIDRV_TRANSFER_CONTEXT* transfer, LONG* error) {
    const HRESULT result = enter("drvAcquireItemData", error);
    return FAILED(result) || !script.acquire ? result : script.acquire(context, flags, *transfer);
}

HRESULT ScriptedDriver::drvGetWiaFormatInfo(BYTE*, LONG, LONG* count, WIA_FORMAT_INFO** list, LONG* error) {
    *count = static_cast<LONG>(script.formats.size());
    *list = script.formats.data();
    return enter("drvGetWiaFormatInfo", error);
}

HRESULT ScriptedDriver::drvGetCapabilities(BYTE*, LONG kinds, LONG* count, WIA_DEV_CAP_DRV** list, LONG* error) {
    static WIA_DEV_CAP_DRV entries[] = {capability(WIA_EVENT_SCAN_IMAGE, WIA_NOTIFICATION_EVENT),
                                        capability(WIA_EVENT_ITEM_DELETED, WIA_NOTIFICATION_EVENT),
                                        capability(WIA_CMD_SYNCHRONIZE, 0)};
    *list = entries + (kinds & WIA_DEVICE_EVENTS ? 0 : 2);
    *count = (kinds & WIA_DEVICE_EVENTS ? 2 : 0) + (kinds & WIA_DEVICE_COMMANDS ? 1 : 0);
    return enter("drvGetCapabilities", error);
}

HRESULT ScriptedDriver::drvDeviceCommand(BYTE*, LONG, const GUID*, IWiaDrvItem**, LONG* error) {
    const HRESULT result = enter("drvDeviceCommand", error);
    if (SUCCEEDED(result)) rebuild_tree();
    return result;
}

HRESULT ScriptedDriver::drvGetDeviceErrorStr(LONG, LONG code, LPOLESTR* text, LONG* error) {
    constexpr wchar_t lamp[] = L"the lamp is out";
    enter("drvGetDeviceErrorStr", error);
    if (code != lamp_error) return E_INVALIDARG;
    *text = static_cast<LPOLESTR>(CoTaskMemAlloc(sizeof lamp));
    std::copy(std::begin(lamp), std::end(lamp), *text);
    return S_OK;
}

StreamJob::StreamJob(MINIDRV_TRANSFER_CONTEXT& transfer) {
    IWiaMiniDrvTransferCallback* found = nullptr;
    transfer.pIWiaMiniDrvCallBack->QueryInterface(IID_IWiaMiniDrvTransferCallback, reinterpret_cast<void**>(&found));
    callback.reset(found);
}

HRESULT StreamJob::next_stream() {
    stream.reset();
    IStream* next = nullptr;
    const HRESULT result = callback->GetNextStream(0, as_bstr(L"../page\033"), as_bstr(L"0000\\Root\\Flatbed"), &next);
    stream.reset(next);
    return result;
}

HRESULT StreamJob::seek(LONGLONG distance, DWORD origin) const {
    LARGE_INTEGER move;
    move.QuadPart = distance;
    return stream->Seek(move, origin, nullptr);
}

HRESULT StreamJob::send(LONG message, LONG percent, ULONG64 bytes, HRESULT status) const {
    WiaTransferParams parameters{message, percent, bytes, status};
    return callback->SendMessage(0, &parameters);
}

}  // namespace wia::test
