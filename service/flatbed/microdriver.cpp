#include "microdriver.hpp"

#include <algorithm>
#include <charconv>
#include <tuple>

#include "driver-base/device_data.hpp"
#include "driver-base/failure.hpp"
#include "driver-base/text.hpp"
#include "flatbed_link.hpp"

namespace drivers {
namespace {

constexpr std::size_t band_bytes = std::size_t{256} * 1024;
constexpr LONG highest_resolution = 9600;
constexpr LONG longest_bed = 200'000;
// Scan may return no data while the device is busy. It is asked again this often, and for this long.
constexpr DWORD retry_ms = 10;
constexpr DWORD patience_ms = 10'000;

std::string read_path(HKEY device_key) {
    const auto path = read_device_data(device_key, "MicroDriver");
    if (!path) throw Failure(E_INVALIDARG, "DeviceData has no MicroDriver value to name the microdriver");
    return *path;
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

std::size_t unpadded_bytes(LONG width, LONG depth) { return (static_cast<std::size_t>(width) * depth + 7) / 8; }

// The first `width` pixels, from the layout that SCANINFO describes to packed pixels with blue first.
void convert_row(const SCANINFO& info, const ImageLayout& delivered, LONG width, const BYTE* from, BYTE* to) {
    const bool planar = info.RawDataFormat == WIA_PLANAR;
    const bool red_first = info.RawPixelOrder == WIA_ORDER_RGB;
    if (delivered.depth != 24 || (!planar && !red_first)) {
        std::copy_n(from, unpadded_bytes(width, delivered.depth), to);
        return;
    }
    const std::size_t plane = delivered.width;
    for (std::size_t channel = 0; channel < 3; ++channel) {
        const std::size_t source = red_first ? 2 - channel : channel;
        for (std::size_t x = 0; x < static_cast<std::size_t>(width); ++x)
            to[3 * x + channel] = from[planar ? source * plane + x : 3 * x + source];
    }
}

}  // namespace

Microdriver::Microdriver(HKEY device_key, const std::wstring& port) : entry_points_(read_path(device_key)) {
    initialize(device_key, port);
    try {
        reset();
        describe(device_key);
    } catch (...) {
        try_send(CMD_UNINITIALIZE);
        throw;
    }
}

Microdriver::~Microdriver() { try_send(CMD_UNINITIALIZE); }

// A microdriver whose port cannot be opened, or is AUTO, has to find its device unaided.
void Microdriver::initialize(HKEY device_key, const std::wstring& port) {
    HANDLE handle = INVALID_HANDLE_VALUE;
    if (!port.empty() && port != L"AUTO")
        handle = CreateFileW(port.c_str(), GENERIC_READ | GENERIC_WRITE, 0, nullptr, OPEN_EXISTING,
                             FILE_ATTRIBUTE_NORMAL, nullptr);
    if (handle != INVALID_HANDLE_VALUE) port_.reset(handle);
    info_.DeviceIOHandles[0] = handle;

    VAL key{.pHandle = reinterpret_cast<HANDLE*>(&device_key)};
    send(CMD_SETSTIDEVICEHKEY, key);
    VAL start{.pHandle = key.pHandle};
    narrow(port).copy(start.szVal, sizeof start.szVal - 1);
    if (!send(CMD_INITIALIZE, start)) throw Failure(E_NOTIMPL, "the microdriver lacks CMD_INITIALIZE");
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
    // No command sets it, and its page tells a device with a fixed threshold to report 128.
    model_.threshold = {128, 128, 128};
    if (model_.data_types.empty())
        throw Failure(WIA_ERROR_INVALID_DRIVER_RESPONSE, "CMD_INITIALIZE set no SupportedDataTypes");
    if (std::min(info_.BedWidth, info_.BedHeight) < 1 || std::max(info_.BedWidth, info_.BedHeight) > longest_bed)
        throw Failure(WIA_ERROR_INVALID_DRIVER_RESPONSE,
                      "CMD_INITIALIZE must set BedWidth and BedHeight, from 1 to 200000");

    if (VAL value{}; send(CMD_GETCAPABILITIES, value)) {
        for (const GUID& event : guids_in(value)) {
            const WCHAR* name = value.ppButtonNames ? value.ppButtonNames[buttons_.size()] : nullptr;
            buttons_.push_back({event, name ? name : L"Button " + std::to_wstring(buttons_.size() + 1)});
        }
    }
    for (const auto& [command, medium, bitmap] :
         {std::tuple<LONG, LONG, GUID>{CMD_GETSUPPORTEDFILEFORMATS, TYMED_FILE, WiaImgFmt_BMP},
          {CMD_GETSUPPORTEDMEMORYFORMATS, TYMED_CALLBACK, WiaImgFmt_MEMORYBMP}}) {
        VAL value{};
        if (!send(command, value)) continue;
        for (const GUID& format : guids_in(value)) {
            if (format != bitmap) extra_formats_.push_back({format, medium});
        }
    }
}

bool Microdriver::send(LONG command, VAL& value) {
    const HRESULT result = entry_points_.send(command, value);
    if (FAILED(result) && result != E_NOTIMPL)
        throw Failure(result, std::string("the microdriver failed ") + command_of(command).name);
    return result != E_NOTIMPL;
}

bool Microdriver::send(LONG command, LONG number) {
    VAL value{.lVal = number};
    return send(command, value);
}

HRESULT Microdriver::try_send(LONG command) noexcept {
    VAL value{};
    return entry_points_.send(command, value);
}

bool Microdriver::send_for_checker(wia::FlatbedEscape escape) {
    switch (escape) {
    case wia::FlatbedEscape::seldom_used_commands:
        try_send(CMD_STI_DIAGNOSTIC);
        try_send(CMD_RESETSCANNER);
        return true;
    case wia::FlatbedEscape::unknown_command: try_send(undefined_command); return true;
    }
    return false;
}

void Microdriver::diagnose() { send(CMD_STI_DIAGNOSTIC); }

void Microdriver::reset() { send(CMD_STI_DEVICERESET); }

bool Microdriver::is_online() {
    GUID button{};
    VAL value{.lVal = no_status, .pGuid = &button};
    if (!send(CMD_STI_GETSTATUS, value)) return true;
    if (button != GUID{} && pressed_.size() < most_list_entries) pressed_.push_back(button);
    return value.lVal == MCRO_STATUS_OK;
}

LONG Microdriver::ask_feeder(LONG command) {
    VAL value{.lVal = no_status};
    return send(command, value) && value.lVal != no_status ? value.lVal : MCRO_STATUS_OK;
}

LONG Microdriver::sensors() {
    if (!is_online()) return 0;
    if (!(model_.handling & FEED)) return FLAT_READY;
    const LONG status = ask_feeder(CMD_GETADFSTATUS);
    if (status == MCRO_ERROR_PAPER_JAM) return FLAT_READY | PAPER_JAM;
    if (status != MCRO_STATUS_OK && status != MCRO_ERROR_PAPER_EMPTY) return FLAT_READY | DEVICE_ATTENTION;
    const LONG ready = FEED_READY | (model_.handling & DUP ? DUP_READY : 0);
    return FLAT_READY | (ask_feeder(CMD_GETADFHASPAPER) == MCRO_STATUS_OK ? ready : 0);
}

// Clients share one SCANINFO, so every setting is sent before every job.
void Microdriver::start_job(const ScanJob& job) {
    job_ = job;
    cancelled_ = false;
    if (!is_online()) throw DeviceFault(WIA_ERROR_OFFLINE, "the microdriver reports that the scanner is offline");
    if (job.source & FEEDER) send(CMD_GETADFAVAILABLE);
    const ScanSettings& settings = job.settings;
    GUID format = settings.format;
    VAL format_value{.pGuid = &format};
    send(CMD_SETFORMAT, format_value);
    send(CMD_SETSCANMODE, settings.preview ? SCANMODE_PREVIEWSCAN : SCANMODE_FINALSCAN);
    send(CMD_SETDATATYPE, data_type_of(settings.depth));
    send(CMD_SETXRESOLUTION, settings.x_resolution);
    send(CMD_SETYRESOLUTION, settings.y_resolution);
    send(CMD_SETCONTRAST, settings.contrast);
    send(CMD_SETINTENSITY, settings.brightness);
    set_window(settings);
}

// A microdriver may adjust the window. Some keep Window in other units, so it counts only if the image's size agrees.
void Microdriver::set_window(const ScanSettings& settings) {
    const HRESULT result = entry_points_.set_window({settings.x, settings.y, settings.width, settings.height});
    if (FAILED(result)) throw Failure(result, "the microdriver failed SetPixelWindow");
    const auto extent = [this](LONG asked, LONG of_window, LONG of_image) {
        const bool agreed = entry_points_.window_is_kept() && of_window == of_image && of_image > 0;
        return agreed && is_adjustment_of(asked, of_image) ? of_image : asked;
    };
    delivered_ = {extent(settings.width, info_.Window.xExtent, info_.WidthPixels),
                  extent(settings.height, info_.Window.yExtent, info_.Lines), settings.depth};
}

std::size_t Microdriver::stride() const {
    return info_.bNeedDataAlignment ? unpadded_bytes(delivered_.width, delivered_.depth) : delivered_.row_bytes();
}

bool Microdriver::has_page() {
    if (!(job_.source & FEEDER)) return true;
    const LONG paper = ask_feeder(CMD_GETADFHASPAPER);
    if (paper == MCRO_ERROR_PAPER_EMPTY) return false;
    check_feeder(paper);
    const LONG status = ask_feeder(CMD_GETADFSTATUS);
    if (status == MCRO_ERROR_PAPER_EMPTY) return false;
    check_feeder(status);
    return true;
}

// No command selects duplex scanning, so CMD_LOAD_ADF is given the client's choice in lVal.
void Microdriver::start_page() {
    rows_done_ = 0;
    if (!(job_.source & FEEDER)) return;
    send(CMD_LOAD_ADF, job_.source);
    sheet_loaded_ = true;
}

std::size_t Microdriver::receive(std::span<BYTE> buffer) {
    if (cancelled_) throw Failure(S_FALSE);
    LONG length = static_cast<LONG>(buffer.size());
    if (info_.MaxBufferSize > 0) length = std::min(length, info_.MaxBufferSize);
    const LONG phase = std::exchange(scanning_, true) ? SCAN_NEXT : SCAN_FIRST;
    const auto [result, received, bytes] = entry_points_.scan(phase, length);
    if (FAILED(result)) throw Failure(result, std::string("the microdriver failed ") + phase_name(phase));
    if (received < 0 || received > length)
        throw Failure(WIA_ERROR_INVALID_DRIVER_RESPONSE,
                      "Scan reported " + std::to_string(received) + " bytes in a buffer of " + std::to_string(length));
    std::copy_n(bytes.data(), received, buffer.data());
    return received;
}

// The watchdog is held off until the monitor has spoken, since that can say what is missing.
void Microdriver::receive_all(std::span<BYTE> buffer) {
    ULONGLONG last_data = GetTickCount64();
    for (DWORD slept = 0; !buffer.empty();) {
        const std::size_t received = receive(buffer);
        buffer = buffer.subspan(received);
        if (received > 0) last_data = GetTickCount64();
        slept = received > 0 ? 0 : slept + retry_ms;
        if (slept <= patience_ms && GetTickCount64() - last_data <= patience_ms)
            wiadProgress();
        else
            entry_points_.monitor().on_stall(delivered_.height, stride(), patience_ms / 1000);
        if (slept > patience_ms)
            throw Failure(WIA_ERROR_DEVICE_COMMUNICATION, "Scan stopped delivering data before the end of the page");
        if (received == 0) Sleep(retry_ms);
    }
}

std::span<const BYTE> Microdriver::read_band() {
    // An extra format passes through whole, and ends when Scan has no more.
    if (!is_bitmap(job_.settings.format)) {
        band_.resize(band_bytes);
        return {band_.data(), receive(band_)};
    }
    const ImageLayout layout = job_.settings.layout();
    const std::size_t step = stride();
    const LONG rows = std::min(layout.height - rows_done_,
                               std::max<LONG>(std::min(static_cast<LONG>(band_bytes / step), layout.height / 10), 1));
    const LONG rows_due = std::clamp<LONG>(delivered_.height - rows_done_, 0, rows);
    received_.resize(rows_due * step);
    receive_all(received_);
    rows_done_ += rows;
    if (rows_done_ == layout.height) Monitor::on_whole_page();

    band_.assign(rows * layout.row_bytes(), 0);
    for (LONG row = 0; row < rows; ++row) {
        BYTE* const to = &band_[row * layout.row_bytes()];
        // What an adjusted window leaves out is white.
        if (row >= rows_due || delivered_.width < layout.width)
            std::fill_n(to, unpadded_bytes(layout.width, layout.depth), 0xFF);
        if (row < rows_due)
            convert_row(info_, delivered_, std::min(delivered_.width, layout.width), &received_[row * step], to);
    }
    return band_;
}

HRESULT Microdriver::finish_page() noexcept {
    const HRESULT result = std::exchange(scanning_, false) ? entry_points_.finish_scan() : S_OK;
    if (!std::exchange(sheet_loaded_, false)) return result;
    try_send(CMD_GETADFUNLOADREADY);
    const HRESULT unloaded = try_send(CMD_UNLOAD_ADF);
    return FAILED(result) || unloaded == E_NOTIMPL ? result : unloaded;
}

void Microdriver::end_page() {
    if (const HRESULT result = finish_page(); FAILED(result))
        throw Failure(result, "the microdriver failed SCAN_FINISHED or CMD_UNLOAD_ADF");
}

// SCAN_FINISHED is due after a cancel or an error too.
void Microdriver::end_job() noexcept { finish_page(); }

}  // namespace drivers
