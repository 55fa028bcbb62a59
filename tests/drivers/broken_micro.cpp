// A microdriver that keeps every rule, but for the bug or the legal habit that DeviceData\Bug names. The bytes of each
// row count up from the number of the row.
#include <wiadef.h>
#include <malloc.h>
#include <wiamicro.h>

#include <cstring>
#include <string_view>

namespace {

char bug[64];
GUID button;
GUID formats[1];
bool in_own_format = false;
LONG sent = 0;
LONG scans = 0;
// Where the bugs that neglect SCANINFO keep what it should have.
LONG data_type = WIA_DATA_COLOR;
SCANWINDOW window;
int* volatile nowhere = nullptr;

bool is(std::string_view name) { return name == bug; }

void read_bug(HKEY device_key) {
    HKEY data = nullptr;
    if (RegOpenKeyExW(device_key, L"DeviceData", 0, KEY_READ, &data) != ERROR_SUCCESS) return;
    DWORD size = sizeof bug - 1;
    RegQueryValueExA(data, "Bug", nullptr, nullptr, reinterpret_cast<BYTE*>(bug), &size);
    RegCloseKey(data);
}

LONG depth() { return data_type == WIA_DATA_COLOR ? 24 : data_type == WIA_DATA_GRAYSCALE ? 8 : 1; }

LONG row_bytes() {
    const LONG bits = window.xExtent * depth();
    return is("legal-padded") ? (bits + 31) / 32 * 4 : (bits + 7) / 8;
}

void describe_scanner(SCANINFO& info) {
    info.ADF = is("micro-12-feeder") ? 1 : 0;
    info.BedWidth = is("micro-04-bed") ? 0 : 2000;
    info.BedHeight = 2000;
    info.OpticalXResolution = info.OpticalYResolution = 600;
    info.SupportedDataTypes = SUPPORT_COLOR | SUPPORT_GRAYSCALE | SUPPORT_BW;
    info.IntensityRange = info.ContrastRange = is("legal-no-controls") ? RANGEVALUE{} : RANGEVALUE{-127, 127, 1};
    if (is("micro-04")) info.ContrastRange = {127, -127, 1};
    info.RawPixelOrder = WIA_ORDER_BGR;
    info.bNeedDataAlignment = !is("legal-padded") && !is("micro-11-alignment");
}

void describe_image(SCANINFO& info) {
    if (is("micro-08") || is("careless")) return;
    info.WidthPixels = window.xExtent;
    info.WidthBytes = is("micro-08-bytes") ? window.xExtent : row_bytes();
    info.Lines = window.yExtent;
    info.PixelBits = depth();
}

void list_buttons(VAL& value) {
    GUID local = button = WIA_EVENT_SCAN_IMAGE;
    GUID* volatile chosen = is("micro-05-local") ? &local : &button;
    value.lVal = is("legal-bare") ? 0 : 1;
    value.pGuid = is("micro-05") || is("legal-bare") ? nullptr : chosen;
}

HRESULT list_formats(VAL& value) {
    if (!is("micro-05-bitmap") && !is("micro-02-format") && !is("legal-own-format")) return E_NOTIMPL;
    formats[0] = is("micro-05-bitmap") ? WiaImgFmt_BMP : WiaImgFmt_TXT;
    value.lVal = 1;
    value.pGuid = formats;
    return S_OK;
}

HRESULT store(LONG& member, LONG value) {
    if (!is("careless")) member = value;
    return S_OK;
}

HRESULT await_shutdown(const VAL& value) {
    WaitForSingleObject(value.handle, INFINITE);
    if (is("endless-wait")) Sleep(INFINITE);
    return S_OK;
}

#ifdef _WIN32
// The freed block's links are overwritten, and the next allocations follow them with the heap locked.
void damage(HANDLE heap) {
    void* blocks[64];
    for (void*& block : blocks) block = HeapAlloc(heap, 0, 200);
    for (int index = 1; index < 63; index += 2) HeapFree(heap, 0, blocks[index]);
    for (int index = 1; index < 63; index += 2) std::memset(blocks[index], 0x41, 200);
}

void crash_after_heap_damage() {
    if (!is("process-heap") && !is("library-heap") && !is("unlocked-heaps")) return;
    const HANDLE heaps[] = {GetProcessHeap(), reinterpret_cast<HANDLE>(_get_heap_handle())};
    if (!is("library-heap")) damage(heaps[0]);
    if (!is("process-heap")) damage(heaps[1]);
    for (int count = 0; count < 1000 && !is("unlocked-heaps"); ++count) HeapAlloc(heaps[is("library-heap")], 0, 200);
    *nowhere = 1;
}
#else
void crash_after_heap_damage() {}
#endif

void stray(BYTE* buffer, LONG length) {
    if (is("micro-09") || is("micro-09-reported")) std::memset(buffer + length, 0, 48);
    if (is("micro-09-byte")) buffer[length] = 0;
    if (is("micro-09-leap")) buffer[length + 9999] = 0;
    if (is("micro-09-before")) buffer[-3] = 0;
    if (is("long-overrun")) std::memset(buffer + length, 0, std::size_t{3} << 20);
}

}  // namespace

