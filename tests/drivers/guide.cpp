// A WIA 1.0 driver written the way that Microsoft's guide teaches, with the habits that come of it: a new tree for each
// connection, a root that is never released, an event that it never declared, and a status of both offline and
// operational. It prints each call that it gets.
#include <windows.h>

#include <stdio.h>
#include <sti.h>
#include <stiusd.h>
#include <wiamindr.h>

namespace {

// {7A1D5B20-64C1-4E0F-9B53-0C5E1A7D3001}
const CLSID CLSID_Guide = {0x7a1d5b20, 0x64c1, 0x4e0f, {0x9b, 0x53, 0x0c, 0x5e, 0x1a, 0x7d, 0x30, 0x01}};

HRESULT Called(const char* pszCall, HRESULT hr = S_OK) {
    printf("call %s\n", pszCall);
    fflush(stdout);
    return hr;
}

HRESULT AddLong(BYTE* pWiasContext, PROPID id, const WCHAR* wszName, LONG lValue, LONG lMaximum = 0) {
    LPOLESTR pszName = const_cast<LPOLESTR>(wszName);
    PROPSPEC spec = {};
    spec.ulKind = PRSPEC_PROPID;
    spec.propid = id;
    WIA_PROPERTY_INFO info = {};
    info.vt = VT_I4;
    info.lAccessFlags = lMaximum ? WIA_PROP_RW | WIA_PROP_RANGE : WIA_PROP_READ | WIA_PROP_NONE;
    info.ValidVal.Range = {0, lValue, lMaximum, 1};
    wiasSetItemPropNames(pWiasContext, 1, &id, &pszName);
    wiasWritePropLong(pWiasContext, id, lValue);
    return wiasSetItemPropAttribs(pWiasContext, 1, &spec, &info);
}

class CGuideDevice final : public IStiUSD, public IWiaMiniDrv {
public:
    explicit CGuideDevice(IUnknown* pOuter) : m_inner(this), m_pOuter(pOuter ? pOuter : &m_inner) {}

    IUnknown* Inner() { return &m_inner; }

    HRESULT _stdcall QueryInterface(REFIID riid, void** ppv) override { return m_pOuter->QueryInterface(riid, ppv); }
    ULONG _stdcall AddRef() override { return m_pOuter->AddRef(); }
    ULONG _stdcall Release() override { return m_pOuter->Release(); }

    HRESULT _stdcall Initialize(PSTIDEVICECONTROL, DWORD, HKEY) override { return Called("Initialize"); }
    HRESULT _stdcall GetCapabilities(PSTI_USD_CAPS pCaps) override {
        *pCaps = {STI_VERSION, 0};
        return Called("GetCapabilities");
    }
    HRESULT _stdcall GetStatus(PSTI_DEVICE_STATUS pStatus) override {
        pStatus->dwOnlineState = STI_ONLINESTATE_OFFLINE;
        pStatus->dwOnlineState |= STI_ONLINESTATE_OPERATIONAL;
        return Called("GetStatus");
    }
    HRESULT _stdcall DeviceReset() override { return E_NOTIMPL; }
    HRESULT _stdcall Diagnostic(LPSTI_DIAG) override { return S_OK; }
    HRESULT _stdcall Escape(STI_RAW_CONTROL_CODE, LPVOID, DWORD, LPVOID, DWORD, LPDWORD) override { return E_NOTIMPL; }
    HRESULT _stdcall GetLastError(LPDWORD) override { return E_NOTIMPL; }
    HRESULT _stdcall LockDevice() override { return Called("LockDevice"); }
    HRESULT _stdcall UnLockDevice() override { return Called("UnLockDevice"); }
    HRESULT _stdcall RawReadData(LPVOID, LPDWORD, LPOVERLAPPED) override { return E_NOTIMPL; }
    HRESULT _stdcall RawWriteData(LPVOID, DWORD, LPOVERLAPPED) override { return E_NOTIMPL; }
    HRESULT _stdcall RawReadCommand(LPVOID, LPDWORD, LPOVERLAPPED) override { return E_NOTIMPL; }
    HRESULT _stdcall RawWriteCommand(LPVOID, DWORD, LPOVERLAPPED) override { return E_NOTIMPL; }
    HRESULT _stdcall SetNotificationHandle(HANDLE) override { return E_NOTIMPL; }
    HRESULT _stdcall GetNotificationData(LPSTINOTIFY) override { return E_NOTIMPL; }
    HRESULT _stdcall GetLastErrorInfo(STI_ERROR_INFO*) override { return E_NOTIMPL; }

