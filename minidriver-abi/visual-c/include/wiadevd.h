/* Dialog extensions, which wiad does not run. Drivers still include this, and MinGW's brings in its old wia.h. */
#pragma once

#include <wia.h>

typedef struct tagDEVICEDIALOGDATA {
    DWORD cbSize;
    HWND hwndParent;
    IWiaItem* pIWiaItemRoot;
    DWORD dwFlags;
    LONG lIntent;
    LONG lItemCount;
    IWiaItem** ppWiaItems;
} DEVICEDIALOGDATA, *LPDEVICEDIALOGDATA, *PDEVICEDIALOGDATA;

typedef struct tagDEVICEDIALOGDATA2 {
    DWORD cbSize;
    IWiaItem2* pIWiaItemRoot;
    DWORD dwFlags;
    HWND hwndParent;
    BSTR bstrFolderName;
    BSTR bstrFilename;
    LONG lNumFiles;
    BSTR* pbstrFilePaths;
    IWiaItem2* pWiaItem;
} DEVICEDIALOGDATA2, *LPDEVICEDIALOGDATA2, *PDEVICEDIALOGDATA2;

WIA_INTERFACE(IWiaUIExtension, 0xda319113, 0x50ee, 0x4c80, 0xb460, 0x57d005d44a2c);
WIA_INTERFACE(IWiaUIExtension2, 0x305600d7, 0x5088, 0x46d7, 0x9a15, 0xb77b09cdba7a);

// clang-format off
#undef INTERFACE
#define INTERFACE IWiaUIExtension
DECLARE_INTERFACE_(IWiaUIExtension, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(DeviceDialog)(THIS_ PDEVICEDIALOGDATA pDeviceDialogData) PURE;
    STDMETHOD(GetDeviceIcon)(THIS_ BSTR bstrDeviceId, HICON* phIcon, ULONG nSize) PURE;
    STDMETHOD(GetDeviceBitmapLogo)(THIS_ BSTR bstrDeviceId, HBITMAP* phBitmap, ULONG nMaxWidth, ULONG nMaxHeight) PURE;
};

#undef INTERFACE
#define INTERFACE IWiaUIExtension2
DECLARE_INTERFACE_(IWiaUIExtension2, IUnknown) {
    WIA_IUNKNOWN_SLOTS
    STDMETHOD(DeviceDialog)(THIS_ PDEVICEDIALOGDATA2 pDeviceDialogData) PURE;
    STDMETHOD(GetDeviceIcon)(THIS_ BSTR bstrDeviceId, HICON* phIcon, ULONG nSize) PURE;
};
#undef INTERFACE
// clang-format on
