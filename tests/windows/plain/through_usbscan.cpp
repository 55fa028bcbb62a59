// Leaves the device to a DLL of its own.
#include "hooks.hpp"

extern "C" __declspec(dllimport) BOOL read_page(const wchar_t* port, LONG width, LONG height, BYTE* pixels);

Picture scan_picture(HKEY, const wchar_t* port) {
    Picture picture{200, 150, std::vector<BYTE>(3 * 200 * 150)};
    return read_page(port, picture.width, picture.height, picture.pixels.data()) ? picture : Picture();
}
