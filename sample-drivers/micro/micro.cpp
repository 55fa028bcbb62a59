#include "micro.hpp"

#include <algorithm>
#include <atomic>

#include "driver-base/failure.hpp"
#include "simulation/simulated_scanner.hpp"
#include "control_file.hpp"

namespace drivers {
namespace {

constexpr DWORD interrupt_check_ms = 50;

// What SCANINFO.pMicroDriverContext points to.
struct Context {
    explicit Context(HKEY device_key)
        : scanner(device_key, [this](const GUID& event) { presses += event == WIA_EVENT_SCAN_IMAGE; }),
          control_file(device_key) {}

    bool take_press() {
        if (presses == 0) return false;
        --presses;
        return true;
    }

    std::mutex mutex;  // CMD_GET_INTERRUPT_EVENT runs beside the other calls.
    LONG presses = 0;
    std::atomic<bool> interrupts = false;  // Presses then stay out of the status.
    SimulatedScanner scanner;
    ControlFile control_file;
    bool sheet_loaded = false;
    std::span<const BYTE> unread;
    // The flatbed driver is lent these.
    GUID button = WIA_EVENT_SCAN_IMAGE;
    std::wstring button_name = L"Scan button";
    WCHAR* button_names[1] = {button_name.data()};
};

Context& context_of(const SCANINFO& info) {
    if (!info.pMicroDriverContext) throw Failure(E_UNEXPECTED);
    return *static_cast<Context*>(info.pMicroDriverContext);
}

template <class Body>
HRESULT guarded(Body body) noexcept {
    try {
        return body();
    } catch (const Failure& failure) {
        OutputDebugStringA(failure.what());
        return failure.result();
    } catch (const std::exception&) {
        return E_OUTOFMEMORY;
    }
}

// The key is valid only up to the end of CMD_INITIALIZE, so the hardware's settings are read now.
HRESULT take_device_key(VAL& value) {
    if (!value.pHandle || value.pScanInfo->pMicroDriverContext) return E_INVALIDARG;
    value.pScanInfo->pMicroDriverContext = new Context(static_cast<HKEY>(*value.pHandle));
    return S_OK;
}

void describe_scanner(SCANINFO& info, const ScannerModel& model) {
    info.ADF = 1;
    info.OpticalXResolution = model.optical_x_resolution;
    info.OpticalYResolution = model.optical_y_resolution;
    info.BedWidth = model.bed.width;
    info.BedHeight = model.bed.height;
    info.IntensityRange = info.ContrastRange = {-1000, 1000, 1};
    info.SupportedDataTypes = SUPPORT_COLOR | SUPPORT_GRAYSCALE | SUPPORT_BW;
    info.RawDataFormat = WIA_PACKED_PIXEL;
    info.RawPixelOrder = WIA_ORDER_BGR;
    info.bNeedDataAlignment = FALSE;  // The rows come padded.
}

LONG feeder_status(SimulatedScanner& scanner) {
    const LONG sensors = scanner.sensors();
    if (!scanner.is_online()) return MCRO_ERROR_OFFLINE;
    if (sensors & PAPER_JAM) return MCRO_ERROR_PAPER_JAM;
    if (sensors & MULTIPLE_FEED) return MCRO_ERROR_PAPER_PROBLEM;
    if (sensors & PATH_COVER_UP) return MCRO_ERROR_USER_INTERVENTION;
    return sensors & FEED_READY ? MCRO_STATUS_OK : MCRO_ERROR_PAPER_EMPTY;
}

// Returns after one press, and is then called again.
HRESULT await_button(Context& context, VAL& value) {
    context.interrupts = true;
    while (WaitForSingleObject(value.handle, interrupt_check_ms) == WAIT_TIMEOUT) {
        const std::lock_guard lock(context.mutex);
        context.control_file.follow(context.scanner.controls());
        if (!context.take_press()) continue;
        value.pGuid = &context.button;
        SetEvent(*value.pHandle);
        break;
    }
    return S_OK;
}

HRESULT run_command(Context& context, LONG command, VAL& value) {
    SCANINFO& info = *value.pScanInfo;
    const std::lock_guard lock(context.mutex);
    switch (command) {
    case CMD_INITIALIZE: describe_scanner(info, context.scanner.model()); break;
    case CMD_GETCAPABILITIES:
        value.lVal = 1;
        value.pGuid = &context.button;
        value.ppButtonNames = context.button_names;
        break;
    case CMD_RESETSCANNER:
    case CMD_STI_DEVICERESET: context.scanner.reset(); break;
    case CMD_STI_DIAGNOSTIC: return context.scanner.is_online() ? S_OK : WIA_ERROR_OFFLINE;
    case CMD_STI_GETSTATUS:
        context.control_file.follow(context.scanner.controls());
        if (!context.interrupts && context.take_press()) value.pGuid = &context.button;
        value.lVal = context.scanner.is_online() ? MCRO_STATUS_OK : MCRO_ERROR_OFFLINE;
        break;

    case CMD_SETDATATYPE:
        info.DataType = value.lVal;
        info.PixelBits = depth_of(value.lVal);
        break;
    case CMD_SETXRESOLUTION: info.Xresolution = value.lVal; break;
    case CMD_SETYRESOLUTION: info.Yresolution = value.lVal; break;
    case CMD_SETCONTRAST: info.Contrast = value.lVal; break;
    case CMD_SETINTENSITY: info.Intensity = value.lVal; break;

    case CMD_GETADFAVAILABLE:
    case CMD_GETADFUNLOADREADY: break;
    case CMD_GETADFHASPAPER:
    case CMD_GETADFSTATUS: value.lVal = feeder_status(context.scanner); break;
    case CMD_LOAD_ADF: context.sheet_loaded = true; break;
    case CMD_UNLOAD_ADF: context.sheet_loaded = false; break;
    default: return E_NOTIMPL;
    }
    return S_OK;
}

void start_scan(Context& context, const SCANINFO& info) {
    const ScanSettings settings{.x_resolution = info.Xresolution,
                                .y_resolution = info.Yresolution,
                                .x = info.Window.xPos,
                                .y = info.Window.yPos,
                                .width = info.Window.xExtent,
                                .height = info.Window.yExtent,
                                .depth = info.PixelBits,
                                .brightness = info.Intensity,
                                .contrast = info.Contrast};
    context.unread = {};
    context.scanner.start_job({.settings = settings, .source = context.sheet_loaded ? FEEDER : FLATBED});
    if (!context.scanner.has_page()) throw Failure(WIA_ERROR_PAPER_EMPTY);
    while (context.scanner.warm_up()) {
    }
    context.scanner.start_page();
}

}  // namespace

HRESULT micro_entry(LONG command, VAL* value) noexcept {
    if (!value || !value->pScanInfo) return E_INVALIDARG;
    return guarded([&] {
        if (command == CMD_SETSTIDEVICEHKEY) return take_device_key(*value);
        Context& context = context_of(*value->pScanInfo);
        if (command == CMD_GET_INTERRUPT_EVENT) return await_button(context, *value);
        if (command != CMD_UNINITIALIZE) return run_command(context, command, *value);
        value->pScanInfo->pMicroDriverContext = nullptr;
        delete &context;
        return S_OK;
    });
}

HRESULT micro_set_window(SCANINFO* info, LONG x, LONG y, LONG width, LONG height) noexcept {
    if (!info || x < 0 || y < 0 || width < 1 || height < 1) return E_INVALIDARG;
    info->Window = {x, y, width, height};
    info->WidthPixels = width;
    info->WidthBytes = static_cast<LONG>(ImageLayout{width, height, info->PixelBits}.row_bytes());
    info->Lines = height;
    return S_OK;
}

HRESULT micro_scan(SCANINFO* info, LONG phase, BYTE* buffer, LONG length, LONG* received) noexcept {
    if (!info || (phase != SCAN_FINISHED && (!buffer || !received || length < 0))) return E_INVALIDARG;
    return guarded([&] {
        Context& context = context_of(*info);
        const std::lock_guard lock(context.mutex);
        if (phase == SCAN_FINISHED) {
            context.scanner.end_job();
            return S_OK;
        }
        if (phase == SCAN_FIRST) start_scan(context, *info);
        if (context.unread.empty()) context.unread = context.scanner.read_band();
        *received = std::min(length, static_cast<LONG>(context.unread.size()));
        std::copy_n(context.unread.data(), *received, buffer);
        context.unread = context.unread.subspan(*received);
        return S_OK;
    });
}

}  // namespace drivers
