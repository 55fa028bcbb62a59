// A minidriver made with MinGW's own headers and import library, and none of wiad's. MinGW lacks the minidriver
// interfaces, so they are declared here by slot. Another file says what it scans.
#include <windows.h>
#include <objbase.h>
#include <initguid.h>
#include <wia.h>

#include <cstdint>
#include <iterator>

#include "hooks.hpp"

#define SLOT(name, ...) \
    virtual HRESULT name(__VA_ARGS__) { return E_NOTIMPL; }

// The interfaces stay outside the unnamed namespace, or the compiler would know all their implementations.
struct DriverItem : IUnknown {
    virtual HRESULT GetItemFlags() = 0;
    virtual HRESULT GetDeviceSpecContext() = 0;
    virtual HRESULT GetFullItemName() = 0;
    virtual HRESULT GetItemName() = 0;
    virtual HRESULT AddItemToFolder(DriverItem* parent) = 0;
    virtual HRESULT UnlinkItemTree(LONG reason) = 0;
};

struct TransferCallback : IUnknown {
    virtual HRESULT GetNextStream(LONG flags, BSTR name, BSTR full_name, IStream** stream) = 0;
};

struct DeviceControl : IUnknown {
    SLOT(Initialize)
    SLOT(RawReadData)
    SLOT(RawWriteData)
    SLOT(RawReadCommand)
    SLOT(RawWriteCommand)
    SLOT(RawDeviceControl)
    SLOT(GetLastError)
    SLOT(GetMyDevicePortName, LPWSTR, DWORD)
};

struct TransferContext {
    BYTE unused[104];
    IUnknown* callback;
};

struct StiDriver : IUnknown {
    SLOT(Initialize, DeviceControl*, DWORD, HKEY)
    SLOT(GetCapabilities, DWORD*)
    SLOT(GetStatus)
    SLOT(DeviceReset)
    SLOT(Diagnostic)
    SLOT(Escape)
    SLOT(GetLastError)
    SLOT(LockDevice)
    SLOT(UnLockDevice)
    SLOT(RawReadData)
    SLOT(RawWriteData)
    SLOT(RawReadCommand)
    SLOT(RawWriteCommand)
    SLOT(SetNotificationHandle)
    SLOT(GetNotificationData)
    SLOT(GetLastErrorInfo)
};

struct WiaDriver : IUnknown {
    SLOT(drvInitializeWia, BYTE*, LONG, BSTR, BSTR, IUnknown*, IUnknown*, DriverItem**, IUnknown**, LONG*)
    SLOT(drvAcquireItemData, BYTE*, LONG, TransferContext*, LONG*)
    SLOT(drvInitItemProperties, BYTE*, LONG, LONG*)
    SLOT(drvValidateItemProperties)
    virtual HRESULT drvWriteItemProperties() { return S_OK; }
    virtual HRESULT drvReadItemProperties() { return S_OK; }
    virtual HRESULT drvLockWiaDevice() { return S_OK; }
    virtual HRESULT drvUnLockWiaDevice() { return S_OK; }
    SLOT(drvAnalyzeItem)
    SLOT(drvGetDeviceErrorStr)
    SLOT(drvDeviceCommand)
    SLOT(drvGetCapabilities)
    SLOT(drvDeleteItem)
    SLOT(drvFreeDrvItemContext)
    SLOT(drvGetWiaFormatInfo, BYTE*, LONG, LONG*, WIA_FORMAT_INFO**, LONG*)
    SLOT(drvNotifyPnpEvent)
    virtual HRESULT drvUnInitializeWia() { return S_OK; }
};

extern "C" {
HRESULT wiasCreateDrvItem(LONG flags, BSTR name, BSTR full_name, WiaDriver* driver, LONG size, BYTE** context,
                          DriverItem** item);
HRESULT wiasSetItemPropNames(BYTE* item, LONG count, PROPID* ids, const wchar_t** names);
HRESULT wiasWritePropLong(BYTE* item, PROPID id, LONG value);
HRESULT wiasWritePropGuid(BYTE* item, PROPID id, GUID value);
}

