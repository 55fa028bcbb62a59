/* IWiaMiniDrv: connections, the tree, locking and the one command. */
#include <windows.h>
#include <strsafe.h>

#include "driver.h"

enum { LOCK_TIMEOUT_MS = 1000 };

static HRESULT STDMETHODCALLTYPE query(IWiaMiniDrv* self, REFIID id, void** object) {
    return sti_methods.QueryInterface(&DRIVER_OF(self, wia)->sti, id, object);
}

static ULONG STDMETHODCALLTYPE add_ref(IWiaMiniDrv* self) { return sti_methods.AddRef(&DRIVER_OF(self, wia)->sti); }

static ULONG STDMETHODCALLTYPE release(IWiaMiniDrv* self) { return sti_methods.Release(&DRIVER_OF(self, wia)->sti); }

static HRESULT create_item(Driver* driver, LONG flags, const WCHAR* name, const WCHAR* full_name, IWiaDrvItem** item) {
    BSTR name_string = SysAllocString(name);
    BSTR full_string = SysAllocString(full_name);
    const HRESULT result = name_string && full_string
                               ? wiasCreateDrvItem(flags, name_string, full_string, &driver->wia, 0, NULL, item)
                               : E_OUTOFMEMORY;
    SysFreeString(name_string);
    SysFreeString(full_string);
    return result;
}

void unlink_tree(Driver* driver) {
    if (!driver->root) return;
    driver->root->lpVtbl->UnlinkItemTree(driver->root, WiaItemTypeDisconnected);
    driver->root->lpVtbl->Release(driver->root);
    driver->root = NULL;
}

static HRESULT build_tree(Driver* driver) {
    const LONG source = WiaItemTypeProgrammableDataSource | WiaItemTypeTransfer | WiaItemTypeFile | WiaItemTypeImage;
    WCHAR full_name[MAX_PATH];
    IWiaDrvItem* flatbed = NULL;
    HRESULT result = StringCchPrintfW(full_name, MAX_PATH, L"%ls\\Flatbed", driver->root_name);
    if (SUCCEEDED(result))
        result = create_item(driver, WiaItemTypeRoot | WiaItemTypeFolder | WiaItemTypeDevice, L"Root",
                             driver->root_name, &driver->root);
    if (SUCCEEDED(result)) result = create_item(driver, source, L"Flatbed", full_name, &flatbed);
    if (SUCCEEDED(result)) result = flatbed->lpVtbl->AddItemToFolder(flatbed, driver->root);
    if (flatbed) flatbed->lpVtbl->Release(flatbed);
    if (FAILED(result)) unlink_tree(driver);
    return result;
}

/* All clients share one tree. The first to come builds it, and the last to leave takes it down. */
static HRESULT STDMETHODCALLTYPE initialize(IWiaMiniDrv* self, BYTE* item, LONG flags, BSTR device_id, BSTR root_name,
                                            IUnknown* sti_device, IUnknown* outer, IWiaDrvItem** root, IUnknown** inner,
                                            LONG* error) {
    Driver* driver = DRIVER_OF(self, wia);
    *error = 0;
    *inner = NULL;
    driver->sti_device = (IStiDevice*)sti_device;
    if (!driver->device_id) driver->device_id = SysAllocString(device_id);
    if (!driver->root_name) driver->root_name = SysAllocString(root_name);
    if (!driver->device_id || !driver->root_name) return E_OUTOFMEMORY;
    const HRESULT result = driver->root ? S_OK : build_tree(driver);
    *root = driver->root;
    if (SUCCEEDED(result)) ++driver->connections;
    return result;
}

static HRESULT STDMETHODCALLTYPE uninitialize(IWiaMiniDrv* self, BYTE* item) {
    Driver* driver = DRIVER_OF(self, wia);
    if (--driver->connections == 0) unlink_tree(driver);
    return S_OK;
}

static HRESULT STDMETHODCALLTYPE lock(IWiaMiniDrv* self, BYTE* item, LONG flags, LONG* error) {
    IStiDevice* device = DRIVER_OF(self, wia)->sti_device;
    *error = 0;
    return device->lpVtbl->LockDevice(device, LOCK_TIMEOUT_MS);
}

static HRESULT STDMETHODCALLTYPE unlock(IWiaMiniDrv* self, BYTE* item, LONG flags, LONG* error) {
    IStiDevice* device = DRIVER_OF(self, wia)->sti_device;
    *error = 0;
    return device->lpVtbl->UnLockDevice(device);
}

/* Items that a client makes are refused here. */
static HRESULT STDMETHODCALLTYPE init_properties(IWiaMiniDrv* self, BYTE* item, LONG flags, LONG* error) {
    LONG type = 0;
    *error = 0;
    const HRESULT result = wiasGetItemType(item, &type);
    if (FAILED(result)) return result;
    if (type & WiaItemTypeGenerated) return E_INVALIDARG;
    return type & WiaItemTypeRoot ? declare_root(item) : declare_flatbed(item);
}