    HRESULT _stdcall drvInitializeWia(BYTE*, LONG, BSTR bstrDeviceID, BSTR bstrRootFullItemName, IUnknown* pStiDevice,
                                      IUnknown*, IWiaDrvItem** ppIDrvItemRoot, IUnknown** ppIUnknownInner,
                                      LONG* plDevErrVal) override {
        *plDevErrVal = 0;
        *ppIUnknownInner = nullptr;
        if (!m_pStiDevice) m_pStiDevice = (IStiDevice*)pStiDevice;
        if (!m_bstrDeviceID) m_bstrDeviceID = SysAllocString(bstrDeviceID);
        BSTR bstrRoot = SysAllocString(L"Root");
        HRESULT hr = wiasCreateDrvItem(WiaItemTypeFolder | WiaItemTypeDevice | WiaItemTypeRoot, bstrRoot,
                                       bstrRootFullItemName, (IWiaMiniDrv*)this, sizeof(LONG), nullptr, ppIDrvItemRoot);
        if (hr == S_OK) hr = AddFlatbed(*ppIDrvItemRoot, bstrRootFullItemName);
        if (hr == S_OK) printf("call drvInitializeWia, %d connected\n", (int)InterlockedIncrement(&m_lClients));
        fflush(stdout);
        return hr;
    }

    HRESULT _stdcall drvUnInitializeWia(BYTE*) override {
        printf("call drvUnInitializeWia, %d connected\n", (int)InterlockedDecrement(&m_lClients));
        fflush(stdout);
        return S_OK;
    }

    HRESULT _stdcall drvInitItemProperties(BYTE* pWiasContext, LONG, LONG* plDevErrVal) override {
        *plDevErrVal = 0;
        if (IsRoot(pWiasContext)) {
            AddLong(pWiasContext, WIA_DPA_CONNECT_STATUS, WIA_DPA_CONNECT_STATUS_STR, m_lConnectStatus);
            return Called("drvInitItemProperties Root",
                          AddLong(pWiasContext, WIA_IPA_ACCESS_RIGHTS, WIA_IPA_ACCESS_RIGHTS_STR, WIA_ITEM_READ));
        }
        AddLong(pWiasContext, WIA_IPS_BRIGHTNESS, WIA_IPS_BRIGHTNESS_STR, 10, 100);
        return Called("drvInitItemProperties Flatbed",
                      AddLong(pWiasContext, WIA_IPA_ACCESS_RIGHTS, WIA_IPA_ACCESS_RIGHTS_STR, WIA_ITEM_RD));
    }

    // The simulated cable comes loose, or is pushed back, each time that it is looked at.
    HRESULT _stdcall drvReadItemProperties(BYTE* pWiasContext, LONG, ULONG nPropSpec, const PROPSPEC* pPropSpec,
                                           LONG* plDevErrVal) override {
        *plDevErrVal = 0;
        char szCall[MAX_PATH] = "drvReadItemProperties";
        for (ULONG i = 0; i < nPropSpec; ++i) {
            _snprintf(szCall + strlen(szCall), MAX_PATH - 1 - strlen(szCall), " %lu", pPropSpec[i].propid);
            if (IsRoot(pWiasContext) && pPropSpec[i].propid == WIA_DPA_CONNECT_STATUS)
                wiasWritePropLong(pWiasContext, WIA_DPA_CONNECT_STATUS, m_lConnectStatus ^= 1);
        }
        return Called(szCall);
    }

