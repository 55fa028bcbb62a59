/* IWiaMiniDrv, the WIA half of a minidriver, with the driver items and callbacks that the service implements. */
#pragma once

#include <wia.h>

WIA_INTERFACE(IWiaMiniDrv, 0xd8cdee14, 0x3c6c, 0x11d2, 0x9a35, 0x00c04fa36145);
WIA_INTERFACE(IWiaDrvItem, 0x1f02b5c5, 0xb00c, 0x11d2, 0xa094, 0x00c04f72dc3c);
WIA_INTERFACE(IWiaMiniDrvCallBack, 0x33a57d5a, 0x3de8, 0x11d2, 0x9a36, 0x00c04fa36145);
WIA_INTERFACE(IWiaMiniDrvTransferCallback, 0xa9d2ee89, 0x2ce5, 0x4ff0, 0x8adb, 0xc961d1d774ca);

/*
 * One transfer. The service fills in the image description from the item's properties. In WIA 1.0 the driver keeps
 * cbOffset, reloads pTransferBuffer after each callback, and owns the buffer only if bClassDrvAllocBuf is false.
 */
typedef struct _MINIDRV_TRANSFER_CONTEXT {
    LONG lSize;
    LONG lWidthInPixels;
    LONG lLines;
    LONG lDepth;
    LONG lXRes;
    LONG lYRes;
    LONG lCompression;
    GUID guidFormatID;
    LONG tymed;
    LONG_PTR hFile;
    LONG cbOffset;
    LONG lBufferSize;
    LONG lActiveBuffer;
    LONG lNumBuffers;
    BYTE* pBaseBuffer;
    BYTE* pTransferBuffer;
    BOOL bTransferDataCB;
    BOOL bClassDrvAllocBuf;
    LONG_PTR lClientAddress;
    IWiaMiniDrvCallBack* pIWiaMiniDrvCallBack;
    LONG lImageSize;
    LONG lHeaderSize;
    LONG lItemSize;
    LONG cbWidthInBytes;
    LONG lPage;
    LONG lCurIfdOffset;
    LONG lPrevIfdOffset;
} MINIDRV_TRANSFER_CONTEXT, *PMINIDRV_TRANSFER_CONTEXT;

/* A command or an event. Events set WIA_NOTIFICATION_EVENT, WIA_ACTION_EVENT or both in ulFlags. */
typedef struct _WIA_DEV_CAP_DRV {
    GUID* guid;
    ULONG ulFlags;
    LPOLESTR wszName;
    LPOLESTR wszDescription;
    LPOLESTR wszIcon;
} WIA_DEV_CAP_DRV, *PWIA_DEV_CAP_DRV;

/* Access and valid values of a property. The kind in lAccessFlags and the type vt select the union's member. */
typedef struct _WIA_PROPERTY_INFO {
    ULONG lAccessFlags;
    VARTYPE vt;
    union {
        struct {
            LONG Min;
            LONG Nom;
            LONG Max;
            LONG Inc;
        } Range;
        struct {
            DOUBLE Min;
            DOUBLE Nom;
            DOUBLE Max;
            DOUBLE Inc;
        } RangeFloat;
        struct {
            LONG cNumList;
            LONG Nom;
            BYTE* pList;
        } List;
        struct {
            LONG cNumList;
            DOUBLE Nom;
            BYTE* pList;
        } ListFloat;
        struct {
            LONG cNumList;
            GUID Nom;
            GUID* pList;
        } ListGuid;
        struct {
            LONG cNumList;
            BSTR Nom;
            BSTR* pList;
        } ListBStr;
        struct {
            LONG Nom;
            LONG ValidBits;
        } Flag;
        struct {
            LONG Dummy;
        } None;
    } ValidVal;
} WIA_PROPERTY_INFO, *PWIA_PROPERTY_INFO;

/* Which properties a write changes. From wiasCreatePropContext; free it with wiasFreePropContext. */
typedef struct _WIA_PROPERTY_CONTEXT {
    ULONG cProps;
    PROPID* pProps;
    BOOL* pChanged;
} WIA_PROPERTY_CONTEXT, *PWIA_PROPERTY_CONTEXT;

typedef struct _WIAS_CHANGED_VALUE_INFO {
    BOOL bChanged;
    LONG vt;
    union {
        LONG lVal;
        FLOAT fltVal;
        BSTR bstrVal;
        GUID guidVal;
    } Old, Current;
} WIAS_CHANGED_VALUE_INFO, *PWIAS_CHANGED_VALUE_INFO;

typedef struct _WIAS_DOWN_SAMPLE_INFO {
    ULONG ulOriginalWidth;
    ULONG ulOriginalHeight;
    ULONG ulBitsPerPixel;
    ULONG ulXRes;
    ULONG ulYRes;
    ULONG ulDownSampledWidth;
    ULONG ulDownSampledHeight;
    ULONG ulActualSize;
    ULONG ulDestBufSize;
    ULONG ulSrcBufSize;
    BYTE* pSrcBuffer;
    BYTE* pDestBuffer;
} WIAS_DOWN_SAMPLE_INFO, *PWIAS_DOWN_SAMPLE_INFO;

