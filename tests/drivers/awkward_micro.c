/*
 * A microdriver that uses what the sample does not: red first, planes, unpadded rows, a few bytes at a time, a format
 * of its own, and a duplexer. It prints its calls. The pixel at (x, y) of a colour scan is red x, green y, blue 200.
 */
#include <wiadef.h>
#include <wiamicro.h>

static const char own_file[] = "a file in the microdriver's own format";
static GUID own_format;
static BOOL in_own_format;
static LONG sent;

static void print(const char* name, LONG number) {
    fprintf(stderr, "micro: %s %d\n", name, (int)number);
    fflush(stderr);
}

WIAMICRO_API HRESULT MicroEntry(LONG command, PVAL value) {
    SCANINFO* info = value->pScanInfo;
    switch (command) {
    case CMD_INITIALIZE:
        info->ADF = 2;
        info->BedWidth = 130;
        info->BedHeight = 200;
        info->SupportedDataTypes = SUPPORT_COLOR;
        info->IntensityRange = (RANGEVALUE){-127, 127, 1};
        info->RawPixelOrder = WIA_ORDER_RGB;
        info->bNeedDataAlignment = TRUE;
        return S_OK;
    case CMD_GETSUPPORTEDFILEFORMATS:
        own_format = WiaImgFmt_TXT;
        value->lVal = 1;
        value->pGuid = &own_format;
        return S_OK;
    case CMD_SETFORMAT: in_own_format = IsEqualGUID(value->pGuid, &own_format); return S_OK;
    case CMD_SETSCANMODE:
        info->RawDataFormat = value->lVal == SCANMODE_PREVIEWSCAN ? WIA_PLANAR : WIA_PACKED_PIXEL;
        return S_OK;
    case CMD_LOAD_ADF: print("load", value->lVal); return S_OK;
    case CMD_UNLOAD_ADF: print("unload", 0); return S_OK;
    case CMD_UNINITIALIZE: print("uninitialize", 0); return S_OK;
    default: return E_NOTIMPL;
    }
}

WIAMICRO_API HRESULT SetPixelWindow(PSCANINFO info, LONG x, LONG y, LONG width, LONG height) {
    info->Window = (SCANWINDOW){x, y, width, height};
    return S_OK;
}

static BYTE byte_at(const SCANINFO* info, LONG offset) {
    const LONG width = info->Window.xExtent;
    const LONG in_row = offset % (3 * width);
    const BOOL planar = info->RawDataFormat == WIA_PLANAR;
    const LONG channels[] = {planar ? in_row % width : in_row / 3, offset / (3 * width), 200};
    return (BYTE)channels[planar ? in_row / width : in_row % 3];
}

WIAMICRO_API HRESULT Scan(PSCANINFO info, LONG phase, PBYTE buffer, LONG length, LONG* received) {
    if (phase != SCAN_NEXT) {
        print(phase == SCAN_FIRST ? "first" : "finished", 0);
        sent = 0;
    }
    const LONG total = in_own_format ? (LONG)sizeof own_file - 1 : 3 * info->Window.xExtent * info->Window.yExtent;
    for (*received = 0; *received < 7 && *received < length && sent < total; ++*received, ++sent)
        buffer[*received] = in_own_format ? (BYTE)own_file[sent] : byte_at(info, sent);
    return S_OK;
}
