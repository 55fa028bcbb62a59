// A well-behaved driver with a root and a Flatbed, each of whose methods a test can replace.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "driver-base/com_server.hpp"

namespace wia::test {

constexpr LONG source_flags = WiaItemTypeFile | WiaItemTypeImage | WiaItemTypeTransfer;

PROPSPEC spec_of(PROPID id);
// These declare a property that clients may write.
void declare_long(BYTE* context, PROPID id, LONG value);
void declare_guid(BYTE* context, PROPID id, const GUID& value);
void declare_text(BYTE* context, PROPID id, const wchar_t* name, const wchar_t* value);
LONG long_of(BYTE* context, PROPID id);

class ScriptedDriver : public drivers::ComObject {
public:
    using Specs = std::span<const PROPSPEC>;

    struct Script {
        DWORD version = STI_VERSION_3;
        DWORD capabilities = 0;
        std::vector<WIA_FORMAT_INFO> formats;
        // Comes first in every method, with its name. A failure is the method's result.
        std::function<HRESULT(const std::string& call)> enter;
        std::function<void(HKEY key, IStiDeviceControl& control)> initialize;
        std::function<void(IWiaDrvItem& root)> build_tree;
        std::function<HRESULT(BYTE* context)> init_item;
        std::function<HRESULT(BYTE* context, Specs written)> validate;
        std::function<HRESULT(BYTE* context, LONG flags, MINIDRV_TRANSFER_CONTEXT& transfer)> acquire;
    };

    explicit ScriptedDriver(Script given) : script(std::move(given)) {}
    ~ScriptedDriver() override;

    // The folder holds the only reference.
    IWiaDrvItem* add_item(IWiaDrvItem& folder, const std::wstring& name, LONG flags = source_flags);
    // Unlinks the tree, and builds a new one.
    void rebuild_tree();
    // It declares WIA_EVENT_SCAN_IMAGE and WIA_EVENT_ITEM_DELETED.
    HRESULT queue_event(const GUID& event, const std::wstring& item = {});

    STDMETHODIMP Initialize(IStiDeviceControl* control, DWORD, HKEY key) override;
    STDMETHODIMP GetCapabilities(STI_USD_CAPS* capabilities) override;
    STDMETHODIMP GetStatus(STI_DEVICE_STATUS* status) override;
    STDMETHODIMP DeviceReset() override { return enter("DeviceReset"); }
    STDMETHODIMP Diagnostic(STI_DIAG*) override { return enter("Diagnostic"); }
    // Answers with its input, reversed.
    STDMETHODIMP Escape(STI_RAW_CONTROL_CODE, LPVOID in, DWORD in_size, LPVOID out, DWORD, LPDWORD written) override;
    STDMETHODIMP GetLastError(LPDWORD) override { return E_NOTIMPL; }
    STDMETHODIMP GetLastErrorInfo(STI_ERROR_INFO*) override { return E_NOTIMPL; }
    STDMETHODIMP SetNotificationHandle(HANDLE event) override;
    STDMETHODIMP GetNotificationData(STINOTIFY* notification) override;
    STDMETHODIMP LockDevice() override { return enter("LockDevice"); }
    STDMETHODIMP UnLockDevice() override { return enter("UnLockDevice"); }
    STDMETHODIMP RawReadData(LPVOID, LPDWORD, LPOVERLAPPED) override { return enter("RawReadData"); }
    STDMETHODIMP RawWriteData(LPVOID, DWORD, LPOVERLAPPED) override { return E_NOTIMPL; }
    STDMETHODIMP RawReadCommand(LPVOID, LPDWORD, LPOVERLAPPED) override { return E_NOTIMPL; }
    STDMETHODIMP RawWriteCommand(LPVOID, DWORD, LPOVERLAPPED) override { return E_NOTIMPL; }

