#pragma once

#include <windows.h>

#include <vector>

// 24 bits, top row first. With no pixels, the scan has failed.
struct Picture {
    LONG width = 0, height = 0;
    std::vector<BYTE> pixels;
};

// What makes one plain driver differ from another.
Picture scan_picture(HKEY device_data, const wchar_t* port);
