// wia_add_minidriver with sources as Visual C++ and its editor leave them.
#include "support.hpp"
#include "text_forms.hpp"

namespace wia::test {
namespace {

constexpr std::string_view project_file = R"cmake(
cmake_minimum_required(VERSION 3.22)
project(example CXX)
add_subdirectory(${WIAD} wiad)
wia_add_minidriver(example SOURCES Driver.cpp Driver.rc Old.rc Driver.def INF Driver.inx)
target_include_directories(example PRIVATE Shared)
target_compile_definitions(example PRIVATE UNICODE _UNICODE)
target_compile_options(example PRIVATE -O1)
)cmake";

// A microdriver that prints what it has found, and refuses to start.
constexpr std::string_view driver_source = R"source(// © nobody
#include <DriverSpecs.h>
#define INITGUID
#include <Windows.h>
#undef INITGUID
#include "wiamicro.h"
#include <WinIoCtl.h>
#include <usbscan.h>
#include <coguid.h>
#include <comdef.h>
#include <STI.H>
#include <wiadevd.h>
#include <wiautil.h>
#include <strsafe.h>
#include "inc\LOCAL.h"
#include <shared.h>
#include "resource.h"
#include <vector>
#pragma comment(lib, "Gdiplus.lib")
#pragma warning(disable : 4100)

extern "C" IMAGE_DOS_HEADER __ImageBase;
VOID Trace(_In_ LPCTSTR, ...) {}
__declspec(noinline) void Touch(__in volatile int* p) { *p = 1; }
int* volatile g_kept[2];
__declspec(noinline) void Keep(int i, int* p) { g_kept[i] = p; }

int Guarded(__in const GUID& unused, __out_opt int* p) {
    UNREFERENCED_PARAMETER(unused);
    __try { Touch(p); } __except (EXCEPTION_EXECUTE_HANDLER) { return 1; }
    return 0;
}

void Report() {
    HMODULE self = (HMODULE)&__ImageBase;
    WCHAR text[40];
    LoadString(self, IDS_NAME, text, 40);
    std::vector<int> numbers(2, LOCAL);
    printf("caught %d, least %d\n", Guarded(GUID_NULL, NULL), min(numbers[0], SHARED));
    printf("wide %x %x, narrow %x, resource %x\n", L"é™"[0], TEXT("é™")[1], (BYTE)"™"[0], text[3]);
    LoadString(self, 700, text, 40);
    printf("old resource %x\n", text[0]);
    BSTR name = NULL;
    if (FAILED(wiauGetResourceString(self, 1234, &name)) && wiauGetResourceString(self, IDS_NAME, &name) == S_OK)
        printf("%u letters in the resource string\n", SysStringLen(name));
    { int block[] = {7}; Keep(0, block); }
    { int block[] = {8}; Keep(1, block); }
    printf("kept %d %d\n", *g_kept[0], *g_kept[1]);
    StringCchPrintf(text, 40, L"%s", L"wide");
    printf("formatted %S\n", text);
    wprintf(L"printed %s %ws\n", L"wide", L"too");
    _bstr_t widened("a™"), narrowed(L"a™");
    printf("converted %u %x %x\n", widened.length(), ((PCWSTR)widened)[1], (BYTE)((PCSTR)narrowed)[1]);

    HRSRC found = FindResource(self, MAKEINTRESOURCE(IDR_IMAGE), RT_RCDATA);
    CWiauFormatConverter converter;
    BYTE* bitmap = NULL;
    INT size = 0;
    BMP_IMAGE_INFO info = {0};
    converter.Init();
    if (S_OK == converter.ConvertToBmp((BYTE*)LockResource(LoadResource(self, found)), SizeofResource(self, found), &bitmap, &size, &info, SKIP_FILEHDR))
        printf("image %dx%d in %d bytes, rows %02x %02x\n", info.Width, info.Height, size, bitmap[40], bitmap[44]);
    delete[] bitmap;
    printf("decodes %d %d\n", converter.IsFormatSupported(&WiaImgFmt_PNG), converter.IsFormatSupported(&WiaImgFmt_XML));
    printf("version %d\n", FindResource(self, MAKEINTRESOURCE(1), RT_VERSION) != NULL);
    if (!found) Gdiplus::Bitmap(1, 1).Save(L"unused", &GUID_NULL);
}

HRESULT MicroEntry(LONG, _Inout_ PVAL) { Report(); return E_FAIL; }
HRESULT Scan(PSCANINFO, LONG, _Out_writes_bytes_(n) PBYTE, LONG n, LONG*) { return E_FAIL; }
HRESULT SetPixelWindow(PSCANINFO, LONG, LONG, LONG, LONG) { return E_FAIL; }
)source";

