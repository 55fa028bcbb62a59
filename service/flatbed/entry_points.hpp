// A microdriver's module and its three functions. Each call of one is traced and judged.
#pragma once

#include <memory>
#include <string>

#include "monitor.hpp"

namespace drivers {

class EntryPoints {
public:
    // What one Scan gave. The bytes last until the next.
    struct Delivery {
        HRESULT result = S_OK;
        LONG reported = 0;
        std::span<const BYTE> buffer;
    };

    // Throws Failure unless the file loads and has all three.
    explicit EntryPoints(const std::string& path);
    EntryPoints(const EntryPoints&) = delete;
    EntryPoints& operator=(const EntryPoints&) = delete;

    // Sets value.pScanInfo. The button of CMD_STI_GETSTATUS ends up where value.pGuid pointed before the call.
    HRESULT send(LONG id, VAL& value);
    // CMD_GET_INTERRUPT_EVENT, the one command that runs beside others.
    HRESULT wait_for_interrupt(VAL& value);
    HRESULT set_window(const SCANWINDOW& window);
    // SCAN_FIRST or SCAN_NEXT.
    Delivery scan(LONG phase, LONG length);
    HRESULT finish_scan();

    SCANINFO& info() { return info_; }
    // Whether SetPixelWindow has ever changed SCANINFO.Window. Until then that may be a leftover.
    bool window_is_kept() const { return window_is_kept_; }
    const Monitor& monitor() const { return monitor_; }

private:
    struct FreeModule {
        void operator()(HMODULE module) const;
    };

    std::unique_ptr<HINSTANCE__, FreeModule> module_;
    decltype(&MicroEntry) entry_ = nullptr;
    decltype(&Scan) scan_ = nullptr;
    decltype(&SetPixelWindow) set_window_ = nullptr;
    SCANINFO info_{};
    bool window_is_kept_ = false;
    ScanBuffer buffer_;
    Monitor monitor_{info_};
};

}  // namespace drivers
