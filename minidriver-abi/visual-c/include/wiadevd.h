/* Dialog extensions, which wiad does not run. Drivers still include this, and MinGW's brings in its old wia.h. */
#pragma once

#include <wia.h>

typedef struct IWiaItem IWiaItem;

typedef struct tagDEVICEDIALOGDATA {
    DWORD cbSize;
    HWND hwndParent;
    IWiaItem* pIWiaItemRoot;
    DWORD dwFlags;
    LONG lIntent;
    LONG lItemCount;
    IWiaItem** ppWiaItems;
} DEVICEDIALOGDATA, *LPDEVICEDIALOGDATA, *PDEVICEDIALOGDATA;

WIA_INTERFACE(IWiaUIExtension, 0xda319113, 0x50ee, 0x4c80, 0xb460, 0x57d005d44a2c);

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
// clang-format on
