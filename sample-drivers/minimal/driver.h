/* The driver object, and what its files share. */
#pragma once

#include <stddef.h>

#include "minimal.h"

/* In C, an object with three interfaces is a struct with three vtable pointers. */
typedef struct Driver {
    IUnknown inner;
    IStiUSD sti;
    IWiaMiniDrv wia;
    IUnknown* outer;
    LONG references;

    LONG connections;
    IStiDevice* sti_device; /* The service's, and it outlives the driver. */
    BSTR device_id;
    BSTR root_name;
    IWiaDrvItem* root;
} Driver;

#define DRIVER_OF(pointer, member) ((Driver*)((char*)(pointer)-offsetof(Driver, member)))

/* The bed is 4 by 6 inches. */
enum { RESOLUTION = 100, BED_WIDTH = 4000, BED_HEIGHT = 6000 };
enum { BED_COLUMNS = BED_WIDTH * RESOLUTION / 1000, BED_ROWS = BED_HEIGHT * RESOLUTION / 1000 };

extern IStiUSDVtbl sti_methods;
extern IWiaMiniDrvVtbl wia_methods;

void unlink_tree(Driver* driver);
HRESULT declare_root(BYTE* item);
HRESULT declare_flatbed(BYTE* item);
HRESULT validate_flatbed(BYTE* item, ULONG count, const PROPSPEC* written);
LONG bitmap_size(LONG width, LONG height);
HRESULT scan_flatbed(BYTE* item, MINIDRV_TRANSFER_CONTEXT* transfer);
