/*
 * What a WIA 1.0 application calls and implements, and what WIA 2.0 shares with it. Under `wia run` any thread may call
 * the objects. Each pointer that a method gives out is the caller's to release or free.
 */
#pragma once

#include <wia.h>

WIA_DEFINE_GUID(CLSID_WiaDevMgr, 0xa1f4e726, 0x8cf1, 0x11d1, 0xbf92, 0x0060081ed811);
WIA_INTERFACE(IWiaDevMgr, 0x5eb2502a, 0x8cf1, 0x11d1, 0xbf92, 0x0060081ed811);
WIA_INTERFACE(IWiaItem, 0x4db1ad10, 0x3391, 0x11d2, 0x9a33, 0x00c04fa36145);
WIA_INTERFACE(IWiaItemExtras, 0x6291ef2c, 0x36ef, 0x4532, 0x876a, 0x8e132593778d);
WIA_INTERFACE(IWiaPropertyStorage, 0x98b5e8a0, 0x29cc, 0x491a, 0xaac0, 0xe6db4fdcceb6);
WIA_INTERFACE(IWiaDataTransfer, 0xa6cef998, 0xa5b0, 0x11d2, 0xa08f, 0x00c04f72dc3c);
WIA_INTERFACE(IWiaDataCallback, 0xa558a866, 0xa5b0, 0x11d2, 0xa08f, 0x00c04f72dc3c);
WIA_INTERFACE(IWiaEventCallback, 0xae6287b0, 0x0084, 0x11d2, 0x973b, 0x00a0c9068f2e);
WIA_INTERFACE(IEnumWiaItem, 0x5e8383fc, 0x3391, 0x11d2, 0x9a33, 0x00c04fa36145);
WIA_INTERFACE(IEnumWIA_DEV_INFO, 0x5e38b83c, 0x8cf1, 0x11d1, 0xbf92, 0x0060081ed811);
WIA_INTERFACE(IEnumWIA_DEV_CAPS, 0x1fcc4287, 0xaca6, 0x11d2, 0xa093, 0x00c04f72dc3c);
WIA_INTERFACE(IEnumWIA_FORMAT_INFO, 0x81befc5b, 0x656d, 0x44f1, 0xb24c, 0xd41d51b4dc81);

/* A command, an event, or a program that is registered for one. */
typedef struct _WIA_DEV_CAP {
    GUID guid;
    ULONG ulFlags;
    BSTR bstrName;
    BSTR bstrDescription;
    BSTR bstrIcon;
    BSTR bstrCommandline;
} WIA_DEV_CAP, *PWIA_DEV_CAP, WIA_EVENT_HANDLER, *PWIA_EVENT_HANDLER;

/* No band is larger than ulBufferSize, or than half of it with bDoubleBuffer. */
typedef struct _WIA_DATA_TRANSFER_INFO {
    ULONG ulSize;
    ULONG ulSection;
    ULONG ulBufferSize;
    BOOL bDoubleBuffer;
    ULONG ulReserved1;
    ULONG ulReserved2;
    ULONG ulReserved3;
} WIA_DATA_TRANSFER_INFO, *PWIA_DATA_TRANSFER_INFO;

typedef struct _WIA_EXTENDED_TRANSFER_INFO {
    ULONG ulSize;
    ULONG ulMinBufferSize;
    ULONG ulOptimalBufferSize;
    ULONG ulMaxBufferSize;
    ULONG ulNumBuffers;
} WIA_EXTENDED_TRANSFER_INFO, *PWIA_EXTENDED_TRANSFER_INFO;