namespace {

constexpr GUID sti_driver_id = {0x0c9bb460, 0x51ac, 0x11d0, {0x90, 0xea, 0x00, 0xaa, 0x00, 0x60, 0xf8, 0x6c}};
constexpr GUID wia_driver_id = {0xd8cdee14, 0x3c6c, 0x11d2, {0x9a, 0x35, 0x00, 0xc0, 0x4f, 0xa3, 0x61, 0x45}};
constexpr GUID transfer_callback_id = {0xa9d2ee89, 0x2ce5, 0x4ff0, {0x8a, 0xdb, 0xc9, 0x61, 0xd1, 0xd7, 0x74, 0xca}};

struct Name {
    explicit Name(const wchar_t* text) : value(SysAllocString(text)) {}
    Name(const Name&) = delete;
    ~Name() { SysFreeString(value); }
    BSTR value;
};

// It is its own factory, and lives as long as the DLL.
class Driver final : public IClassFactory, public StiDriver, public WiaDriver {
public:
    HRESULT QueryInterface(REFIID id, void** object) noexcept override {
        *object = nullptr;
        if (id == IID_IUnknown || id == IID_IClassFactory) *object = static_cast<IClassFactory*>(this);
        if (id == sti_driver_id) *object = static_cast<StiDriver*>(this);
        if (id == wia_driver_id) *object = static_cast<WiaDriver*>(this);
        return *object ? S_OK : E_NOINTERFACE;
    }
    ULONG AddRef() noexcept override { return 2; }
    ULONG Release() noexcept override { return 1; }
    HRESULT CreateInstance(IUnknown*, REFIID id, void** object) noexcept override { return QueryInterface(id, object); }
    HRESULT LockServer(BOOL) noexcept override { return S_OK; }

    HRESULT Initialize(DeviceControl* control, DWORD, HKEY key) override {
        control->GetMyDevicePortName(port_, MAX_PATH);
        return HRESULT_FROM_WIN32(RegOpenKeyExW(key, L"DeviceData", 0, KEY_ALL_ACCESS, &data_));
    }

    HRESULT GetCapabilities(DWORD* version_and_flags) override {
        version_and_flags[0] = 3;
        version_and_flags[1] = 0;
        return S_OK;
    }

    HRESULT drvInitializeWia(BYTE*, LONG, BSTR, BSTR root_name, IUnknown*, IUnknown*, DriverItem** root, IUnknown**,
                             LONG*) override {
        if (!root_) {
            DriverItem* child = nullptr;
            wiasCreateDrvItem(WiaItemTypeRoot | WiaItemTypeFolder | WiaItemTypeDevice, Name(L"Root").value, root_name,
                              this, 0, nullptr, &root_);
            wiasCreateDrvItem(WiaItemTypeFile | WiaItemTypeImage | WiaItemTypeTransfer, Name(L"Flatbed").value,
                              Name(L"0000\\Root\\Flatbed").value, this, 0, nullptr, &child);
            child->AddItemToFolder(root_);
            child->Release();
        }
        *root = root_;
        return S_OK;
    }

    HRESULT drvInitItemProperties(BYTE* item, LONG, LONG*) override {
        PROPID ids[] = {WIA_IPA_FORMAT, WIA_IPA_TYMED};
        const wchar_t* names[] = {L"Format", L"Media Type"};
        wiasSetItemPropNames(item, 2, ids, names);
        wiasWritePropGuid(item, WIA_IPA_FORMAT, format_.guidFormatID);
        return wiasWritePropLong(item, WIA_IPA_TYMED, format_.lTymed);
    }

    HRESULT drvGetWiaFormatInfo(BYTE*, LONG, LONG* count, WIA_FORMAT_INFO** formats, LONG*) override {
        *count = 1;
        *formats = &format_;
        return S_OK;
    }

    HRESULT drvAcquireItemData(BYTE*, LONG, TransferContext* transfer, LONG*) override {
        const Picture picture = scan_picture(data_, port_);
        if (picture.pixels.empty()) return WIA_ERROR_DEVICE_COMMUNICATION;
        const auto size = static_cast<DWORD>(picture.pixels.size());
        const BITMAPFILEHEADER file = {0x4D42, 54 + size, 0, 0, 54};
        const BITMAPINFOHEADER bitmap = {40, picture.width, -picture.height, 1, 24, BI_RGB, size, 0, 0, 0, 0};

        TransferCallback* callback = nullptr;
        IStream* stream = nullptr;
        HRESULT result = transfer->callback->QueryInterface(transfer_callback_id, reinterpret_cast<void**>(&callback));
        if (FAILED(result)) return result;
        result = callback->GetNextStream(0, Name(L"Flatbed").value, Name(L"0000\\Root\\Flatbed").value, &stream);
        if (result == S_OK) result = stream->Write(&file, sizeof file, nullptr);
        if (result == S_OK) result = stream->Write(&bitmap, sizeof bitmap, nullptr);
        if (result == S_OK) result = stream->Write(picture.pixels.data(), size, nullptr);
        if (stream) stream->Release();
        callback->Release();
        return result;
    }

private:
    HKEY data_ = nullptr;
    wchar_t port_[MAX_PATH] = {};
    DriverItem* root_ = nullptr;
    WIA_FORMAT_INFO format_ = {WiaImgFmt_BMP, TYMED_FILE};
};

Driver driver;

}  // namespace

STDAPI DllGetClassObject(REFCLSID, REFIID id, LPVOID* object) { return driver.QueryInterface(id, object); }
STDAPI DllCanUnloadNow() { return S_OK; }