    HRESULT _stdcall drvValidateItemProperties(BYTE* pWiasContext, LONG, ULONG nPropSpec, const PROPSPEC* pPropSpec,
                                               LONG* plDevErrVal) override {
        *plDevErrVal = 0;
        return Called("drvValidateItemProperties", wiasValidateItemProperties(pWiasContext, nPropSpec, pPropSpec));
    }

    HRESULT _stdcall drvDeleteItem(BYTE* pWiasContext, LONG, LONG* plDevErrVal) override {
        *plDevErrVal = 0;
        BSTR bstrFullName = nullptr;
        HRESULT hr = wiasReadPropStr(pWiasContext, WIA_IPA_FULL_ITEM_NAME, &bstrFullName, nullptr, TRUE);
        if (hr == S_OK) hr = wiasQueueEvent(m_bstrDeviceID, &WIA_EVENT_ITEM_DELETED, bstrFullName);
        SysFreeString(bstrFullName);
        return Called("drvDeleteItem", hr);
    }

    HRESULT _stdcall drvLockWiaDevice(BYTE*, LONG, LONG* plDevErrVal) override {
        *plDevErrVal = Called("drvLockWiaDevice");
        return m_pStiDevice->LockDevice(1000);
    }

    HRESULT _stdcall drvUnLockWiaDevice(BYTE*, LONG, LONG* plDevErrVal) override {
        *plDevErrVal = Called("drvUnLockWiaDevice");
        return m_pStiDevice->UnLockDevice();
    }

    HRESULT _stdcall drvGetCapabilities(BYTE*, LONG ulFlags, LONG* pcelt, WIA_DEV_CAP_DRV** ppCapabilities,
                                        LONG* plDevErrVal) override {
        static WIA_DEV_CAP_DRV connected = {
            const_cast<GUID*>(&WIA_EVENT_DEVICE_CONNECTED), WIA_NOTIFICATION_EVENT, const_cast<LPOLESTR>(L"Connected"),
            const_cast<LPOLESTR>(L"The device was plugged in"), const_cast<LPOLESTR>(WIA_ICON_DEVICE_CONNECTED)};
        *plDevErrVal = 0;
        *pcelt = ulFlags & WIA_DEVICE_EVENTS ? 1 : 0;
        *ppCapabilities = &connected;
        return Called("drvGetCapabilities");
    }

    HRESULT _stdcall drvFreeDrvItemContext(LONG, BYTE*, LONG* plDevErrVal) override { return *plDevErrVal = 0; }
    HRESULT _stdcall drvNotifyPnpEvent(const GUID*, BSTR, ULONG) override {
        return Called("drvNotifyPnpEvent", E_NOTIMPL);
    }
    HRESULT _stdcall drvAcquireItemData(BYTE*, LONG, PMINIDRV_TRANSFER_CONTEXT, LONG*) override { return E_NOTIMPL; }
    HRESULT _stdcall drvWriteItemProperties(BYTE*, LONG, PMINIDRV_TRANSFER_CONTEXT, LONG*) override {
        return E_NOTIMPL;
    }
    HRESULT _stdcall drvAnalyzeItem(BYTE*, LONG, LONG*) override { return E_NOTIMPL; }
    HRESULT _stdcall drvGetDeviceErrorStr(LONG, LONG, LPOLESTR*, LONG*) override { return E_NOTIMPL; }
    HRESULT _stdcall drvDeviceCommand(BYTE*, LONG, const GUID*, IWiaDrvItem**, LONG*) override { return E_NOTIMPL; }
    HRESULT _stdcall drvGetWiaFormatInfo(BYTE*, LONG, LONG*, WIA_FORMAT_INFO**, LONG*) override { return E_NOTIMPL; }

private:
    class CInner final : public IUnknown {
    public:
        explicit CInner(CGuideDevice* pDevice) : m_pDevice(pDevice) {}