// clang-format off
/* A device's id is its WIA_DIP_DEV_ID. An event registration lasts until *pEventObject is released. */
#undef INTERFACE
#define INTERFACE IWiaDevMgr
DECLARE_INTERFACE_(IWiaDevMgr, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(EnumDeviceInfo)(THIS_ LONG lFlag, IEnumWIA_DEV_INFO** ppIEnum) PURE;
    STDMETHOD(CreateDevice)(THIS_ BSTR bstrDeviceID, IWiaItem** ppWiaItemRoot) PURE;
    STDMETHOD(SelectDeviceDlg)(THIS_ HWND hwndParent, LONG lDeviceType, LONG lFlags, BSTR* pbstrDeviceID,
                               IWiaItem** ppItemRoot) PURE;
    STDMETHOD(SelectDeviceDlgID)(THIS_ HWND hwndParent, LONG lDeviceType, LONG lFlags, BSTR* pbstrDeviceID) PURE;
    STDMETHOD(GetImageDlg)(THIS_ HWND hwndParent, LONG lDeviceType, LONG lFlags, LONG lIntent, IWiaItem* pItemRoot,
                           BSTR bstrFilename, GUID* pguidFormat) PURE;
    STDMETHOD(RegisterEventCallbackProgram)(THIS_ LONG lFlags, BSTR bstrDeviceID, const GUID* pEventGUID,
                                            BSTR bstrCommandline, BSTR bstrName, BSTR bstrDescription,
                                            BSTR bstrIcon) PURE;
    STDMETHOD(RegisterEventCallbackInterface)(THIS_ LONG lFlags, BSTR bstrDeviceID, const GUID* pEventGUID,
                                              IWiaEventCallback* pIWiaEventCallback, IUnknown** pEventObject) PURE;
    STDMETHOD(RegisterEventCallbackCLSID)(THIS_ LONG lFlags, BSTR bstrDeviceID, const GUID* pEventGUID,
                                          const GUID* pClsID, BSTR bstrName, BSTR bstrDescription, BSTR bstrIcon) PURE;
    STDMETHOD(AddDeviceDlg)(THIS_ HWND hwndParent, LONG lFlags) PURE;
};

/* It also has IWiaPropertyStorage, IWiaDataTransfer and IWiaItemExtras. The connection ends with its last item. */
#undef INTERFACE
#define INTERFACE IWiaItem
DECLARE_INTERFACE_(IWiaItem, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(GetItemType)(THIS_ LONG* pItemType) PURE;
    STDMETHOD(AnalyzeItem)(THIS_ LONG lFlags) PURE;
    STDMETHOD(EnumChildItems)(THIS_ IEnumWiaItem** ppIEnumWiaItem) PURE;
    STDMETHOD(DeleteItem)(THIS_ LONG lFlags) PURE;
    STDMETHOD(CreateChildItem)(THIS_ LONG lFlags, BSTR bstrItemName, BSTR bstrFullItemName, IWiaItem** ppIWiaItem) PURE;
    STDMETHOD(EnumRegisterEventInfo)(THIS_ LONG lFlags, const GUID* pEventGUID, IEnumWIA_DEV_CAPS** ppIEnum) PURE;
    STDMETHOD(FindItemByName)(THIS_ LONG lFlags, BSTR bstrFullItemName, IWiaItem** ppIWiaItem) PURE;
    STDMETHOD(DeviceDlg)(THIS_ HWND hwndParent, LONG lFlags, LONG lIntent, LONG* plItemCount,
                         IWiaItem*** ppIWiaItem) PURE;
    STDMETHOD(DeviceCommand)(THIS_ LONG lFlags, const GUID* pCmdGUID, IWiaItem** pIWiaItem) PURE;
    STDMETHOD(GetRootItem)(THIS_ IWiaItem** ppIWiaItem) PURE;
    STDMETHOD(EnumDeviceCapabilities)(THIS_ LONG lFlags, IEnumWIA_DEV_CAPS** ppIEnumWIA_DEV_CAPS) PURE;
    STDMETHOD(DumpItemData)(THIS_ BSTR* bstrData) PURE;
    STDMETHOD(DumpDrvItemData)(THIS_ BSTR* bstrData) PURE;
    STDMETHOD(DumpTreeItemData)(THIS_ BSTR* bstrData) PURE;
    STDMETHOD(Diagnostic)(THIS_ ULONG ulSize, BYTE* pBuffer) PURE;
};