/* Nothing changes by itself. */
static HRESULT STDMETHODCALLTYPE read_properties(IWiaMiniDrv* self, BYTE* item, LONG flags, ULONG count,
                                                 const PROPSPEC* wanted, LONG* error) {
    *error = 0;
    return S_OK;
}

/* The root has nothing to write. */
static HRESULT STDMETHODCALLTYPE validate_properties(IWiaMiniDrv* self, BYTE* item, LONG flags, ULONG count,
                                                     const PROPSPEC* written, LONG* error) {
    *error = 0;
    return validate_flatbed(item, count, written);
}

/* Only WIA 1.0 drivers get this call. */
static HRESULT STDMETHODCALLTYPE write_properties(IWiaMiniDrv* self, BYTE* item, LONG flags,
                                                  MINIDRV_TRANSFER_CONTEXT* transfer, LONG* error) {
    *error = 0;
    return S_OK;
}

static HRESULT STDMETHODCALLTYPE acquire(IWiaMiniDrv* self, BYTE* item, LONG flags, MINIDRV_TRANSFER_CONTEXT* transfer,
                                         LONG* error) {
    *error = 0;
    return flags & WIA_MINIDRV_TRANSFER_DOWNLOAD ? scan_flatbed(item, transfer) : E_NOTIMPL;
}

static HRESULT STDMETHODCALLTYPE get_formats(IWiaMiniDrv* self, BYTE* item, LONG flags, LONG* count,
                                             WIA_FORMAT_INFO** formats, LONG* error) {
    static WIA_FORMAT_INFO bitmap_file;
    bitmap_file = (WIA_FORMAT_INFO){WiaImgFmt_BMP, TYMED_FILE};
    *error = 0;
    *count = 1;
    if (formats) *formats = &bitmap_file;
    return S_OK;
}

static HRESULT STDMETHODCALLTYPE get_capabilities(IWiaMiniDrv* self, BYTE* item, LONG kinds, LONG* count,
                                                  WIA_DEV_CAP_DRV** list, LONG* error) {
    static WIA_DEV_CAP_DRV event_and_command[] = {
        {(GUID*)&WIA_EVENT_TREE_UPDATED, WIA_NOTIFICATION_EVENT, L"Tree updated", L"The items have changed",
         WIA_ICON_TREE_UPDATED},
        {(GUID*)&WIA_CMD_SYNCHRONIZE, 0, L"Synchronize", L"Builds the item tree again", WIA_ICON_SYNCHRONIZE},
    };
    *error = 0;
    *count = (kinds & WIA_DEVICE_EVENTS ? 1 : 0) + (kinds & WIA_DEVICE_COMMANDS ? 1 : 0);
    if (list) *list = event_and_command + (kinds & WIA_DEVICE_EVENTS ? 0 : 1);
    return S_OK;
}

static HRESULT STDMETHODCALLTYPE run_command(IWiaMiniDrv* self, BYTE* item, LONG flags, const GUID* command,
                                             IWiaDrvItem** made, LONG* error) {
    Driver* driver = DRIVER_OF(self, wia);
    *error = 0;
    if (made) *made = NULL;
    if (!IsEqualGUID(command, &WIA_CMD_SYNCHRONIZE)) return E_NOTIMPL;
    unlink_tree(driver);
    const HRESULT result = build_tree(driver);
    wiasQueueEvent(driver->device_id, &WIA_EVENT_TREE_UPDATED, NULL);
    return result;
}

static HRESULT STDMETHODCALLTYPE not_for_this_item(IWiaMiniDrv* self, BYTE* item, LONG flags, LONG* error) {
    *error = 0;
    return E_NOTIMPL;
}

static HRESULT STDMETHODCALLTYPE free_item_context(IWiaMiniDrv* self, LONG flags, BYTE* block, LONG* error) {
    *error = 0;
    return S_OK;
}

static HRESULT STDMETHODCALLTYPE get_error_text(IWiaMiniDrv* self, LONG flags, LONG code, LPOLESTR* text, LONG* error) {
    *error = 0;
    return E_NOTIMPL;
}

static HRESULT STDMETHODCALLTYPE notify(IWiaMiniDrv* self, const GUID* event, BSTR device_id, ULONG reserved) {
    return S_OK;
}

IWiaMiniDrvVtbl wia_methods = {
    .QueryInterface = query,
    .AddRef = add_ref,
    .Release = release,
    .drvInitializeWia = initialize,
    .drvAcquireItemData = acquire,
    .drvInitItemProperties = init_properties,
    .drvValidateItemProperties = validate_properties,
    .drvWriteItemProperties = write_properties,
    .drvReadItemProperties = read_properties,
    .drvLockWiaDevice = lock,
    .drvUnLockWiaDevice = unlock,
    .drvAnalyzeItem = not_for_this_item,
    .drvGetDeviceErrorStr = get_error_text,
    .drvDeviceCommand = run_command,
    .drvGetCapabilities = get_capabilities,
    .drvDeleteItem = not_for_this_item,
    .drvFreeDrvItemContext = free_item_context,
    .drvGetWiaFormatInfo = get_formats,
    .drvNotifyPnpEvent = notify,
    .drvUnInitializeWia = uninitialize,
};
