#include "micro.hpp"

WIAMICRO_API HRESULT MicroEntry(LONG command, PVAL value) { return drivers::micro_entry(command, value); }

WIAMICRO_API HRESULT Scan(PSCANINFO info, LONG phase, PBYTE buffer, LONG length, LONG* received) {
    return drivers::micro_scan(info, phase, buffer, length, received);
}

WIAMICRO_API HRESULT SetPixelWindow(PSCANINFO info, LONG x, LONG y, LONG width, LONG height) {
    return drivers::micro_set_window(info, x, y, width, height);
}