    STDMETHODIMP drvInitializeWia(BYTE*, LONG, BSTR id, BSTR, IUnknown* device, IUnknown*, IWiaDrvItem** out,
                                  IUnknown**, LONG* error) override;
    STDMETHODIMP drvUnInitializeWia(BYTE*) override { return enter("drvUnInitializeWia"); }
    STDMETHODIMP drvLockWiaDevice(BYTE*, LONG, LONG* error) override;
    STDMETHODIMP drvUnLockWiaDevice(BYTE*, LONG, LONG* error) override;
    STDMETHODIMP drvInitItemProperties(BYTE* context, LONG, LONG* error) override;
    STDMETHODIMP drvReadItemProperties(BYTE*, LONG, ULONG, const PROPSPEC*, LONG* error) override {
        return enter("drvReadItemProperties", error);
    }
    STDMETHODIMP drvValidateItemProperties(BYTE* context, LONG, ULONG count, const PROPSPEC* specs,
                                           LONG* error) override;
    STDMETHODIMP drvWriteItemProperties(BYTE*, LONG, MINIDRV_TRANSFER_CONTEXT*, LONG* error) override {
        return enter("drvWriteItemProperties", error);
    }
    STDMETHODIMP drvAcquireItemData(BYTE* context, LONG flags, MINIDRV_TRANSFER_CONTEXT* transfer,
                                    LONG* error) override;
    STDMETHODIMP drvGetWiaFormatInfo(BYTE*, LONG, LONG* count, WIA_FORMAT_INFO** list, LONG* error) override;
    STDMETHODIMP drvGetCapabilities(BYTE*, LONG kinds, LONG* count, WIA_DEV_CAP_DRV** list, LONG* error) override;
    // Its one command is WIA_CMD_SYNCHRONIZE.
    STDMETHODIMP drvDeviceCommand(BYTE*, LONG, const GUID*, IWiaDrvItem**, LONG* error) override;
    STDMETHODIMP drvAnalyzeItem(BYTE*, LONG, LONG* error) override { return enter("drvAnalyzeItem", error); }
    STDMETHODIMP drvDeleteItem(BYTE*, LONG, LONG* error) override { return enter("drvDeleteItem", error); }
    STDMETHODIMP drvFreeDrvItemContext(LONG, BYTE*, LONG* error) override {
        return enter("drvFreeDrvItemContext", error);
    }
    // Every failure has the device error 7, and this text: "the lamp is out".
    STDMETHODIMP drvGetDeviceErrorStr(LONG, LONG code, LPOLESTR* text, LONG* error) override;
    STDMETHODIMP drvNotifyPnpEvent(const GUID* event, BSTR, ULONG) override {
        return enter(*event == WIA_EVENT_CANCEL_IO ? "cancel" : "drvNotifyPnpEvent");
    }

    Script script;
    IStiDevice* sti_device = nullptr;
    IWiaDrvItem* root = nullptr;
    HANDLE interrupt = nullptr;
    std::atomic<bool> button_pressed = false;

private:
    HRESULT enter(const char* call, LONG* error = nullptr) const;
    IWiaDrvItem* create_item(const std::wstring& name, const std::wstring& full_name, LONG flags);
    void unlink_tree();

    std::wstring device_id_;
};

// A WIA 2.0 transfer, as the driver sees it.
class StreamJob {
public:
    explicit StreamJob(MINIDRV_TRANSFER_CONTEXT& transfer);

    HRESULT next_stream();
    HRESULT write(std::string_view bytes) const {
        return stream->Write(bytes.data(), static_cast<ULONG>(bytes.size()), nullptr);
    }
    HRESULT seek(LONGLONG distance, DWORD origin) const;
    HRESULT send(LONG message, LONG percent, ULONG64 bytes = 0, HRESULT status = S_OK) const;

    drivers::Reference<IWiaMiniDrvTransferCallback> callback;
    drivers::Reference<IStream> stream;
};

}  // namespace wia::test
