#include "monitor.hpp"

#include <algorithm>

#include <wia/error.hpp>
#include <wia/text.hpp>

#include "driver-base/image.hpp"
#include "flatbed_link.hpp"

namespace drivers {
namespace {

using wia::cat;
using enum wia::Rule;
using Faults = std::vector<std::string>;

// Less than any thread's stack, so nothing else can lie within it.
constexpr std::uintptr_t dead_stack_bytes = std::uintptr_t{64} * 1024;

// A microdriver has no items, so `place`, the command or the function, stands where a finding has the item.
template <class... Parts>
void expect(wia::Rule rule, bool holds, const char* place, const Parts&... message) {
    wiadExpect(rule, holds, place, holds ? "" : cat(message...).c_str());
}

struct Setting {
    LONG command;
    LONG SCANINFO::*member;
    const char* name;
};

constexpr Setting settings[] = {{CMD_SETDATATYPE, &SCANINFO::DataType, "DataType"},
                                {CMD_SETXRESOLUTION, &SCANINFO::Xresolution, "Xresolution"},
                                {CMD_SETYRESOLUTION, &SCANINFO::Yresolution, "Yresolution"},
                                {CMD_SETCONTRAST, &SCANINFO::Contrast, "Contrast"},
                                {CMD_SETINTENSITY, &SCANINFO::Intensity, "Intensity"}};

const Setting* setting_of(const Command& command) {
    const auto* found = std::ranges::find(settings, command.id, &Setting::command);
    return found == std::end(settings) ? nullptr : found;
}

std::int64_t packed_bytes(std::int64_t width, LONG depth) { return (width * depth + 7) / 8; }

bool fits_row(LONG bytes, LONG width, LONG depth) {
    const std::int64_t packed = packed_bytes(width, depth);
    return bytes >= packed && bytes <= (packed + 3) / 4 * 4;
}

std::string window_text(const SCANWINDOW& window) {
    return cat(window.xExtent, " by ", window.yExtent, " at ", window.xPos, ", ", window.yPos);
}

void judge_list(const Command& command, const VAL& value, const void* frame) {
    const auto is_dead = [frame](const void* array) {
        return reinterpret_cast<std::uintptr_t>(frame) - reinterpret_cast<std::uintptr_t>(array) < dead_stack_bytes;
    };
    const bool buttons = command.id == CMD_GETCAPABILITIES;
    if (value.lVal < 0 || (value.lVal > 0 && !value.pGuid))
        return expect(micro_05, false, command.name, "the count in lVal is ", value.lVal,
                      value.pGuid ? "" : ", and pGuid is null");
    if (value.lVal > 0 && (is_dead(value.pGuid) || (buttons && is_dead(value.ppButtonNames))))
        return expect(micro_05, false, command.name, is_dead(value.pGuid) ? "pGuid" : "ppButtonNames",
                      " points to a local array, which ended with the call");
    expect(micro_05, buttons || std::ranges::none_of(guids_in(value), is_bitmap), command.name,
           "the list has WiaImgFmt_BMP or WiaImgFmt_MEMORYBMP, which the flatbed driver adds itself");
}

// To CMD_STI_GETSTATUS, any value but 1 is a proper way to say offline.
void judge_status(const Command& command, LONG status) {
    const bool known = status >= MCRO_ERROR_GENERAL_ERROR && status <= MCRO_ERROR_USER_INTERVENTION;
    if (status == no_status)
        expect(micro_12, false, command.name, "it succeeded without setting lVal");
    else
        expect(micro_12, known || command.id == CMD_STI_GETSTATUS, command.name, "it set lVal to ", status,
               ", which is neither MCRO_STATUS_OK nor an MCRO_ERROR value");
}

}  // namespace

void Monitor::on_export(const char* name, bool found) { expect(micro_01, found, name, "it is not exported"); }

void Monitor::before_command(const Command& command, const VAL& value) {
    argument_ = value.lVal;
    if (const Setting* setting = setting_of(command)) setting_before_ = info_.*setting->member;
    if (command.id == CMD_SETDATATYPE) depth_ = depth_of(value.lVal);
    if (command.id == CMD_SETFORMAT) in_own_format_ = !is_bitmap(*value.pGuid);
}

void Monitor::after_command(const Command& command, const VAL& value, HRESULT result, const void* frame) {
    if (command.required)
        expect(micro_02, result != E_NOTIMPL, command.name, "MicroEntry returned E_NOTIMPL for this required command");
    if (command.id == CMD_SETFORMAT && in_own_format_)
        expect(micro_02, result != E_NOTIMPL, command.name,
               "MicroEntry returned E_NOTIMPL, though the microdriver lists formats of its own");
    if (command.id == undefined_command)
        expect(micro_03, result == E_NOTIMPL, "MicroEntry", "it returned ", wia::hresult_name(result),
               " for the unknown command ", command.name, "; expected E_NOTIMPL");
    if (FAILED(result)) return;

    switch (command.id) {
    case CMD_INITIALIZE: return judge_description();
    case CMD_GETCAPABILITIES:
    case CMD_GETSUPPORTEDFILEFORMATS:
    case CMD_GETSUPPORTEDMEMORYFORMATS: return judge_list(command, value, frame);
    case CMD_STI_GETSTATUS:
    case CMD_GETADFHASPAPER:
    case CMD_GETADFSTATUS: return judge_status(command, value.lVal);
    default: return judge_setting(command);
    }
}

// A range of one value, such as all zeros, may be that of a scanner without the control.
void Monitor::judge_description() const {
    Faults faults;
    const auto check = [&](bool holds, const char* member, LONG value, const char* expected) {
        if (!holds) faults.push_back(cat(member, " is ", value, ", not ", expected));
    };
    check(info_.SupportedDataTypes & (SUPPORT_BW | SUPPORT_GRAYSCALE | SUPPORT_COLOR), "SupportedDataTypes",
          info_.SupportedDataTypes, "one or more SUPPORT_ bits");
    for (const auto& [member, value] : {std::pair{"BedWidth", info_.BedWidth},
                                        {"BedHeight", info_.BedHeight},
                                        {"OpticalXResolution", info_.OpticalXResolution},
                                        {"OpticalYResolution", info_.OpticalYResolution}})
        check(value > 0, member, value, "positive");
    check(info_.ADF >= 0 && info_.ADF <= 2, "ADF", info_.ADF, "0, 1 or 2");
    for (const auto& [member, value] :
         {std::pair{"RawDataFormat", info_.RawDataFormat}, {"RawPixelOrder", info_.RawPixelOrder}})
        check(value == 0 || value == 1, member, value, "0 or 1");
    for (const auto& [member, range] :
         {std::pair{"IntensityRange", info_.IntensityRange}, {"ContrastRange", info_.ContrastRange}}) {
        if (range.lMin > range.lMax || (range.lMin < range.lMax && range.lStep < 1))
            faults.push_back(cat(member, " is ", range.lMin, " to ", range.lMax, " in steps of ", range.lStep));
    }
    expect(micro_04, faults.empty(), "CMD_INITIALIZE", "in SCANINFO ", wia::join(faults, "; "));
}

// A member that had the value already shows nothing.
void Monitor::judge_setting(const Command& command) const {
    const Setting* setting = setting_of(command);
    if (!setting) return;
    const LONG stored = info_.*setting->member;
    if (stored == argument_ && setting_before_ == argument_) return;
    expect(micro_06, stored == argument_, command.name, "it succeeded for ", argument_, ", but SCANINFO.",
           setting->name, " is ", stored);
}

// The page allows any adjustment, so only a window that has never moved is held against a microdriver.
void Monitor::after_set_window(const SCANWINDOW& asked, bool window_is_kept) {
    asked_ = asked;
    window_is_kept_ = window_is_kept;
    const SCANWINDOW& window = info_.Window;
    const bool is_close = is_adjustment_of(asked.xPos, window.xPos) && is_adjustment_of(asked.yPos, window.yPos) &&
                          is_adjustment_of(asked.xExtent, window.xExtent) &&
                          is_adjustment_of(asked.yExtent, window.yExtent);
    if (window_is_kept || !is_close)
        expect(micro_07, window_is_kept, "SetPixelWindow", "it succeeded for ", window_text(asked),
               ", but SCANINFO.Window is still ", window_text(window));
}

// No page says when these are due, so they are judged at the last moment at which they could be of use.
void Monitor::judge_image_members() const {
    const SCANWINDOW& window = window_is_kept_ ? info_.Window : asked_;
    const auto fits = [&](LONG width) {
        const bool of_one_plane = depth_ == 24 && info_.RawDataFormat == WIA_PLANAR;
        return fits_row(info_.WidthBytes, width, depth_) || (of_one_plane && fits_row(info_.WidthBytes, width, 8));
    };
    Faults faults;
    if (info_.WidthPixels != asked_.xExtent && info_.WidthPixels != window.xExtent)
        faults.push_back(cat("WidthPixels is ", info_.WidthPixels));
    if (!fits(asked_.xExtent) && !fits(window.xExtent)) faults.push_back(cat("WidthBytes is ", info_.WidthBytes));
    if (info_.Lines != asked_.yExtent && info_.Lines != window.yExtent) faults.push_back(cat("Lines is ", info_.Lines));
    if (info_.PixelBits != depth_) faults.push_back(cat("PixelBits is ", info_.PixelBits));
    expect(micro_08, faults.empty(), "Scan", "after SCAN_FIRST for ", asked_.xExtent, " by ", asked_.yExtent,
           " pixels of ", depth_, " bits, in SCANINFO ", wia::join(faults, ", "));
}

void Monitor::after_scan(LONG phase, LONG length, LONG received, HRESULT result, const Overrun& overrun) {
    Faults faults;
    if (overrun.before > 0) faults.push_back(cat("wrote ", overrun.before, " bytes before the start of the buffer"));
    if (overrun.after > 0) faults.push_back(cat("wrote ", overrun.after, " bytes past the end of the buffer"));
    if (SUCCEEDED(result) && (received < 0 || received > length))
        faults.push_back(cat("set *plReceived to ", received, " for an lLength of ", length));
    expect(micro_09, faults.empty(), "Scan", phase_name(phase), ' ', wia::join(faults, " and "));
    if (FAILED(result)) return;

    delivered_ = (phase == SCAN_FIRST ? 0 : delivered_) + received;
    if (phase != SCAN_FIRST) return;
    expect(micro_10, received != 0, "Scan", "SCAN_FIRST succeeded, but left *plReceived at 0");
    if (!in_own_format_) judge_image_members();
}

void Monitor::on_whole_page() { wiadExpect(micro_11, true, "Scan", ""); }

// A scan with no byte at all has broken micro-10, and one that fills a window that was made smaller is whole.
void Monitor::on_stall(LONG rows, std::size_t row_bytes, DWORD seconds) const {
    const SCANWINDOW& window = info_.Window;
    const bool shrunk = window_is_kept_ && (window.xExtent < asked_.xExtent || window.yExtent < asked_.yExtent);
    if (delivered_ == 0 ||
        (shrunk && delivered_ / std::max<LONG>(window.yExtent, 1) >= packed_bytes(window.xExtent, depth_)))
        return;
    expect(micro_11, false, "Scan", "SCAN_NEXT gave nothing for ", seconds, " seconds, after ", delivered_, " of ",
           rows * row_bytes, " bytes: ", rows, " rows of ", row_bytes,
           info_.bNeedDataAlignment ? ", unpadded as bNeedDataAlignment is set"
                                    : ", padded to 4 bytes as bNeedDataAlignment is 0");
}

}  // namespace drivers