#undef INTERFACE
#define INTERFACE IWiaItemExtras
DECLARE_INTERFACE_(IWiaItemExtras, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(GetExtendedErrorInfo)(THIS_ BSTR* bstrErrorText) PURE;
    STDMETHOD(Escape)(THIS_ DWORD dwEscapeCode, BYTE* lpInData, DWORD cbInDataSize, BYTE* pOutData,
                      DWORD dwOutDataSize, DWORD* pdwActualDataSize) PURE;
    STDMETHOD(CancelPendingIO)(THIS) PURE;
};

/* An absent property reads as VT_EMPTY, and S_FALSE means that all were. StgOpenPropStg opens a property stream. */
#undef INTERFACE
#define INTERFACE IWiaPropertyStorage
DECLARE_INTERFACE_(IWiaPropertyStorage, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(ReadMultiple)(THIS_ ULONG cpspec, const PROPSPEC rgpspec[], PROPVARIANT rgpropvar[]) PURE;
    STDMETHOD(WriteMultiple)(THIS_ ULONG cpspec, const PROPSPEC rgpspec[], const PROPVARIANT rgpropvar[],
                             PROPID propidNameFirst) PURE;
    STDMETHOD(DeleteMultiple)(THIS_ ULONG cpspec, const PROPSPEC rgpspec[]) PURE;
    STDMETHOD(ReadPropertyNames)(THIS_ ULONG cpropid, const PROPID rgpropid[], LPOLESTR rglpwstrName[]) PURE;
    STDMETHOD(WritePropertyNames)(THIS_ ULONG cpropid, const PROPID rgpropid[], const LPOLESTR rglpwstrName[]) PURE;
    STDMETHOD(DeletePropertyNames)(THIS_ ULONG cpropid, const PROPID rgpropid[]) PURE;
    STDMETHOD(Commit)(THIS_ DWORD grfCommitFlags) PURE;
    STDMETHOD(Revert)(THIS) PURE;
    STDMETHOD(Enum)(THIS_ IEnumSTATPROPSTG** ppenum) PURE;
    STDMETHOD(SetTimes)(THIS_ const FILETIME* pctime, const FILETIME* patime, const FILETIME* pmtime) PURE;
    STDMETHOD(SetClass)(THIS_ REFCLSID clsid) PURE;
    STDMETHOD(Stat)(THIS_ STATPROPSETSTG* pstatpsstg) PURE;
    STDMETHOD(GetPropertyAttributes)(THIS_ ULONG cpspec, PROPSPEC rgpspec[], ULONG rgflags[],
                                     PROPVARIANT rgpropvar[]) PURE;
    STDMETHOD(GetCount)(THIS_ ULONG* pulNumProps) PURE;
    STDMETHOD(GetPropertyStream)(THIS_ GUID* pCompatibilityId, IStream** ppIStream) PURE;
    STDMETHOD(SetPropertyStream)(THIS_ GUID* pCompatibilityId, IStream* pIStream) PURE;
};

/* Without a file name, idtGetData makes a temporary file, which ReleaseStgMedium deletes. */
#undef INTERFACE
#define INTERFACE IWiaDataTransfer
DECLARE_INTERFACE_(IWiaDataTransfer, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(idtGetData)(THIS_ LPSTGMEDIUM pMedium, IWiaDataCallback* pIWiaDataCallback) PURE;
    STDMETHOD(idtGetBandedData)(THIS_ PWIA_DATA_TRANSFER_INFO pWiaDataTransInfo,
                                IWiaDataCallback* pIWiaDataCallback) PURE;
    STDMETHOD(idtQueryGetData)(THIS_ WIA_FORMAT_INFO* pfe) PURE;
    STDMETHOD(idtEnumWIA_FORMAT_INFO)(THIS_ IEnumWIA_FORMAT_INFO** ppEnum) PURE;
    STDMETHOD(idtGetExtendedTransferInfo)(THIS_ PWIA_EXTENDED_TRANSFER_INFO pExtendedTransferInfo) PURE;
};