WIAMICRO_API HRESULT MicroEntry(LONG command, PVAL value) {
    SCANINFO& info = *value->pScanInfo;
    switch (command) {
    case CMD_SETSTIDEVICEHKEY: read_bug(static_cast<HKEY>(*value->pHandle)); return S_OK;
    case CMD_INITIALIZE: describe_scanner(info); return S_OK;
    case CMD_GETCAPABILITIES: list_buttons(*value); return S_OK;
    case CMD_GETSUPPORTEDFILEFORMATS: return list_formats(*value);
    case CMD_UNINITIALIZE:
    case CMD_STI_DEVICERESET:
    case CMD_STI_DIAGNOSTIC: return S_OK;
    case CMD_RESETSCANNER: return is("micro-02") ? E_NOTIMPL : S_OK;
    case CMD_GET_INTERRUPT_EVENT: return await_shutdown(*value);
    case CMD_STI_GETSTATUS:
        if (!is("micro-12")) value->lVal = MCRO_STATUS_OK;
        return is("legal-bare") ? E_NOTIMPL : S_OK;
    case CMD_GETADFSTATUS: return S_OK;
    case CMD_SETFORMAT:
        in_own_format = *value->pGuid == WiaImgFmt_TXT;
        return is("legal-own-format") ? S_OK : E_NOTIMPL;
    case CMD_SETDATATYPE: return store(info.DataType, data_type = value->lVal);
    case CMD_SETXRESOLUTION:
        if (is("crash-in-command")) *nowhere = 1;
        return store(info.Xresolution, value->lVal);
    case CMD_SETYRESOLUTION: return store(is("micro-06") ? info.Xresolution : info.Yresolution, value->lVal);
    case CMD_SETCONTRAST: return is("micro-02-setting") ? E_NOTIMPL : store(info.Contrast, value->lVal);
    case CMD_SETINTENSITY: return store(info.Intensity, value->lVal);
    default: return is("micro-03") ? S_OK : E_NOTIMPL;
    }
}

#ifndef WITHOUT_SET_PIXEL_WINDOW
WIAMICRO_API HRESULT SetPixelWindow(PSCANINFO info, LONG x, LONG y, LONG width, LONG height) {
    if (is("crash-in-window")) *nowhere = 1;
    window = {x, y, width, height};
    if (is("legal-wider")) window.xExtent = (width + 7) / 8 * 8;
    if (is("legal-smaller") && width > 8 && height > 8) window = {x, y, width / 8 * 8, height / 8 * 8};
    if (!is("micro-07")) info->Window = window;
    if (is("legal-own-units")) info->Window = {4 * x + 30, 4 * y + 90, 4 * width, 4 * height};
    if (!is("legal-late")) describe_image(*info);
    return S_OK;
}
#endif

WIAMICRO_API HRESULT Scan(PSCANINFO info, LONG phase, PBYTE buffer, LONG length, LONG* received) {
    if (phase == SCAN_FINISHED) return S_OK;
    if (phase == SCAN_FIRST) {
        describe_image(*info);
        sent = scans = 0;
    }
    *received = 0;
    ++scans;
    if (is("micro-10-never") || (is("micro-10") && scans == 1) || (is("legal-pauses") && scans == 3)) return S_OK;
    if (phase == SCAN_NEXT) {
        if (is("hang-in-scan")) Sleep(INFINITE);
        crash_after_heap_damage();
        stray(buffer, length);
    }
    const LONG stride = row_bytes();
    const LONG total = in_own_format ? 100 : stride * (window.yExtent - (is("micro-11") ? 1 : 0));
    const LONG most = is("legal-pauses") ? (length + 1) / 2 : length;
    LONG count = 0;
    for (; count < most && sent < total; ++count, ++sent)
        buffer[count] = static_cast<BYTE>(sent / stride + sent % stride);
    *received = count + (phase == SCAN_NEXT && (is("micro-09-count") || is("micro-09-reported")) ? 48 : 0);
    return S_OK;
}
