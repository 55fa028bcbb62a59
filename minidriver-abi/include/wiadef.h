/* The constants of WIA, and the layouts of its raw data formats. */
#pragma once

#include <wiakit/base.h>
#include <wiakit/data_types.h>
#include <wiakit/device_properties.h>
#include <wiakit/flags.h>
#include <wiakit/guids.h>
#include <wiakit/item_properties.h>
#include <wiakit/production_values.h>
#include <wiakit/property_names.h>
#include <wiakit/results.h>
#include <wiakit/values.h>

#define WIA_TRANSFER_ACQUIRE_CHILDREN_CAPABLE WIA_TRANSFER_CHILDREN_SINGLE_SCAN

/* Entries of a list of valid values as wiasGetPropertyAttributes returns it. */
#define WIA_PROP_LIST_COUNT(ppv) (((PROPVARIANT*)(ppv))->cal.cElems - WIA_LIST_VALUES)

/* Icons for WIA_DEV_CAP_DRV.wszIcon. wiad shows none; events that have no icon of their own share the device's. */
#define WIA_ICON_DEVICE_CONNECTED (L"sti.dll,-1001")
#define WIA_ICON_DEVICE_DISCONNECTED WIA_ICON_DEVICE_CONNECTED
#define WIA_ICON_ITEM_CREATED WIA_ICON_DEVICE_CONNECTED
#define WIA_ICON_ITEM_DELETED WIA_ICON_DEVICE_CONNECTED
#define WIA_ICON_TREE_UPDATED WIA_ICON_DEVICE_CONNECTED
#define WIA_ICON_VOLUME_INSERT WIA_ICON_DEVICE_CONNECTED
#define WIA_ICON_SCAN_BUTTON_PRESS WIA_ICON_DEVICE_CONNECTED
#define WIA_ICON_DEVICE_READY WIA_ICON_DEVICE_CONNECTED
#define WIA_ICON_DEVICE_NOT_READY WIA_ICON_DEVICE_CONNECTED
#define WIA_ICON_FLATBED_LID_OPEN WIA_ICON_DEVICE_CONNECTED
#define WIA_ICON_FLATBED_LID_CLOSED WIA_ICON_DEVICE_CONNECTED
#define WIA_ICON_FEEDER_LOADED WIA_ICON_DEVICE_CONNECTED
#define WIA_ICON_FEEDER_EMPTIED WIA_ICON_DEVICE_CONNECTED
#define WIA_ICON_COVER_OPEN WIA_ICON_DEVICE_CONNECTED
#define WIA_ICON_COVER_CLOSED WIA_ICON_DEVICE_CONNECTED
#define WIA_ICON_START_FEEDER WIA_ICON_DEVICE_CONNECTED
#define WIA_ICON_STOP_FEEDER WIA_ICON_DEVICE_CONNECTED
#define WIA_ICON_PAUSE_FEEDER WIA_ICON_DEVICE_CONNECTED
#define WIA_ICON_SYNCHRONIZE (L"sti.dll,-2000")
#define WIA_ICON_TAKE_PICTURE (L"sti.dll,-2001")
#define WIA_ICON_DELETE_ALL_ITEMS (L"sti.dll,-2002")
#define WIA_ICON_CHANGE_DOCUMENT (L"sti.dll,-2003")
#define WIA_ICON_UNLOAD_DOCUMENT (L"sti.dll,-2004")
#define WIA_ICON_DELETE_DEVICE_TREE (L"sti.dll,-2005")
#define WIA_ICON_BUILD_DEVICE_TREE (L"sti.dll,-2006")

/* Starts a WiaImgFmt_RAW stream. Tag is the characters WRAW, and rows are padded to 4 bytes. */
typedef struct _WIA_RAW_HEADER {
    DWORD Tag;
    DWORD Version;
    DWORD HeaderSize;
    DWORD XRes;
    DWORD YRes;
    DWORD XExtent;
    DWORD YExtent;
    DWORD BytesPerLine;
    DWORD BitsPerPixel;
    DWORD ChannelsPerPixel;
    DWORD DataType;
    BYTE BitsPerChannel[8];
    DWORD Compression;
    DWORD PhotometricInterp;
    DWORD LineOrder;
    DWORD RawDataOffset;
    DWORD RawDataSize;
    DWORD PaletteOffset;
    DWORD PaletteSize;
} WIA_RAW_HEADER, *PWIA_RAW_HEADER;

/* WiaImgFmt_RAWBAR. This and the MICR layouts embed WCHAR, which has 4 bytes on Linux. */
typedef struct _WIA_BARCODE_INFO {
    DWORD Size;
    DWORD Type;
    DWORD Page;
    DWORD Confidence;
    DWORD XOffset;
    DWORD YOffset;
    DWORD Rotation;
    DWORD Length;
    WCHAR Text[1];
} WIA_BARCODE_INFO;

typedef struct _WIA_BARCODES {
    DWORD Tag;
    DWORD Version;
    DWORD Size;
    DWORD Count;
    WIA_BARCODE_INFO Barcodes[1];
} WIA_BARCODES;

/* WiaImgFmt_RAWPAT. */
typedef struct _WIA_PATCH_CODE_INFO {
    DWORD Type;
} WIA_PATCH_CODE_INFO;

typedef struct _WIA_PATCH_CODES {
    DWORD Tag;
    DWORD Version;
    DWORD Size;
    DWORD Count;
    WIA_PATCH_CODE_INFO PatchCodes[1];
} WIA_PATCH_CODES;

/* WiaImgFmt_RAWMIC. */
typedef struct _WIA_MICR_INFO {
    DWORD Size;
    DWORD Page;
    DWORD Length;
    WCHAR Text[1];
} WIA_MICR_INFO;

typedef struct _WIA_MICR {
    DWORD Tag;
    DWORD Version;
    DWORD Size;
    WCHAR Placeholder;
    WORD Reserved;
    DWORD Count;
    WIA_MICR_INFO Micr[1];
} WIA_MICR;