        HRESULT _stdcall QueryInterface(REFIID riid, void** ppv) override {
            *ppv = nullptr;
            if (IsEqualIID(riid, IID_IUnknown)) *ppv = this;
            if (IsEqualIID(riid, IID_IStiUSD)) *ppv = static_cast<IStiUSD*>(m_pDevice);
            if (IsEqualIID(riid, IID_IWiaMiniDrv)) *ppv = static_cast<IWiaMiniDrv*>(m_pDevice);
            if (*ppv) static_cast<IUnknown*>(*ppv)->AddRef();
            return *ppv ? S_OK : E_NOINTERFACE;
        }
        ULONG _stdcall AddRef() override { return InterlockedIncrement(&m_lReferences); }
        ULONG _stdcall Release() override {
            const LONG lLeft = InterlockedDecrement(&m_lReferences);
            if (lLeft == 0) delete m_pDevice;
            return lLeft;
        }

    private:
        CGuideDevice* m_pDevice;
        LONG m_lReferences = 1;
    };

    ~CGuideDevice() {
        SysFreeString(m_bstrDeviceID);
        Called("destructor");
    }

    static bool IsRoot(BYTE* pWiasContext) {
        LONG lType = 0;
        return wiasGetItemType(pWiasContext, &lType) == S_OK && (lType & WiaItemTypeRoot);
    }

    HRESULT AddFlatbed(IWiaDrvItem* pRoot, BSTR bstrRootFullItemName) {
        BSTR bstrName = SysAllocString(L"Flatbed");
        WCHAR wszFullName[MAX_PATH + 1] = {0};
        _snwprintf(wszFullName, MAX_PATH, L"%ls\\%ls", bstrRootFullItemName, bstrName);
        BSTR bstrFullName = SysAllocString(wszFullName);
        IWiaDrvItem* pItem = nullptr;
        HRESULT hr = wiasCreateDrvItem(WiaItemTypeFile | WiaItemTypeDevice | WiaItemTypeImage, bstrName, bstrFullName,
                                       (IWiaMiniDrv*)this, sizeof(LONG), nullptr, &pItem);
        if (hr == S_OK) {
            hr = pItem->AddItemToFolder(pRoot);
            pItem->Release();
        }
        SysFreeString(bstrFullName);
        SysFreeString(bstrName);
        return hr;
    }

    CInner m_inner;
    IUnknown* m_pOuter;
    IStiDevice* m_pStiDevice = nullptr;
    BSTR m_bstrDeviceID = nullptr;
    LONG m_lClients = 0;
    LONG m_lConnectStatus = WIA_DEVICE_NOT_CONNECTED;
};

class CFactory final : public IClassFactory {
public:
    HRESULT _stdcall QueryInterface(REFIID, void** ppv) override {
        *ppv = this;
        return S_OK;
    }
    ULONG _stdcall AddRef() override { return 2; }
    ULONG _stdcall Release() override { return 1; }
    HRESULT _stdcall LockServer(BOOL) override { return S_OK; }
    HRESULT _stdcall CreateInstance(IUnknown* pOuter, REFIID, void** ppv) override {
        *ppv = (new CGuideDevice(pOuter))->Inner();
        return Called(pOuter ? "CreateInstance, aggregated" : "CreateInstance");
    }
};

CFactory g_factory;

}  // namespace

STDAPI DllGetClassObject(REFCLSID rclsid, REFIID riid, LPVOID* ppv) {
    return IsEqualCLSID(rclsid, CLSID_Guide) ? g_factory.QueryInterface(riid, ppv) : CLASS_E_CLASSNOTAVAILABLE;
}

STDAPI DllCanUnloadNow() { return Called("DllCanUnloadNow"); }
