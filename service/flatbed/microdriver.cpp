#include "microdriver.hpp"

#include <algorithm>
#include <charconv>

#include "driver-base/device_data.hpp"
#include "driver-base/failure.hpp"
#include "driver-base/text.hpp"

// A command and its name, for errors.
#define COMMAND(id) id, #id

namespace drivers {
namespace {

constexpr std::size_t band_bytes = std::size_t{256} * 1024;
constexpr LONG most_list_entries = 256;
constexpr LONG highest_resolution = 9600;
constexpr LONG longest_bed = 200'000;
// Scan may return no data while the device is busy. It is asked again this often, and for this long.
constexpr DWORD retry_ms = 10;
constexpr DWORD patience_ms = 10'000;

template <class Function>
void find_export(HMODULE module, const std::string& path, const char* name, Function& function) {
    // GCC accepts a cast between function types without a warning only by way of this one.
    function = reinterpret_cast<Function>(reinterpret_cast<void (*)()>(GetProcAddress(module, name)));
    if (!function)
        throw Failure(HRESULT_FROM_WIN32(ERROR_PROC_NOT_FOUND),
                      path + " is no microdriver: it does not export " + name);
}

std::vector<LONG> read_resolutions(HKEY device_key) {
    const std::string text = read_device_data(device_key, "Resolutions").value_or("75, 100, 150, 200, 300, 600");
    std::vector<LONG> resolutions;
    constexpr const char* separators = ", \t";
    for (std::size_t at = text.find_first_not_of(separators); at != std::string::npos;) {
        LONG resolution = 0;
        const char* end = std::from_chars(text.data() + at, text.data() + text.size(), resolution).ptr;
        if (resolution < 1 || resolution > highest_resolution)
            throw Failure(E_INVALIDARG, "Resolutions must list numbers from 1 to 9600, not \"" + text + '"');
        resolutions.push_back(resolution);
        at = text.find_first_not_of(separators, end - text.data());
    }
    if (resolutions.empty()) throw Failure(E_INVALIDARG, "Resolutions is empty");
    std::sort(resolutions.begin(), resolutions.end());
    resolutions.erase(std::unique(resolutions.begin(), resolutions.end()), resolutions.end());
    return resolutions;
}

// The nominal value is the one nearest below 0 that is on the range's step.
Range to_range(const RANGEVALUE& range) {
    const LONG minimum = std::max<LONG>(range.lMin, -1000);
    const LONG maximum = std::min<LONG>(range.lMax, 1000);
    if (minimum >= maximum) return {-1000, 0, 1000};
    const LONG step = std::max<LONG>(range.lStep, 1);
    return {minimum, minimum + (std::clamp<LONG>(0, minimum, maximum) - minimum) / step * step, maximum, step};
}

std::span<const GUID> guids_in(const VAL& value) {
    if (!value.pGuid || value.lVal < 0 || value.lVal > most_list_entries) return {};
    return {value.pGuid, static_cast<std::size_t>(value.lVal)};
}

void check_feeder(LONG status) {
    switch (status) {
    case MCRO_STATUS_OK: return;
    case MCRO_ERROR_PAPER_JAM: throw DeviceFault(WIA_ERROR_PAPER_JAM, "the microdriver reports a paper jam");
    case MCRO_ERROR_PAPER_PROBLEM:
        throw DeviceFault(WIA_ERROR_PAPER_PROBLEM, "the microdriver reports a paper problem");
    case MCRO_ERROR_OFFLINE: throw DeviceFault(WIA_ERROR_OFFLINE, "the microdriver reports that the feeder is offline");
    case MCRO_ERROR_USER_INTERVENTION:
        throw DeviceFault(WIA_ERROR_USER_INTERVENTION, "the microdriver reports that the feeder needs attention");
    default: throw DeviceFault(WIA_ERROR_GENERAL_ERROR, "the microdriver reports an error in the feeder");
    }
}

// From the layout that SCANINFO describes to packed pixels with blue first.
void convert_row(const SCANINFO& info, const ImageLayout& layout, std::size_t length, const BYTE* from, BYTE* to) {
    const bool planar = info.RawDataFormat == WIA_PLANAR;
    const bool red_first = info.RawPixelOrder == WIA_ORDER_RGB;
    if (layout.depth != 24 || (!planar && !red_first)) {
        std::copy_n(from, length, to);
        return;
    }
    const std::size_t width = layout.width;
    for (std::size_t channel = 0; channel < 3; ++channel) {
        const std::size_t source = red_first ? 2 - channel : channel;
        for (std::size_t x = 0; x < width; ++x)
            to[3 * x + channel] = from[planar ? source * width + x : 3 * x + source];
    }
}

}  // namespace

Microdriver::Microdriver(HKEY device_key, const std::wstring& port) {
    load(device_key);
    initialize(device_key, port);
    try {
        reset();
        describe(device_key);
    } catch (...) {
        VAL value{.pScanInfo = &info_};
        entry_(CMD_UNINITIALIZE, &value);
        throw;
    }
}

Microdriver::~Microdriver() {
    VAL value{.pScanInfo = &info_};
    entry_(CMD_UNINITIALIZE, &value);
}

void Microdriver::load(HKEY device_key) {
    const auto path = read_device_data(device_key, "MicroDriver");
    if (!path) throw Failure(E_INVALIDARG, "DeviceData has no MicroDriver value to name the microdriver");
    module_.reset(LoadLibraryW(widen(*path).c_str()));
    if (!module_) throw Failure(HRESULT_FROM_WIN32(ERROR_MOD_NOT_FOUND), "cannot load the microdriver " + *path);
    find_export(module_.get(), *path, "MicroEntry", entry_);
    find_export(module_.get(), *path, "Scan", scan_);
    find_export(module_.get(), *path, "SetPixelWindow", set_window_);
}

// A microdriver whose port cannot be opened, or is AUTO, has to find its device unaided.
void Microdriver::initialize(HKEY device_key, const std::wstring& port) {
    HANDLE handle = INVALID_HANDLE_VALUE;
    if (!port.empty() && port != L"AUTO")
        handle = CreateFileW(port.c_str(), GENERIC_READ | GENERIC_WRITE, 0, nullptr, OPEN_EXISTING,
                             FILE_ATTRIBUTE_NORMAL, nullptr);
    if (handle != INVALID_HANDLE_VALUE) port_.reset(handle);
    info_.DeviceIOHandles[0] = handle;

    VAL key{.pHandle = reinterpret_cast<HANDLE*>(&device_key)};
    send(COMMAND(CMD_SETSTIDEVICEHKEY), key);
    VAL start{.pHandle = key.pHandle};
    narrow(port).copy(start.szVal, sizeof start.szVal - 1);
    if (!send(COMMAND(CMD_INITIALIZE), start)) throw Failure(E_NOTIMPL, "the microdriver lacks CMD_INITIALIZE");
}

void Microdriver::describe(HKEY device_key) {
    model_.bed = model_.largest_sheet = {info_.BedWidth, info_.BedHeight};
    model_.handling = FLAT | (info_.ADF >= 1 ? FEED : 0) | (info_.ADF == 2 ? DUP : 0);
    model_.optical_x_resolution = info_.OpticalXResolution;
    model_.optical_y_resolution = info_.OpticalYResolution;
    model_.resolutions = read_resolutions(device_key);
    model_.brightness = to_range(info_.IntensityRange);
    model_.contrast = to_range(info_.ContrastRange);
    if (info_.SupportedDataTypes & SUPPORT_COLOR) model_.data_types.push_back(WIA_DATA_COLOR);
    if (info_.SupportedDataTypes & SUPPORT_GRAYSCALE) model_.data_types.push_back(WIA_DATA_GRAYSCALE);
    if (info_.SupportedDataTypes & SUPPORT_BW) model_.data_types.push_back(WIA_DATA_THRESHOLD);
    if (model_.data_types.empty())
        throw Failure(WIA_ERROR_INVALID_DRIVER_RESPONSE, "CMD_INITIALIZE set no SupportedDataTypes");
    if (std::min(info_.BedWidth, info_.BedHeight) < 1 || std::max(info_.BedWidth, info_.BedHeight) > longest_bed)
        throw Failure(WIA_ERROR_INVALID_DRIVER_RESPONSE,
                      "CMD_INITIALIZE must set BedWidth and BedHeight, from 1 to 200000");

    if (VAL value{}; send(COMMAND(CMD_GETCAPABILITIES), value)) {
        for (const GUID& event : guids_in(value)) {
            const WCHAR* name = value.ppButtonNames ? value.ppButtonNames[buttons_.size()] : nullptr;
            buttons_.push_back({event, name ? name : L"Button " + std::to_wstring(buttons_.size() + 1)});
        }
    }
    if (VAL value{}; send(COMMAND(CMD_GETSUPPORTEDFILEFORMATS), value)) {
        for (const GUID& format : guids_in(value)) extra_formats_.push_back({format, TYMED_FILE});
    }
    if (VAL value{}; send(COMMAND(CMD_GETSUPPORTEDMEMORYFORMATS), value)) {
        for (const GUID& format : guids_in(value)) extra_formats_.push_back({format, TYMED_CALLBACK});
    }
}

bool Microdriver::send(LONG command, const char* name, VAL& value) {
    value.pScanInfo = &info_;
    const HRESULT result = entry_(command, &value);
    if (FAILED(result) && result != E_NOTIMPL) throw Failure(result, std::string("the microdriver failed ") + name);
    return result != E_NOTIMPL;
}

bool Microdriver::send(LONG command, const char* name, LONG number) {
    VAL value{.lVal = number};
    return send(command, name, value);
}

HRESULT Microdriver::wait_for_interrupt(VAL& value) {
    value.pScanInfo = &info_;
    return entry_(CMD_GET_INTERRUPT_EVENT, &value);
}

void Microdriver::diagnose() { send(COMMAND(CMD_STI_DIAGNOSTIC)); }

void Microdriver::reset() { send(COMMAND(CMD_STI_DEVICERESET)); }

// Some microdrivers point pGuid at the button's id, and some write through it.
bool Microdriver::is_online() {
    GUID button{};
    VAL value{.pGuid = &button};
    if (!send(COMMAND(CMD_STI_GETSTATUS), value)) return true;
    if (value.pGuid && *value.pGuid != GUID{} && pressed_.size() < most_list_entries) pressed_.push_back(*value.pGuid);
    return value.lVal == MCRO_STATUS_OK;
}

LONG Microdriver::ask_feeder(LONG command, const char* name) {
    VAL value{.lVal = MCRO_STATUS_OK};
    return send(command, name, value) ? value.lVal : MCRO_STATUS_OK;
}

LONG Microdriver::sensors() {
    if (!is_online()) return 0;
    if (!(model_.handling & FEED)) return FLAT_READY;
    const LONG status = ask_feeder(COMMAND(CMD_GETADFSTATUS));
    if (status == MCRO_ERROR_PAPER_JAM) return FLAT_READY | PAPER_JAM;
    if (status != MCRO_STATUS_OK && status != MCRO_ERROR_PAPER_EMPTY) return FLAT_READY | DEVICE_ATTENTION;
    const LONG ready = FEED_READY | (model_.handling & DUP ? DUP_READY : 0);
    return FLAT_READY | (ask_feeder(COMMAND(CMD_GETADFHASPAPER)) == MCRO_STATUS_OK ? ready : 0);
}

// Clients share one SCANINFO, so every setting is sent before every job.
void Microdriver::start_job(const ScanJob& job) {
    job_ = job;
    cancelled_ = false;
    if (!is_online()) throw DeviceFault(WIA_ERROR_OFFLINE, "the microdriver reports that the scanner is offline");
    if (job.source & FEEDER) send(COMMAND(CMD_GETADFAVAILABLE));
    const ScanSettings& settings = job.settings;
    GUID format = settings.format;
    VAL format_value{.pGuid = &format};
    send(COMMAND(CMD_SETFORMAT), format_value);
    send(COMMAND(CMD_SETSCANMODE), settings.preview ? SCANMODE_PREVIEWSCAN : SCANMODE_FINALSCAN);
    send(COMMAND(CMD_SETDATATYPE), data_type_of(settings.depth));
    send(COMMAND(CMD_SETXRESOLUTION), settings.x_resolution);
    send(COMMAND(CMD_SETYRESOLUTION), settings.y_resolution);
    send(COMMAND(CMD_SETCONTRAST), settings.contrast);
    send(COMMAND(CMD_SETINTENSITY), settings.brightness);
    const HRESULT result = set_window_(&info_, settings.x, settings.y, settings.width, settings.height);
    if (FAILED(result)) throw Failure(result, "the microdriver failed SetPixelWindow");
}

bool Microdriver::has_page() {
    if (!(job_.source & FEEDER)) return true;
    const LONG paper = ask_feeder(COMMAND(CMD_GETADFHASPAPER));
    if (paper == MCRO_ERROR_PAPER_EMPTY) return false;
    check_feeder(paper);
    const LONG status = ask_feeder(COMMAND(CMD_GETADFSTATUS));
    if (status == MCRO_ERROR_PAPER_EMPTY) return false;
    check_feeder(status);
    return true;
}

// No command selects duplex scanning, so CMD_LOAD_ADF is given the client's choice in lVal.
void Microdriver::start_page() {
    rows_left_ = job_.settings.height;
    if (!(job_.source & FEEDER)) return;
    send(COMMAND(CMD_LOAD_ADF), job_.source);
    sheet_loaded_ = true;
}

std::size_t Microdriver::receive(std::span<BYTE> buffer) {
    if (cancelled_) throw Failure(S_FALSE);
    LONG length = static_cast<LONG>(buffer.size());
    if (info_.MaxBufferSize > 0) length = std::min(length, info_.MaxBufferSize);
    LONG received = 0;
    const HRESULT result =
        scan_(&info_, std::exchange(scanning_, true) ? SCAN_NEXT : SCAN_FIRST, buffer.data(), length, &received);
    if (FAILED(result)) throw Failure(result, "the microdriver failed Scan");
    if (received < 0 || received > length)
        throw Failure(WIA_ERROR_INVALID_DRIVER_RESPONSE,
                      "Scan reported " + std::to_string(received) + " bytes in a buffer of " + std::to_string(length));
    return received;
}

void Microdriver::receive_all(std::span<BYTE> buffer) {
    for (DWORD waited = 0; !buffer.empty();) {
        const std::size_t received = receive(buffer);
        buffer = buffer.subspan(received);
        waited = received > 0 ? 0 : waited + retry_ms;
        if (waited > patience_ms)
            throw Failure(WIA_ERROR_DEVICE_COMMUNICATION, "Scan stopped delivering data before the end of the page");
        if (received == 0) Sleep(retry_ms);
    }
}

std::span<const BYTE> Microdriver::read_band() {
    // An extra format passes through whole, and ends when Scan has no more.
    if (job_.settings.format != WiaImgFmt_BMP && job_.settings.format != WiaImgFmt_MEMORYBMP) {
        band_.resize(band_bytes);
        return {band_.data(), receive(band_)};
    }
    const ImageLayout layout = job_.settings.layout();
    const std::size_t packed = (static_cast<std::size_t>(layout.width) * layout.depth + 7) / 8;
    const std::size_t stride = info_.bNeedDataAlignment ? packed : layout.row_bytes();
    const LONG rows =
        std::min(rows_left_, std::max<LONG>(std::min(static_cast<LONG>(band_bytes / stride), layout.height / 10), 1));
    rows_left_ -= rows;
    received_.resize(rows * stride);
    receive_all(received_);
    band_.assign(rows * layout.row_bytes(), 0);
    for (LONG row = 0; row < rows; ++row)
        convert_row(info_, layout, packed, &received_[row * stride], &band_[row * layout.row_bytes()]);
    return band_;
}

HRESULT Microdriver::finish_page() noexcept {
    HRESULT result = S_OK;
    LONG received = 0;
    if (std::exchange(scanning_, false)) result = scan_(&info_, SCAN_FINISHED, nullptr, 0, &received);
    if (!std::exchange(sheet_loaded_, false)) return result;
    VAL value{.pScanInfo = &info_};
    entry_(CMD_GETADFUNLOADREADY, &value);
    const HRESULT unloaded = entry_(CMD_UNLOAD_ADF, &value);
    return FAILED(result) || unloaded == E_NOTIMPL ? result : unloaded;
}

void Microdriver::end_page() {
    if (const HRESULT result = finish_page(); FAILED(result))
        throw Failure(result, "the microdriver failed SCAN_FINISHED or CMD_UNLOAD_ADF");
}

// SCAN_FINISHED is due after a cancel or an error too.
void Microdriver::end_job() noexcept { finish_page(); }

}  // namespace drivers
