#include "entry_points.hpp"

#include <cstring>

#include <wia/names.hpp>

#include "driver-base/failure.hpp"
#include "driver-base/text.hpp"
#include "flatbed_link.hpp"

namespace drivers {
namespace {

template <class Body>
HRESULT traced(const char* name, const char* subject, Body body, bool waits = false) {
    return wiadCallDriver(
        name, subject, waits,
        [](void* context, wia::Call& call) -> HRESULT { return (*static_cast<Body*>(context))(call); }, &body);
}

template <class Function>
void find_export(HMODULE module, const std::string& path, const char* name, Function& function) {
    // GCC accepts a cast between function types without a warning only by way of this one.
    function = reinterpret_cast<Function>(reinterpret_cast<void (*)()>(GetProcAddress(module, name)));
    Monitor::on_export(name, function != nullptr);
    if (!function)
        throw Failure(HRESULT_FROM_WIN32(ERROR_PROC_NOT_FOUND),
                      path + " is no microdriver: it does not export " + name);
}

}  // namespace

EntryPoints::EntryPoints(const std::string& path) {
    const HRESULT loaded = traced("LoadLibrary", "the microdriver", [&](wia::Call& call) {
        wiadNoteText(call, "microdriver", path.substr(path.find_last_of("/\\") + 1).c_str());
        module_.reset(LoadLibraryW(widen(path).c_str()));
        return module_ ? S_OK : HRESULT_FROM_WIN32(ERROR_MOD_NOT_FOUND);
    });
    if (FAILED(loaded)) throw Failure(loaded, "cannot load the microdriver " + path);
    find_export(module_.get(), path, "MicroEntry", entry_);
    find_export(module_.get(), path, "Scan", scan_);
    find_export(module_.get(), path, "SetPixelWindow", set_window_);
}

void EntryPoints::FreeModule::operator()(HMODULE module) const {
    traced("FreeLibrary", "the microdriver", [&](wia::Call&) { return FreeLibrary(module) ? S_OK : E_FAIL; });
}

HRESULT EntryPoints::send(LONG id, VAL& value) {
    const Command& command = command_of(id);
    value.pScanInfo = &info_;
    GUID* const lent = value.pGuid;
    return traced("MicroEntry", command.name, [&](wia::Call& call) {
        wiadNoteText(call, "command", command.name);
        if (command.number == Command::Number::argument) wiadNoteNumber(call, "lVal", value.lVal);
        if (id == CMD_SETFORMAT) wiadNoteText(call, "format", wia::guid_name(*lent).c_str());
        monitor_.before_command(command, value);
        const HRESULT result = entry_(id, &value);
        // Some microdrivers write a button's id through pGuid, and some point pGuid at it, even at a local variable.
        if (id == CMD_STI_GETSTATUS && SUCCEEDED(result)) *lent = value.pGuid ? *value.pGuid : GUID{};
        if (command.number == Command::Number::answer && SUCCEEDED(result) && value.lVal != no_status)
            wiadNoteNumber(call, "lVal", value.lVal);
        monitor_.after_command(command, value, result, __builtin_frame_address(0));
        return result;
    });
}

HRESULT EntryPoints::wait_for_interrupt(VAL& value) {
    const char* name = command_of(CMD_GET_INTERRUPT_EVENT).name;
    value.pScanInfo = &info_;
    const auto body = [&](wia::Call& call) {
        wiadNoteText(call, "command", name);
        return entry_(CMD_GET_INTERRUPT_EVENT, &value);
    };
    return traced("MicroEntry", name, body, true);
}

HRESULT EntryPoints::set_window(const SCANWINDOW& window) {
    return traced("SetPixelWindow", nullptr, [&](wia::Call& call) {
        wiadNoteNumber(call, "x", window.xPos);
        wiadNoteNumber(call, "y", window.yPos);
        wiadNoteNumber(call, "xExtent", window.xExtent);
        wiadNoteNumber(call, "yExtent", window.yExtent);
        const SCANWINDOW before = info_.Window;
        const HRESULT result = set_window_(&info_, window.xPos, window.yPos, window.xExtent, window.yExtent);
        window_is_kept_ |= std::memcmp(&before, &info_.Window, sizeof before) != 0;
        if (SUCCEEDED(result)) monitor_.after_set_window(window, window_is_kept_);
        return result;
    });
}

EntryPoints::Delivery EntryPoints::scan(LONG phase, LONG length) {
    const std::span<BYTE> buffer = buffer_.lend(length);
    LONG received = 0;
    const HRESULT result = traced("Scan", phase_name(phase), [&](wia::Call& call) {
        wiadNoteText(call, "phase", phase_name(phase));
        wiadNoteNumber(call, "length", length);
        const HRESULT returned = scan_(&info_, phase, buffer.data(), length, &received);
        wiadNoteNumber(call, "received", received);
        monitor_.after_scan(phase, length, received, returned, buffer_.take_overrun());
        return returned;
    });
    return {result, received, buffer};
}

// Microsoft's sample says that plReceived is null in this phase, and yet writes through it.
HRESULT EntryPoints::finish_scan() {
    return traced("Scan", phase_name(SCAN_FINISHED), [&](wia::Call& call) {
        wiadNoteText(call, "phase", phase_name(SCAN_FINISHED));
        LONG received = 0;
        return scan_(&info_, SCAN_FINISHED, nullptr, 0, &received);
    });
}

}  // namespace drivers