typedef struct _WIAS_ENDORSER_VALUE {
    LPWSTR wszTokenName;
    LPWSTR wszValue;
} WIAS_ENDORSER_VALUE, *PWIAS_ENDORSER_VALUE;

typedef struct _WIAS_ENDORSER_INFO {
    ULONG ulPageCount;
    ULONG ulNumEndorserValues;
    WIAS_ENDORSER_VALUE* pEndorserValues;
} WIAS_ENDORSER_INFO, *PWIAS_ENDORSER_INFO;

/*
 * Implemented by the driver. The service makes one call at a time, on any of its threads; only drvNotifyPnpEvent may
 * overlap another. "Locked" means between drvLockWiaDevice and drvUnLockWiaDevice. pWiasContext stands for one
 * client's application item and is valid while the item is in that client's tree. Other pointers are lent for
 * the call unless stated. *plDevErrVal takes zero on success, and a code for drvGetDeviceErrorStr on failure.
 */
// clang-format off
#undef INTERFACE
#define INTERFACE IWiaMiniDrv
DECLARE_INTERFACE_(IWiaMiniDrv, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    /*
     * Once per connection, between IStiUSD::LockDevice and UnLockDevice. Cache pStiDevice, an IStiDevice, and copy
     * the device id. The service adds its own reference to the root; it releases *ppIUnknownInner, if one is given.
     */
    STDMETHOD(drvInitializeWia)(THIS_ BYTE* pWiasContext, LONG lFlags, BSTR bstrDeviceID, BSTR bstrRootFullItemName,
                                IUnknown* pStiDevice, IUnknown* pIUnknownOuter, IWiaDrvItem** ppIDrvItemRoot,
                                IUnknown** ppIUnknownInner, LONG* plDevErrVal) PURE;
    /* Locked. Transfers every page of a job. Returns S_FALSE if cancelled. */
    STDMETHOD(drvAcquireItemData)(THIS_ BYTE* pWiasContext, LONG lFlags, PMINIDRV_TRANSFER_CONTEXT pmdtc,
                                  LONG* plDevErrVal) PURE;
    /* Locked, once per application item, at its first use. A helper that touches a new item causes it in place. */
    STDMETHOD(drvInitItemProperties)(THIS_ BYTE* pWiasContext, LONG lFlags, LONG* plDevErrVal) PURE;
    /* Locked. The item already holds the written values; on failure the service restores all its properties. */
    STDMETHOD(drvValidateItemProperties)(THIS_ BYTE* pWiasContext, LONG lFlags, ULONG nPropSpec,
                                         const PROPSPEC* pPropSpec, LONG* plDevErrVal) PURE;
    /* Locked. Sends the settings to the hardware before a WIA 1.0 transfer. WIA 2.0 drivers never get it. */
    STDMETHOD(drvWriteItemProperties)(THIS_ BYTE* pWiasContext, LONG lFlags, PMINIDRV_TRANSFER_CONTEXT pmdtc,
                                      LONG* plDevErrVal) PURE;
    /* Locked, before each client read. Refresh the live values among those listed. */
    STDMETHOD(drvReadItemProperties)(THIS_ BYTE* pWiasContext, LONG lFlags, ULONG nPropSpec,
                                     const PROPSPEC* pPropSpec, LONG* plDevErrVal) PURE;
    /* Both on one thread, never nested. Call IStiDevice::LockDevice and UnLockDevice. */
    STDMETHOD(drvLockWiaDevice)(THIS_ BYTE* pWiasContext, LONG lFlags, LONG* plDevErrVal) PURE;
    STDMETHOD(drvUnLockWiaDevice)(THIS_ BYTE* pWiasContext, LONG lFlags, LONG* plDevErrVal) PURE;
    /* Locked. May add child items. */
    STDMETHOD(drvAnalyzeItem)(THIS_ BYTE* pWiasContext, LONG lFlags, LONG* plDevErrVal) PURE;
    /* Unlocked. Allocate the text with CoTaskMemAlloc; the service frees it. */
    STDMETHOD(drvGetDeviceErrorStr)(THIS_ LONG lFlags, LONG lDevErrVal, LPOLESTR* ppszDevErrStr,
                                    LONG* plDevErr) PURE;
    /* Locked, for declared commands only. An item returned in *ppWiaDrvItem is lent to the service. */
    STDMETHOD(drvDeviceCommand)(THIS_ BYTE* pWiasContext, LONG lFlags, const GUID* plCommand,
                                IWiaDrvItem** ppWiaDrvItem, LONG* plDevErrVal) PURE;
    /* Unlocked, possibly with no connection and a null context. The array stays the driver's. */
    STDMETHOD(drvGetCapabilities)(THIS_ BYTE* pWiasContext, LONG ulFlags, LONG* pcelt,
                                  WIA_DEV_CAP_DRV** ppCapabilities, LONG* plDevErrVal) PURE;
    /* Locked, for a deletable item without children. Delete the data; on S_OK the service removes the item. */
    STDMETHOD(drvDeleteItem)(THIS_ BYTE* pWiasContext, LONG lFlags, LONG* plDevErrVal) PURE;
    /* On the thread that drops an item's last reference. Free what the block points to, but not the block. */
    STDMETHOD(drvFreeDrvItemContext)(THIS_ LONG lFlags, BYTE* pSpecContext, LONG* plDevErrVal) PURE;
    /* Unlocked, or from inside wiasUpdateValidFormat. The array stays the driver's. */
    STDMETHOD(drvGetWiaFormatInfo)(THIS_ BYTE* pWiasContext, LONG lFlags, LONG* pcelt, WIA_FORMAT_INFO** ppwfi,
                                   LONG* plDevErrVal) PURE;
    /* Unlocked, and possibly in the middle of a transfer on another thread. Must not block. */
    STDMETHOD(drvNotifyPnpEvent)(THIS_ const GUID* pEventGUID, BSTR bstrDeviceID, ULONG ulReserved) PURE;
    /* Unlocked, once for each drvInitializeWia that succeeded, with that connection's root context. */
    STDMETHOD(drvUnInitializeWia)(THIS_ BYTE* pWiasContext) PURE;
};

