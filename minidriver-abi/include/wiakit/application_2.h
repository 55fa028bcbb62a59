/* What a WIA 2.0 application calls and implements, and the extensions that a driver's package adds to its process. */
#pragma once

#include <wiakit/application_1.h>

WIA_DEFINE_GUID(CLSID_WiaDevMgr2, 0xb6c292bc, 0x7c88, 0x41ee, 0x8b54, 0x8ec92617e599);
WIA_INTERFACE(IWiaDevMgr2, 0x79c07cf1, 0xcbdd, 0x41ee, 0x8ec3, 0xf00080cada7a);
WIA_INTERFACE(IWiaItem2, 0x6cba0075, 0x1287, 0x407d, 0x9b77, 0xcf0e030435cc);
WIA_INTERFACE(IEnumWiaItem2, 0x59970af4, 0xcd0d, 0x44d9, 0xab24, 0x52295630e582);
WIA_INTERFACE(IWiaTransfer, 0xc39d6942, 0x2f4e, 0x4d04, 0x92fe, 0x4ef4d3a1de5a);
WIA_INTERFACE(IWiaTransferCallback, 0x27d4eaaf, 0x28a6, 0x4ca5, 0x9aab, 0xe678168b9527);
WIA_INTERFACE(IWiaAppErrorHandler, 0x6c16186c, 0xd0a6, 0x400c, 0x80f4, 0xd26986a0e734);
WIA_INTERFACE(IWiaPreview, 0x95c2b4fd, 0x33f2, 0x4d86, 0xad40, 0x9431f0df08f7);
WIA_INTERFACE(IWiaImageFilter, 0xa8a79ffa, 0x450b, 0x41f1, 0x8f87, 0x849ccd94ebf6);
WIA_INTERFACE(IWiaSegmentationFilter, 0xec46a697, 0xac04, 0x4447, 0x8f65, 0xff63d5154b21);
WIA_INTERFACE(IWiaErrorHandler, 0x0e4a51b1, 0xbc1f, 0x443d, 0xa835, 0x72e890759ef3);

// clang-format off
#undef INTERFACE
#define INTERFACE IWiaDevMgr2
DECLARE_INTERFACE_(IWiaDevMgr2, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(EnumDeviceInfo)(THIS_ LONG lFlags, IEnumWIA_DEV_INFO** ppIEnum) PURE;
    STDMETHOD(CreateDevice)(THIS_ LONG lFlags, BSTR bstrDeviceID, IWiaItem2** ppWiaItem2Root) PURE;
    STDMETHOD(SelectDeviceDlg)(THIS_ HWND hwndParent, LONG lDeviceType, LONG lFlags, BSTR* pbstrDeviceID,
                               IWiaItem2** ppItemRoot) PURE;
    STDMETHOD(SelectDeviceDlgID)(THIS_ HWND hwndParent, LONG lDeviceType, LONG lFlags, BSTR* pbstrDeviceID) PURE;
    STDMETHOD(RegisterEventCallbackInterface)(THIS_ LONG lFlags, BSTR bstrDeviceID, const GUID* pEventGUID,
                                              IWiaEventCallback* pIWiaEventCallback, IUnknown** pEventObject) PURE;
    STDMETHOD(RegisterEventCallbackProgram)(THIS_ LONG lFlags, BSTR bstrDeviceID, const GUID* pEventGUID,
                                            BSTR bstrFullAppName, BSTR bstrCommandLineArg, BSTR bstrName,
                                            BSTR bstrDescription, BSTR bstrIcon) PURE;
    STDMETHOD(RegisterEventCallbackCLSID)(THIS_ LONG lFlags, BSTR bstrDeviceID, const GUID* pEventGUID,
                                          const GUID* pClsID, BSTR bstrName, BSTR bstrDescription, BSTR bstrIcon) PURE;
    STDMETHOD(GetImageDlg)(THIS_ LONG lFlags, BSTR bstrDeviceID, HWND hwndParent, BSTR bstrFolderName,
                           BSTR bstrFilename, LONG* plNumFiles, BSTR** ppbstrFilePaths, IWiaItem2** ppItem) PURE;
};

