/* IStiUSD, for a device that is always there and has no buttons. */
#include "driver.h"

static HRESULT STDMETHODCALLTYPE query(IStiUSD* self, REFIID id, void** object) {
    IUnknown* outer = DRIVER_OF(self, sti)->outer;
    return outer->lpVtbl->QueryInterface(outer, id, object);
}

static ULONG STDMETHODCALLTYPE add_ref(IStiUSD* self) {
    IUnknown* outer = DRIVER_OF(self, sti)->outer;
    return outer->lpVtbl->AddRef(outer);
}

static ULONG STDMETHODCALLTYPE release(IStiUSD* self) {
    IUnknown* outer = DRIVER_OF(self, sti)->outer;
    return outer->lpVtbl->Release(outer);
}

static HRESULT STDMETHODCALLTYPE initialize(IStiUSD* self, IStiDeviceControl* control, DWORD version, HKEY key) {
    return S_OK;
}

static HRESULT STDMETHODCALLTYPE get_capabilities(IStiUSD* self, STI_USD_CAPS* capabilities) {
    *capabilities = (STI_USD_CAPS){STI_VERSION_3, STI_GENCAP_WIA};
    return S_OK;
}

static HRESULT STDMETHODCALLTYPE get_status(IStiUSD* self, STI_DEVICE_STATUS* status) {
    if (status->StatusMask & STI_DEVSTATUS_ONLINE_STATE) status->dwOnlineState = STI_ONLINESTATE_OPERATIONAL;
    if (status->StatusMask & STI_DEVSTATUS_EVENTS_STATE) status->dwEventHandlingState = 0;
    return S_OK;
}

/* A real driver resets its device, and opens and closes its port, in the slots that this fills. */
static HRESULT STDMETHODCALLTYPE nothing_to_do(IStiUSD* self) { return S_OK; }

static HRESULT STDMETHODCALLTYPE get_last_error(IStiUSD* self, DWORD* error) {
    *error = 0;
    return S_OK;
}

static HRESULT STDMETHODCALLTYPE get_last_error_info(IStiUSD* self, STI_ERROR_INFO* error) {
    *error = (STI_ERROR_INFO){.dwSize = sizeof *error};
    return S_OK;
}

static HRESULT STDMETHODCALLTYPE diagnose(IStiUSD* self, STI_DIAG* diagnostic) {
    return get_last_error_info(self, &diagnostic->sErrorInfo);
}

static HRESULT STDMETHODCALLTYPE escape(IStiUSD* self, STI_RAW_CONTROL_CODE code, void* in, DWORD in_size, void* out,
                                        DWORD out_size, DWORD* written) {
    return STIERR_UNSUPPORTED;
}

static HRESULT STDMETHODCALLTYPE raw_read(IStiUSD* self, void* buffer, DWORD* size, OVERLAPPED* overlapped) {
    return STIERR_UNSUPPORTED;
}

static HRESULT STDMETHODCALLTYPE raw_write(IStiUSD* self, void* buffer, DWORD size, OVERLAPPED* overlapped) {
    return STIERR_UNSUPPORTED;
}

static HRESULT STDMETHODCALLTYPE set_notification_handle(IStiUSD* self, HANDLE event) { return STIERR_UNSUPPORTED; }

static HRESULT STDMETHODCALLTYPE get_notification_data(IStiUSD* self, STINOTIFY* notification) {
    return STIERR_NOEVENTS;
}

IStiUSDVtbl sti_methods = {
    .QueryInterface = query,
    .AddRef = add_ref,
    .Release = release,
    .Initialize = initialize,
    .GetCapabilities = get_capabilities,
    .GetStatus = get_status,
    .DeviceReset = nothing_to_do,
    .Diagnostic = diagnose,
    .Escape = escape,
    .GetLastError = get_last_error,
    .LockDevice = nothing_to_do,
    .UnLockDevice = nothing_to_do,
    .RawReadData = raw_read,
    .RawWriteData = raw_write,
    .RawReadCommand = raw_read,
    .RawWriteCommand = raw_write,
    .SetNotificationHandle = set_notification_handle,
    .GetNotificationData = get_notification_data,
    .GetLastErrorInfo = get_last_error_info,
};
