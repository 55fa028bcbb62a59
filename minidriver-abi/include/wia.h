/* The structures that drivers share with applications and, for Windows, the interfaces of applications. */
#pragma once

#include <wiadef.h>

/* One pair of format and medium that an item can transfer. */
typedef struct _WIA_FORMAT_INFO {
    GUID guidFormatID;
    LONG lTymed;
} WIA_FORMAT_INFO, *PWIA_FORMAT_INFO;

/* Precedes the bands of a WIA 1.0 memory transfer. lBufferSize is 0 when the size is unknown. */
typedef struct _WIA_DATA_CALLBACK_HEADER {
    LONG lSize;
    GUID guidFormatID;
    LONG lBufferSize;
    LONG lPageCount;
} WIA_DATA_CALLBACK_HEADER, *PWIA_DATA_CALLBACK_HEADER;

/* A WIA 2.0 transfer message. hrErrorStatus counts only in WIA_TRANSFER_MSG_DEVICE_STATUS. */
typedef struct _WiaTransferParams {
    LONG lMessage;
    LONG lPercentComplete;
    ULONG64 ulTransferredBytes;
    HRESULT hrErrorStatus;
} WiaTransferParams;

#ifdef _WIN32
#include <wiakit/application_2.h>
#endif