/* It also has IWiaPropertyStorage, IWiaTransfer and IWiaItemExtras. The connection ends with its last item. */
#undef INTERFACE
#define INTERFACE IWiaItem2
DECLARE_INTERFACE_(IWiaItem2, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(CreateChildItem)(THIS_ LONG lItemFlags, LONG lCreationFlags, BSTR bstrItemName,
                               IWiaItem2** ppIWiaItem2) PURE;
    STDMETHOD(DeleteItem)(THIS_ LONG lFlags) PURE;
    STDMETHOD(EnumChildItems)(THIS_ const GUID* pCategoryGUID, IEnumWiaItem2** ppIEnumWiaItem2) PURE;
    STDMETHOD(FindItemByName)(THIS_ LONG lFlags, BSTR bstrFullItemName, IWiaItem2** ppIWiaItem2) PURE;
    STDMETHOD(GetItemCategory)(THIS_ GUID* pItemCategoryGUID) PURE;
    STDMETHOD(GetItemType)(THIS_ LONG* pItemType) PURE;
    STDMETHOD(DeviceDlg)(THIS_ LONG lFlags, HWND hwndParent, BSTR bstrFolderName, BSTR bstrFilename, LONG* plNumFiles,
                         BSTR** ppbstrFilePaths, IWiaItem2** ppItem) PURE;
    STDMETHOD(DeviceCommand)(THIS_ LONG lFlags, const GUID* pCmdGUID, IWiaItem2** ppIWiaItem2) PURE;
    STDMETHOD(EnumDeviceCapabilities)(THIS_ LONG lFlags, IEnumWIA_DEV_CAPS** ppIEnumWIA_DEV_CAPS) PURE;
    STDMETHOD(CheckExtension)(THIS_ LONG lFlags, BSTR bstrName, REFIID riidExtensionInterface,
                              BOOL* pbExtensionExists) PURE;
    STDMETHOD(GetExtension)(THIS_ LONG lFlags, BSTR bstrName, REFIID riidExtensionInterface, void** ppOut) PURE;
    STDMETHOD(GetParentItem)(THIS_ IWiaItem2** ppIWiaItem2) PURE;
    STDMETHOD(GetRootItem)(THIS_ IWiaItem2** ppIWiaItem2) PURE;
    STDMETHOD(GetPreviewComponent)(THIS_ LONG lFlags, IWiaPreview** ppWiaPreview) PURE;
    STDMETHOD(EnumRegisterEventInfo)(THIS_ LONG lFlags, const GUID* pEventGUID, IEnumWIA_DEV_CAPS** ppIEnum) PURE;
    STDMETHOD(Diagnostic)(THIS_ ULONG ulSize, BYTE* pBuffer) PURE;
};

#undef INTERFACE
#define INTERFACE IEnumWiaItem2
DECLARE_INTERFACE_(IEnumWiaItem2, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(Next)(THIS_ ULONG celt, IWiaItem2** rgelt, ULONG* pceltFetched) PURE;
    STDMETHOD(Skip)(THIS_ ULONG celt) PURE;
    STDMETHOD(Reset)(THIS) PURE;
    STDMETHOD(Clone)(THIS_ IEnumWiaItem2** ppIEnum) PURE;
    STDMETHOD(GetCount)(THIS_ ULONG* pcelt) PURE;
};

/* Cancel may come from any thread or from the callback, and the transfer then returns S_FALSE. */
#undef INTERFACE
#define INTERFACE IWiaTransfer
DECLARE_INTERFACE_(IWiaTransfer, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(Download)(THIS_ LONG lFlags, IWiaTransferCallback* pIWiaTransferCallback) PURE;
    STDMETHOD(Upload)(THIS_ LONG lFlags, IStream* pSource, IWiaTransferCallback* pIWiaTransferCallback) PURE;
    STDMETHOD(Cancel)(THIS) PURE;
    STDMETHOD(EnumWIA_FORMAT_INFO)(THIS_ IEnumWIA_FORMAT_INFO** ppEnum) PURE;
};

