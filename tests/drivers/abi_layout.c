/* The headers as C, with the slots and layouts that Windows has. A difference fails the build, for either platform. */
#include <stddef.h>

#include <wia.h>
#include <wiadef.h>
#include <sti.h>
#include <stierr.h>
#include <stiusd.h>
#include <wiamindr.h>
#include <wiamdef.h>
#include <wiamicro.h>

#include <objidl.h>
#include <ole2.h>
#include <tchar.h>
#include <unknwn.h>

_Static_assert(sizeof _T("ab") == 3 * sizeof(TCHAR), "_T makes text of TCHAR");
size_t length_of(const TCHAR* text) { return _tcscmp(text, _T("")) == 0 ? 0 : _tcslen(text); }

#define SLOT(type, method, number) _Static_assert(offsetof(type##Vtbl, method) == (number) * sizeof(void*), #method)
#define LAYOUT(type, size, last, offset) \
    _Static_assert(sizeof(type) == (size) && offsetof(type, last) == (offset), #type)

SLOT(IStiUSD, Initialize, 3);
SLOT(IStiUSD, GetCapabilities, 4);
SLOT(IStiUSD, GetStatus, 5);
SLOT(IStiUSD, DeviceReset, 6);
SLOT(IStiUSD, Diagnostic, 7);
SLOT(IStiUSD, Escape, 8);
SLOT(IStiUSD, GetLastError, 9);
SLOT(IStiUSD, LockDevice, 10);
SLOT(IStiUSD, UnLockDevice, 11);
SLOT(IStiUSD, RawReadData, 12);
SLOT(IStiUSD, RawWriteData, 13);
SLOT(IStiUSD, RawReadCommand, 14);
SLOT(IStiUSD, RawWriteCommand, 15);
SLOT(IStiUSD, SetNotificationHandle, 16);
SLOT(IStiUSD, GetNotificationData, 17);
SLOT(IStiUSD, GetLastErrorInfo, 18);

SLOT(IStiDevice, Initialize, 3);
SLOT(IStiDevice, GetCapabilities, 4);
SLOT(IStiDevice, GetStatus, 5);
SLOT(IStiDevice, DeviceReset, 6);
SLOT(IStiDevice, Diagnostic, 7);
SLOT(IStiDevice, Escape, 8);
SLOT(IStiDevice, GetLastError, 9);
SLOT(IStiDevice, LockDevice, 10);
SLOT(IStiDevice, UnLockDevice, 11);
SLOT(IStiDevice, RawReadData, 12);
SLOT(IStiDevice, RawWriteData, 13);
SLOT(IStiDevice, RawReadCommand, 14);
SLOT(IStiDevice, RawWriteCommand, 15);
SLOT(IStiDevice, Subscribe, 16);
SLOT(IStiDevice, GetLastNotificationData, 17);
SLOT(IStiDevice, UnSubscribe, 18);
SLOT(IStiDevice, GetLastErrorInfo, 19);

SLOT(IStiDeviceControl, Initialize, 3);
SLOT(IStiDeviceControl, RawReadData, 4);
SLOT(IStiDeviceControl, RawWriteData, 5);
SLOT(IStiDeviceControl, RawReadCommand, 6);
SLOT(IStiDeviceControl, RawWriteCommand, 7);
SLOT(IStiDeviceControl, RawDeviceControl, 8);
SLOT(IStiDeviceControl, GetLastError, 9);
SLOT(IStiDeviceControl, GetMyDevicePortName, 10);
SLOT(IStiDeviceControl, GetMyDeviceHandle, 11);
SLOT(IStiDeviceControl, GetMyDeviceOpenMode, 12);
SLOT(IStiDeviceControl, WriteToErrorLog, 13);

SLOT(IWiaMiniDrv, drvInitializeWia, 3);
SLOT(IWiaMiniDrv, drvAcquireItemData, 4);
SLOT(IWiaMiniDrv, drvInitItemProperties, 5);
SLOT(IWiaMiniDrv, drvValidateItemProperties, 6);
SLOT(IWiaMiniDrv, drvWriteItemProperties, 7);
SLOT(IWiaMiniDrv, drvReadItemProperties, 8);
SLOT(IWiaMiniDrv, drvLockWiaDevice, 9);
SLOT(IWiaMiniDrv, drvUnLockWiaDevice, 10);
SLOT(IWiaMiniDrv, drvAnalyzeItem, 11);
SLOT(IWiaMiniDrv, drvGetDeviceErrorStr, 12);
SLOT(IWiaMiniDrv, drvDeviceCommand, 13);
SLOT(IWiaMiniDrv, drvGetCapabilities, 14);
SLOT(IWiaMiniDrv, drvDeleteItem, 15);
SLOT(IWiaMiniDrv, drvFreeDrvItemContext, 16);
SLOT(IWiaMiniDrv, drvGetWiaFormatInfo, 17);
SLOT(IWiaMiniDrv, drvNotifyPnpEvent, 18);
SLOT(IWiaMiniDrv, drvUnInitializeWia, 19);

SLOT(IWiaDrvItem, GetItemFlags, 3);
SLOT(IWiaDrvItem, GetDeviceSpecContext, 4);
SLOT(IWiaDrvItem, GetFullItemName, 5);
SLOT(IWiaDrvItem, GetItemName, 6);
SLOT(IWiaDrvItem, AddItemToFolder, 7);
SLOT(IWiaDrvItem, UnlinkItemTree, 8);
SLOT(IWiaDrvItem, RemoveItemFromFolder, 9);
SLOT(IWiaDrvItem, FindItemByName, 10);
SLOT(IWiaDrvItem, FindChildItemByName, 11);
SLOT(IWiaDrvItem, GetParentItem, 12);
SLOT(IWiaDrvItem, GetFirstChildItem, 13);
SLOT(IWiaDrvItem, GetNextSiblingItem, 14);
SLOT(IWiaDrvItem, DumpItemData, 15);

SLOT(IWiaMiniDrvCallBack, MiniDrvCallback, 3);

SLOT(IWiaMiniDrvTransferCallback, GetNextStream, 3);
SLOT(IWiaMiniDrvTransferCallback, SendMessage, 4);

SLOT(IWiaLog, InitializeLog, 3);
SLOT(IWiaLog, hResult, 4);
SLOT(IWiaLog, Log, 5);

SLOT(IWiaLogEx, InitializeLogEx, 3);
SLOT(IWiaLogEx, hResult, 4);
SLOT(IWiaLogEx, Log, 5);
SLOT(IWiaLogEx, hResultEx, 6);
SLOT(IWiaLogEx, LogEx, 7);

LAYOUT(WIA_FORMAT_INFO, 20, lTymed, 16);
LAYOUT(WIA_DATA_CALLBACK_HEADER, 28, lPageCount, 24);
LAYOUT(WiaTransferParams, 24, hrErrorStatus, 16);
LAYOUT(WIA_RAW_HEADER, 80, PaletteSize, 76);
LAYOUT(WIA_PATCH_CODE_INFO, 4, Type, 0);
LAYOUT(WIA_PATCH_CODES, 20, PatchCodes, 16);
LAYOUT(MINIDRV_TRANSFER_CONTEXT, 144, lPrevIfdOffset, 136);
LAYOUT(WIA_DEV_CAP_DRV, 40, wszIcon, 32);
LAYOUT(WIA_PROPERTY_INFO, 40, ValidVal.None.Dummy, 8);
LAYOUT(WIA_PROPERTY_CONTEXT, 24, pChanged, 16);
LAYOUT(WIAS_CHANGED_VALUE_INFO, 40, Current.guidVal, 24);
LAYOUT(WIAS_DOWN_SAMPLE_INFO, 56, pDestBuffer, 48);
LAYOUT(WIAS_ENDORSER_VALUE, 16, wszValue, 8);
LAYOUT(WIAS_ENDORSER_INFO, 16, pEndorserValues, 8);
LAYOUT(STI_USD_CAPS, 8, dwGenericCaps, 4);
LAYOUT(STI_DEVICE_STATUS, 24, dwPollingInterval, 20);
LAYOUT(STINOTIFY, 84, abNotificationData, 20);
LAYOUT(RANGEVALUE, 12, lStep, 8);
LAYOUT(SCANWINDOW, 16, yExtent, 12);
LAYOUT(SCANINFO, 312, pMicroDriverContext, 304);
LAYOUT(VAL, 320, szVal, 60);

/* These embed WCHAR. */
#ifdef _WIN32
LAYOUT(WIA_BARCODE_INFO, 36, Text, 32);
LAYOUT(WIA_BARCODES, 52, Barcodes, 16);
LAYOUT(WIA_MICR_INFO, 16, Text, 12);
LAYOUT(WIA_MICR, 36, Micr, 20);
#endif