/* Called on the thread of the transfer. The buffer is lent, and S_FALSE cancels. */
#undef INTERFACE
#define INTERFACE IWiaDataCallback
DECLARE_INTERFACE_(IWiaDataCallback, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(BandedDataCallback)(THIS_ LONG lMessage, LONG lStatus, LONG lPercentComplete, LONG lOffset, LONG lLength,
                                  LONG lReserved, LONG lResLength, BYTE* pbBuffer) PURE;
};

/* Called on a thread of the service's, one event at a time. The strings are lent. */
#undef INTERFACE
#define INTERFACE IWiaEventCallback
DECLARE_INTERFACE_(IWiaEventCallback, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(ImageEventCallback)(THIS_ const GUID* pEventGUID, BSTR bstrEventDescription, BSTR bstrDeviceID,
                                  BSTR bstrDeviceDescription, DWORD dwDeviceType, BSTR bstrFullItemName,
                                  ULONG* pulEventType, ULONG ulReserved) PURE;
};

/* Next gives S_FALSE if fewer than celt were left. pceltFetched may be null. */
#undef INTERFACE
#define INTERFACE IEnumWiaItem
DECLARE_INTERFACE_(IEnumWiaItem, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(Next)(THIS_ ULONG celt, IWiaItem** rgelt, ULONG* pceltFetched) PURE;
    STDMETHOD(Skip)(THIS_ ULONG celt) PURE;
    STDMETHOD(Reset)(THIS) PURE;
    STDMETHOD(Clone)(THIS_ IEnumWiaItem** ppIEnum) PURE;
    STDMETHOD(GetCount)(THIS_ ULONG* pcelt) PURE;
};

#undef INTERFACE
#define INTERFACE IEnumWIA_DEV_INFO
DECLARE_INTERFACE_(IEnumWIA_DEV_INFO, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(Next)(THIS_ ULONG celt, IWiaPropertyStorage** rgelt, ULONG* pceltFetched) PURE;
    STDMETHOD(Skip)(THIS_ ULONG celt) PURE;
    STDMETHOD(Reset)(THIS) PURE;
    STDMETHOD(Clone)(THIS_ IEnumWIA_DEV_INFO** ppIEnum) PURE;
    STDMETHOD(GetCount)(THIS_ ULONG* pcelt) PURE;
};

#undef INTERFACE
#define INTERFACE IEnumWIA_DEV_CAPS
DECLARE_INTERFACE_(IEnumWIA_DEV_CAPS, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(Next)(THIS_ ULONG celt, WIA_DEV_CAP* rgelt, ULONG* pceltFetched) PURE;
    STDMETHOD(Skip)(THIS_ ULONG celt) PURE;
    STDMETHOD(Reset)(THIS) PURE;
    STDMETHOD(Clone)(THIS_ IEnumWIA_DEV_CAPS** ppIEnum) PURE;
    STDMETHOD(GetCount)(THIS_ ULONG* pcelt) PURE;
};

#undef INTERFACE
#define INTERFACE IEnumWIA_FORMAT_INFO
DECLARE_INTERFACE_(IEnumWIA_FORMAT_INFO, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(Next)(THIS_ ULONG celt, WIA_FORMAT_INFO* rgelt, ULONG* pceltFetched) PURE;
    STDMETHOD(Skip)(THIS_ ULONG celt) PURE;
    STDMETHOD(Reset)(THIS) PURE;
    STDMETHOD(Clone)(THIS_ IEnumWIA_FORMAT_INFO** ppIEnum) PURE;
    STDMETHOD(GetCount)(THIS_ ULONG* pcelt) PURE;
};
#undef INTERFACE
// clang-format on