/*
 * A node of the tree that all clients share, from wiasCreateDrvItem. Any thread may call it, with or without the
 * lock. Get methods lend the item they return, Find methods add a reference, and both give S_FALSE for none.
 */
#undef INTERFACE
#define INTERFACE IWiaDrvItem
DECLARE_INTERFACE_(IWiaDrvItem, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(GetItemFlags)(THIS_ LONG* plFlags) PURE;
    /* The block belongs to the item. Null if it was created without one. */
    STDMETHOD(GetDeviceSpecContext)(THIS_ BYTE** ppSpecContext) PURE;
    /* The caller frees either name with SysFreeString. */
    STDMETHOD(GetFullItemName)(THIS_ BSTR* pbstrFullItemName) PURE;
    STDMETHOD(GetItemName)(THIS_ BSTR* pbstrItemName) PURE;
    /* The folder takes a reference of its own. */
    STDMETHOD(AddItemToFolder)(THIS_ IWiaDrvItem* pIParent) PURE;
    /* On the root only. The reason is WiaItemTypeDeleted or WiaItemTypeDisconnected. Callers keep their references. */
    STDMETHOD(UnlinkItemTree)(THIS_ LONG lReason) PURE;
    /* On an item without children, with one of the same two reasons. */
    STDMETHOD(RemoveItemFromFolder)(THIS_ LONG lReason) PURE;
    /* Searches the whole tree by full name. */
    STDMETHOD(FindItemByName)(THIS_ LONG lFlags, BSTR bstrFullItemName, IWiaDrvItem** ppItem) PURE;
    /* Searches the children by name or full name. */
    STDMETHOD(FindChildItemByName)(THIS_ BSTR bstrChildItemName, IWiaDrvItem** ppIChildItem) PURE;
    STDMETHOD(GetParentItem)(THIS_ IWiaDrvItem** ppIParentItem) PURE;
    /* E_INVALIDARG unless the item is a folder. */
    STDMETHOD(GetFirstChildItem)(THIS_ IWiaDrvItem** ppIChildItem) PURE;
    STDMETHOD(GetNextSiblingItem)(THIS_ IWiaDrvItem** ppSiblingItem) PURE;
    /* E_NOTIMPL, as on Windows. */
    STDMETHOD(DumpItemData)(THIS_ BSTR* pbstrDrvItemData) PURE;
};

/*
 * The two callbacks are lent for drvAcquireItemData. Any thread may call them until it returns, and they block while
 * the client is behind. S_FALSE means that the transfer is cancelled.
 */
#undef INTERFACE
#define INTERFACE IWiaMiniDrvCallBack
DECLARE_INTERFACE_(IWiaMiniDrvCallBack, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    /* IT_MSG_DATA sends lLength bytes from the start of pTransferBuffer to lOffset in the image. */
    STDMETHOD(MiniDrvCallback)(THIS_ LONG lReason, LONG lStatus, LONG lPercentComplete, LONG lOffset, LONG lLength,
                               PMINIDRV_TRANSFER_CONTEXT pTranCtx, LONG lReserved) PURE;
};

/* WIA 2.0. Query pIWiaMiniDrvCallBack for it, and release it before returning. */
#undef INTERFACE
#define INTERFACE IWiaMiniDrvTransferCallback
DECLARE_INTERFACE_(IWiaMiniDrvTransferCallback, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    /* The caller releases the stream before asking again. WIA_STATUS_SKIP_ITEM passes over this image. */
    STDMETHOD(GetNextStream)(THIS_ LONG lFlags, BSTR bstrItemName, BSTR bstrFullItemName, IStream** ppIStream) PURE;
    /* Progress, a page boundary or a device status. A device error that no client handles comes back as the result. */
    STDMETHOD(SendMessage)(THIS_ LONG lFlags, WiaTransferParams* pWiaTransferParams) PURE;
};
#undef INTERFACE
    // clang-format on

#include <wiamdef.h>