constexpr std::string_view resource_script = R"rc(#include "RESOURCE.H"
#include <windows.h>
#include <ntverp.h>
#pragma code_page(1252)
#define VER_FILETYPE VFT_DLL
#define VER_FILESUBTYPE VFT_UNKNOWN
#define VER_FILEDESCRIPTION_STR "Example"
#define VER_INTERNALNAME_STR "example.dll"
#include <common.ver>
STRINGTABLE DISCARDABLE
BEGIN
    IDS_NAME "Café"
    99 "not.a.file"
END
IDR_IMAGE RCDATA "RES\\image.bmp"
)rc";

// One pixel wide and two high, top down: 0x11 above 0x22.
std::string top_down_bitmap() {
    const BITMAPFILEHEADER file{0x4D42, 62, 0, 0, 54};
    const BITMAPINFOHEADER info{40, 1, -2, 1, 24, BI_RGB, 8};
    return std::string(reinterpret_cast<const char*>(&file), sizeof file) +
           std::string(reinterpret_cast<const char*>(&info), sizeof info) + "\x11\x11\x11\x11\x22\x22\x22\x22";
}

}  // namespace

TEST_CASE("Sources written for Visual C++ build unchanged into a DLL that does what they say") {
    const TemporaryFolder folder;
    const auto write = [&](std::string_view name, std::string_view content) {
        folder.write(cat("my driver/", name), content);
    };
    const auto crlf = [](std::string_view text) { return replaced(std::string(text), "\n", "\r\n"); };
    write("CMakeLists.txt", project_file);
    write("Driver.cpp", replaced(replaced(replaced(crlf(driver_source), "©", "\xA9"), "é", "\xE9"), "™", "\x99"));
    write("Driver.rc", "\xFF\xFE" + utf16(crlf(resource_script)));
    write("Old.rc", crlf("STRINGTABLE\nBEGIN\n    700 \"\x99\"\nEND\n"));
    write("Resource.h", "\xFF\xFE" + utf16(crlf("#define IDS_NAME 7\n#define IDR_IMAGE 8\n")));
    write("Driver.def", crlf("LIBRARY EXAMPLE\nEXPORTS\n    MicroEntry\n    Scan\n    SetPixelWindow\n"));
    write("Driver.inx", "; Copied beside the DLL");
    write("Inc/Local.h", "#pragma once\nconst int LOCAL = 5;\n");
    write("Shared/Shared.H", "#include \"..\\Inc\\local.h\"\n#define SHARED 3\n");
    write("Res/Image.BMP", top_down_bitmap());

    const auto build_and_load = [&] {
        const Finished build = run({WIAD_CMAKE, "--build", folder / "build"});
        INFO(build.out << build.err);
        REQUIRE(build.status == 0);
        return run_wia({"--driver", folder / "build/example.dll", "tree"}).err;
    };
    const Finished configure = run({WIAD_CMAKE, "-S", folder / "my driver", "-B", folder / "build", "-G", "Ninja",
                                    "--toolchain", source_folder() / "cmake/windows-toolchain.cmake",
                                    "-DWIAD_WINDOWS_COMPILER=clang", "-DWIAD=" + source_folder().native()});
    INFO(configure.err);
    REQUIRE(configure.status == 0);
    const std::string printed = build_and_load();
    CHECK_THAT(printed, has("caught 1, least 3"));
    CHECK_THAT(printed, has("wide e9 2122, narrow 99, resource e9"));
    CHECK_THAT(printed, has("old resource 2122"));
    CHECK_THAT(printed, has("4 letters in the resource string"));
    CHECK_THAT(printed, has("kept 7 8"));
    CHECK_THAT(printed, has("printed wide too") && has("formatted wide"));
    CHECK_THAT(printed, has("converted 2 2122 99"));
    CHECK_THAT(printed, has("image 1x2 in 48 bytes, rows 22 11"));
    CHECK_THAT(printed, has("decodes 1 0"));
    CHECK_THAT(printed, has("version 1"));
    CHECK(read_file(folder / "build/Driver.inx") == "; Copied beside the DLL");

    write("Shared/Shared.H", "#define SHARED 4\n");
    CHECK_THAT(build_and_load(), has("least 4"));
}

}  // namespace wia::test
