/* A scan: one stream, a bitmap's header, and its rows. */
#include "driver.h"

enum { PIXELS_AT = sizeof(BITMAPFILEHEADER) + sizeof(BITMAPINFOHEADER) + 256 * sizeof(RGBQUAD) };
enum { BAND_ROWS = 32 };

typedef struct Settings {
    LONG x, y, width, height, brightness, contrast;
} Settings;

/* The hardware: a chequerboard of one-inch squares, on a ramp from dark at the top to light at the bottom. */
static BYTE read_pixel(const Settings* settings, LONG x, LONG y) {
    const LONG on_paper = y * 192 / BED_ROWS + (x / RESOLUTION + y / RESOLUTION) % 2 * 64;
    const LONG level = 128 + (on_paper - 128) * (1000 + settings->contrast) / 1000 + settings->brightness * 255 / 1000;
    return (BYTE)(level < 0 ? 0 : level > 255 ? 255 : level);
}

static LONG row_bytes(LONG width) { return (width + 3) / 4 * 4; }

LONG bitmap_size(LONG width, LONG height) { return PIXELS_AT + row_bytes(width) * height; }

static HRESULT read_settings(BYTE* item, Settings* settings) {
    const PROPID ids[] = {WIA_IPS_XPOS,    WIA_IPS_YPOS,       WIA_IPS_XEXTENT,
                          WIA_IPS_YEXTENT, WIA_IPS_BRIGHTNESS, WIA_IPS_CONTRAST};
    LONG* values[] = {&settings->x,      &settings->y,          &settings->width,
                      &settings->height, &settings->brightness, &settings->contrast};
    HRESULT result = S_OK;
    for (size_t i = 0; i < ARRAYSIZE(ids) && SUCCEEDED(result); ++i)
        result = wiasReadPropLong(item, ids[i], values[i], NULL, TRUE);
    return result;
}

/* The stream may have held data before, and the client may move its position during any callback. */
static HRESULT append(IStream* stream, const void* bytes, ULONG count) {
    const LARGE_INTEGER no_distance = {.QuadPart = 0};
    ULONG written = 0;
    HRESULT result = stream->lpVtbl->Seek(stream, no_distance, STREAM_SEEK_END, NULL);
    if (SUCCEEDED(result)) result = stream->lpVtbl->Write(stream, bytes, count, &written);
    return FAILED(result) ? result : written == count ? S_OK : STG_E_MEDIUMFULL;
}

/* A negative height says that the top row comes first. */
static HRESULT append_header(IStream* stream, const Settings* settings) {
    const LONG per_metre = (RESOLUTION * 10000 + 127) / 254;
    const BITMAPFILEHEADER file = {
        .bfType = 'B' | 'M' << 8, .bfSize = bitmap_size(settings->width, settings->height), .bfOffBits = PIXELS_AT};
    const BITMAPINFOHEADER info = {.biSize = sizeof info,
                                   .biWidth = settings->width,
                                   .biHeight = -settings->height,
                                   .biPlanes = 1,
                                   .biBitCount = 8,
                                   .biSizeImage = file.bfSize - PIXELS_AT,
                                   .biXPelsPerMeter = per_metre,
                                   .biYPelsPerMeter = per_metre,
                                   .biClrUsed = 256};
    RGBQUAD palette[256];
    for (int i = 0; i < 256; ++i) palette[i] = (RGBQUAD){(BYTE)i, (BYTE)i, (BYTE)i, 0};
    HRESULT result = append(stream, &file, sizeof file);
    if (result == S_OK) result = append(stream, &info, sizeof info);
    return result == S_OK ? append(stream, palette, sizeof palette) : result;
}

/* Anything but S_OK from the callback ends the scan and becomes its result. S_FALSE is a cancel. */
static HRESULT write_page(IWiaMiniDrvTransferCallback* callback, IStream* stream, const Settings* settings) {
    const LONG stride = row_bytes(settings->width);
    BYTE band[BAND_ROWS * BED_COLUMNS] = {0};
    HRESULT result = append_header(stream, settings);
    for (LONG done = 0; done < settings->height && result == S_OK;) {
        LONG rows = 0;
        for (; rows < BAND_ROWS && done < settings->height; ++rows, ++done) {
            for (LONG x = 0; x < settings->width; ++x)
                band[rows * stride + x] = read_pixel(settings, settings->x + x, settings->y + done);
        }
        WiaTransferParams progress = {WIA_TRANSFER_MSG_STATUS, done * 100 / settings->height,
                                      bitmap_size(settings->width, done), S_OK};
        result = append(stream, band, rows * stride);
        if (result == S_OK) result = callback->lpVtbl->SendMessage(callback, 0, &progress);
    }
    return result;
}

static HRESULT open_stream(BYTE* item, IWiaMiniDrvTransferCallback* callback, IStream** stream) {
    BSTR name = NULL;
    BSTR full_name = NULL;
    HRESULT result = wiasReadPropStr(item, WIA_IPA_ITEM_NAME, &name, NULL, TRUE);
    if (SUCCEEDED(result)) result = wiasReadPropStr(item, WIA_IPA_FULL_ITEM_NAME, &full_name, NULL, TRUE);
    if (SUCCEEDED(result)) result = callback->lpVtbl->GetNextStream(callback, 0, name, full_name, stream);
    SysFreeString(name);
    SysFreeString(full_name);
    return result == S_OK && !*stream ? E_POINTER : result;
}

HRESULT scan_flatbed(BYTE* item, MINIDRV_TRANSFER_CONTEXT* transfer) {
    IWiaMiniDrvCallBack* given = transfer->pIWiaMiniDrvCallBack;
    IWiaMiniDrvTransferCallback* callback = NULL;
    IStream* stream = NULL;
    Settings settings = {0};
    HRESULT result = given ? read_settings(item, &settings) : E_INVALIDARG;
    if (result == S_OK)
        result = given->lpVtbl->QueryInterface(given, &IID_IWiaMiniDrvTransferCallback, (void**)&callback);
    if (result == S_OK) result = open_stream(item, callback, &stream);
    if (result == S_OK) result = write_page(callback, stream, &settings);
    if (stream) stream->lpVtbl->Release(stream);
    if (callback) callback->lpVtbl->Release(callback);
    return result == WIA_STATUS_SKIP_ITEM ? S_OK : result;
}
