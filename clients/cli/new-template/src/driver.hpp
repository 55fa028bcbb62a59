#pragma once

#include <atomic>

#include <stiusd.h>

#include "com.hpp"
#include "hardware.hpp"

namespace driver {

// One device. The service makes one call at a time, except for drvNotifyPnpEvent. server.cpp adds IUnknown.
class Driver : public IStiUSD, public IWiaMiniDrv {
public:
    STDMETHODIMP Initialize(IStiDeviceControl* control, DWORD sti_version, HKEY device_key) override;
    STDMETHODIMP GetCapabilities(STI_USD_CAPS* capabilities) override;
    STDMETHODIMP GetStatus(STI_DEVICE_STATUS* status) override;
    STDMETHODIMP Diagnostic(STI_DIAG* diagnostic) override;
    STDMETHODIMP GetLastError(LPDWORD error) override;
    STDMETHODIMP GetLastErrorInfo(STI_ERROR_INFO* error) override;
    STDMETHODIMP DeviceReset() override { return S_OK; }
    // A driver for a port that others share opens and closes it in these two.
    STDMETHODIMP LockDevice() override { return S_OK; }
    STDMETHODIMP UnLockDevice() override { return S_OK; }
    // A driver for a device with buttons signals the handle, and then says which one was pressed.
    STDMETHODIMP SetNotificationHandle(HANDLE) override { return STIERR_UNSUPPORTED; }
    STDMETHODIMP GetNotificationData(STINOTIFY*) override { return STIERR_NOEVENTS; }
    STDMETHODIMP Escape(STI_RAW_CONTROL_CODE, LPVOID, DWORD, LPVOID, DWORD, LPDWORD) override {
        return STIERR_UNSUPPORTED;
    }
    STDMETHODIMP RawReadData(LPVOID, LPDWORD, LPOVERLAPPED) override { return STIERR_UNSUPPORTED; }
    STDMETHODIMP RawWriteData(LPVOID, DWORD, LPOVERLAPPED) override { return STIERR_UNSUPPORTED; }
    STDMETHODIMP RawReadCommand(LPVOID, LPDWORD, LPOVERLAPPED) override { return STIERR_UNSUPPORTED; }
    STDMETHODIMP RawWriteCommand(LPVOID, DWORD, LPOVERLAPPED) override { return STIERR_UNSUPPORTED; }

    STDMETHODIMP drvInitializeWia(BYTE* item, LONG flags, BSTR device_id, BSTR root_name, IUnknown* sti_device,
                                  IUnknown* outer, IWiaDrvItem** root, IUnknown** inner, LONG* error) override;
    STDMETHODIMP drvUnInitializeWia(BYTE* item) override;
    STDMETHODIMP drvLockWiaDevice(BYTE* item, LONG flags, LONG* error) override;
    STDMETHODIMP drvUnLockWiaDevice(BYTE* item, LONG flags, LONG* error) override;
    STDMETHODIMP drvInitItemProperties(BYTE* item, LONG flags, LONG* error) override;
    STDMETHODIMP drvValidateItemProperties(BYTE* item, LONG flags, ULONG count, const PROPSPEC* written,
                                           LONG* error) override;
    STDMETHODIMP drvAcquireItemData(BYTE* item, LONG flags, MINIDRV_TRANSFER_CONTEXT* transfer, LONG* error) override;
    STDMETHODIMP drvGetWiaFormatInfo(BYTE* item, LONG flags, LONG* count, WIA_FORMAT_INFO** formats,
                                     LONG* error) override;
    STDMETHODIMP drvGetCapabilities(BYTE* item, LONG kinds, LONG* count, WIA_DEV_CAP_DRV** list, LONG* error) override;
    STDMETHODIMP drvDeviceCommand(BYTE* item, LONG flags, const GUID* command, IWiaDrvItem** made,
                                  LONG* error) override;
    STDMETHODIMP drvNotifyPnpEvent(const GUID* event, BSTR device_id, ULONG reserved) override;
    // A property that changes by itself, such as the state of a cover, is refreshed here.
    STDMETHODIMP drvReadItemProperties(BYTE*, LONG, ULONG, const PROPSPEC*, LONG* error) override {
        return answer(error, S_OK);
    }
    // Only a WIA 1.0 driver gets this call.
    STDMETHODIMP drvWriteItemProperties(BYTE*, LONG, MINIDRV_TRANSFER_CONTEXT*, LONG* error) override {
        return answer(error, S_OK);
    }
    STDMETHODIMP drvFreeDrvItemContext(LONG, BYTE*, LONG* error) override { return answer(error, S_OK); }
    STDMETHODIMP drvAnalyzeItem(BYTE*, LONG, LONG* error) override { return answer(error, E_NOTIMPL); }
    STDMETHODIMP drvDeleteItem(BYTE*, LONG, LONG* error) override { return answer(error, E_NOTIMPL); }
    STDMETHODIMP drvGetDeviceErrorStr(LONG, LONG, LPOLESTR*, LONG* error) override { return answer(error, E_NOTIMPL); }

protected:
    void unlink_tree();

private:
    // `error` is for a code of the device's own, which drvGetDeviceErrorStr would put into words.
    static HRESULT answer(LONG* error, HRESULT result);
    template <class Body>
    static HRESULT serve(LONG* error, Body body);

    bool is_online() const { return !unplugged_ && hardware_.is_online(); }
    Reference<IWiaDrvItem> create_item(LONG flags, const OLECHAR* name, const OLECHAR* full_name);
    void build_tree();

    Hardware hardware_;
    std::atomic<bool> unplugged_ = false;
    std::atomic<bool> cancelled_ = false;

    int connections_ = 0;
    IStiDevice* sti_device_ = nullptr;  // The service's, and it outlives the driver.
    Bstr device_id_;
    Bstr root_name_;
    Reference<IWiaDrvItem> root_;
};

}  // namespace driver