/* Called on the thread of the transfer. It may read properties, and S_FALSE cancels. */
#undef INTERFACE
#define INTERFACE IWiaTransferCallback
DECLARE_INTERFACE_(IWiaTransferCallback, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(TransferCallback)(THIS_ LONG lFlags, WiaTransferParams* pWiaTransferParams) PURE;
    STDMETHOD(GetNextStream)(THIS_ LONG lFlags, BSTR bstrItemName, BSTR bstrFullItemName, IStream** ppDestination) PURE;
};

/* Only a transfer callback that has this gets device statuses, or lets the driver's error handler have them. */
#undef INTERFACE
#define INTERFACE IWiaAppErrorHandler
DECLARE_INTERFACE_(IWiaAppErrorHandler, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(GetWindow)(THIS_ HWND* phwnd) PURE;
    STDMETHOD(ReportStatus)(THIS_ LONG lFlags, IWiaItem2* pWiaItem2, HRESULT hrStatus, LONG lPercentComplete) PURE;
};

/* Keeps the unfiltered image of GetNewPreview, so that the other methods need no scan. */
#undef INTERFACE
#define INTERFACE IWiaPreview
DECLARE_INTERFACE_(IWiaPreview, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(GetNewPreview)(THIS_ LONG lFlags, IWiaItem2* pWiaItem2, IWiaTransferCallback* pWiaTransferCallback) PURE;
    STDMETHOD(UpdatePreview)(THIS_ LONG lFlags, IWiaItem2* pChildWiaItem2,
                             IWiaTransferCallback* pWiaTransferCallback) PURE;
    STDMETHOD(DetectRegions)(THIS_ LONG lFlags) PURE;
    STDMETHOD(Clear)(THIS) PURE;
};

/* A new one stands in each download, through its IWiaTransferCallback, unless InitializeFilter gives E_NOTIMPL. */
#undef INTERFACE
#define INTERFACE IWiaImageFilter
DECLARE_INTERFACE_(IWiaImageFilter, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(InitializeFilter)(THIS_ IWiaItem2* pWiaItem2, IWiaTransferCallback* pWiaTransferCallback) PURE;
    STDMETHOD(SetNewCallback)(THIS_ IWiaTransferCallback* pWiaTransferCallback) PURE;
    STDMETHOD(FilterPreviewImage)(THIS_ LONG lFlags, IWiaItem2* pWiaChildItem2, RECT InputImageExtents,
                                  IStream* pInputStream) PURE;
    STDMETHOD(ApplyProperties)(THIS_ IWiaPropertyStorage* pWiaPropertyStorage) PURE;
};

/* Creates a child for each region, with its position on the bed and not in the image. */
#undef INTERFACE
#define INTERFACE IWiaSegmentationFilter
DECLARE_INTERFACE_(IWiaSegmentationFilter, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(DetectRegions)(THIS_ LONG lFlags, IStream* pInputStream, IWiaItem2* pWiaItem2) PURE;
};

/* S_OK goes on, S_FALSE cancels, and WIA_STATUS_NOT_HANDLED leaves the status to the next handler. */
#undef INTERFACE
#define INTERFACE IWiaErrorHandler
DECLARE_INTERFACE_(IWiaErrorHandler, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(ReportStatus)(THIS_ LONG lFlags, HWND hwndParent, IWiaItem2* pWiaItem2, HRESULT hrStatus,
                            LONG lPercentComplete) PURE;
    STDMETHOD(GetStatusDescription)(THIS_ LONG lFlags, IWiaItem2* pWiaItem2, HRESULT hrStatus,
                                    BSTR* pbstrDescription) PURE;
};
#undef INTERFACE
// clang-format on
