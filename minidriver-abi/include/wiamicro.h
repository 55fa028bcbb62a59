/*
 * The microdriver interface: three functions, which the flatbed minidriver presents as a WIA 1.0 scanner.
 *
 * It makes one call at a time, on any thread. The exception is CMD_GET_INTERRUPT_EVENT, which waits on a thread of its
 * own. VAL, SCANINFO and the scan buffer are lent for the call; arrays returned in VAL stay the microdriver's.
 */
#pragma once

#include <stdarg.h>
#include <stdio.h>
#include <wiakit/base.h>
#include <wiakit/data_types.h>
#include <wiakit/micro_constants.h>

#ifdef _WIN32
#define WIAMICRO_API EXTERN_C __declspec(dllexport)
#else
#define WIAMICRO_API EXTERN_C __attribute__((visibility("default")))
#endif

typedef struct _RANGEVALUE {
    LONG lMin;
    LONG lMax;
    LONG lStep;
} RANGEVALUE, *PRANGEVALUE;

typedef struct _SCANWINDOW {
    LONG xPos;
    LONG yPos;
    LONG xExtent;
    LONG yExtent;
} SCANWINDOW, *PSCANWINDOW;

/* What the scanner can do, and its settings. The microdriver writes it. Bed sizes are in thousandths of an inch. */
typedef struct _SCANINFO {
    LONG ADF;
    LONG TPA;
    LONG Endorser;
    LONG OpticalXResolution;
    LONG OpticalYResolution;
    LONG BedWidth;
    LONG BedHeight;
    RANGEVALUE IntensityRange;
    RANGEVALUE ContrastRange;
    LONG SupportedCompressionType;
    LONG SupportedDataTypes;
    LONG WidthPixels;
    LONG WidthBytes;
    LONG Lines;
    LONG DataType;
    LONG PixelBits;
    LONG Intensity;
    LONG Contrast;
    LONG Xresolution;
    LONG Yresolution;
    SCANWINDOW Window;
    LONG DitherPattern;
    LONG Negative;
    LONG Mirror;
    LONG AutoBack;
    LONG ColorDitherPattern;
    LONG ToneMap;
    LONG Compression;
    LONG RawDataFormat;
    LONG RawPixelOrder;
    LONG bNeedDataAlignment;
    LONG DelayBetweenRead;
    LONG MaxBufferSize;
    HANDLE DeviceIOHandles[MAX_IO_HANDLES];
    LONG lReserved[MAX_RESERVED];
    VOID* pMicroDriverContext;
} SCANINFO, *PSCANINFO;

/* The argument and result of a command. */
typedef struct VAL {
    LONG lVal;
    double dblVal;
    GUID* pGuid;
    PSCANINFO pScanInfo;
    HGLOBAL handle;
    WCHAR** ppButtonNames;
    HANDLE* pHandle;
    LONG lReserved;
    CHAR szVal[MAX_ANSI_CHAR];
} VAL, *PVAL;

/* Carries out a CMD_ command, or returns E_NOTIMPL. */
WIAMICRO_API HRESULT MicroEntry(LONG lCommand, PVAL pValue);
/* Delivers up to lLength bytes, top row first, with no header. SCAN_FINISHED follows every SCAN_FIRST. */
WIAMICRO_API HRESULT Scan(PSCANINFO pScanInfo, LONG lPhase, PBYTE pBuffer, LONG lLength, LONG* plReceived);
/* Selects the area of the next scan, in pixels. */
WIAMICRO_API HRESULT SetPixelWindow(PSCANINFO pScanInfo, LONG x, LONG y, LONG xExtent, LONG yExtent);

/* For debug messages. A microdriver that calls it also defines it. */
VOID Trace(LPCTSTR Format, ...);
