// Writes what Wine's setupapi reads in each N.inf of DeviceData\Folder into N.txt: a line for each line of [Test].
#include <windows.h>
#include <setupapi.h>

#include <cstdio>
#include <string>

#include "hooks.hpp"

Picture scan_picture(HKEY device_data, const wchar_t*) {
    char folder[1024] = {};
    DWORD size = sizeof folder;
    RegGetValueA(device_data, nullptr, "Folder", RRF_RT_REG_SZ, nullptr, folder, &size);
    for (int number = 0;; ++number) {
        const std::string stem = folder + ('\\' + std::to_string(number));
        const HINF inf = SetupOpenInfFileA((stem + ".inf").c_str(), nullptr, INF_STYLE_WIN4, nullptr);
        if (inf == INVALID_HANDLE_VALUE) break;
        std::FILE* out = std::fopen((stem + ".txt").c_str(), "wb");
        INFCONTEXT line;
        for (BOOL found = SetupFindFirstLineA(inf, "Test", nullptr, &line); found;
             found = SetupFindNextLine(&line, &line)) {
            for (DWORD index = 0; index <= SetupGetFieldCount(&line); ++index) {
                char text[4096] = {};
                SetupGetStringFieldA(&line, index, text, sizeof text, nullptr);
                std::fprintf(out, "<%s>", text);
            }
            std::fputc('\n', out);
        }
        std::fclose(out);
        SetupCloseInfFile(inf);
    }
    return {1, 1, std::vector<BYTE>(4)};
}
