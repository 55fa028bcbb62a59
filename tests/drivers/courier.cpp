// A scan loads the library that DeviceData\Load names, and delivers the file that DeviceData\Deliver names.
#include <cstdio>

#include "scripted_driver.hpp"

#ifdef WITH_HELPER
int Twice(int number);
#endif

namespace wia::test {
namespace {

class Courier final : public ScriptedDriver {
public:
    Courier() : ScriptedDriver({}) {
        script.initialize = [this](HKEY key, IStiDeviceControl&) {
            library_ = text_of(key, L"Load");
            file_ = text_of(key, L"Deliver");
            const GUID& format = file_.ends_with(L".jpg")   ? WiaImgFmt_JPEG
                                 : file_.ends_with(L".tif") ? WiaImgFmt_TIFF
                                                            : WiaImgFmt_BMP;
            script.formats = {{format, TYMED_FILE}};
        };
        script.init_item = [this](BYTE* context) {
            declare_long(context, WIA_IPA_ACCESS_RIGHTS, WIA_ITEM_READ);
            declare_long(context, WIA_IPA_TYMED, TYMED_FILE);
            declare_guid(context, WIA_IPA_FORMAT, script.formats[0].guidFormatID);
            return S_OK;
        };
        script.acquire = [this](BYTE*, LONG, MINIDRV_TRANSFER_CONTEXT& transfer) { return deliver(transfer); };
    }

private:
    static std::wstring text_of(HKEY device_key, const wchar_t* name) {
        HKEY key = nullptr;
        RegOpenKeyExW(device_key, L"DeviceData", 0, KEY_READ, &key);
        wchar_t text[1000] = {};
        DWORD size = sizeof text - sizeof(wchar_t);
        RegQueryValueExW(key, name, nullptr, nullptr, reinterpret_cast<BYTE*>(text), &size);
        RegCloseKey(key);
        return text;
    }

    HRESULT deliver(MINIDRV_TRANSFER_CONTEXT& transfer) const {
#ifdef WITH_HELPER
        std::fprintf(stderr, "the helper says %d\n", Twice(21));
#endif
        if (!library_.empty()) {
            const HMODULE library = LoadLibraryW(library_.c_str());
            if (!library) return WIA_ERROR_GENERAL_ERROR;
            std::fprintf(stderr, "the library is %s\n", GetProcAddress(library, "Twice") ? "the helper" : "another");
        }
        const HANDLE file =
            CreateFileW(file_.c_str(), GENERIC_READ, FILE_SHARE_READ, nullptr, OPEN_EXISTING, 0, nullptr);
        if (file == INVALID_HANDLE_VALUE) return WIA_ERROR_GENERAL_ERROR;
        StreamJob job(transfer);
        HRESULT result = job.next_stream();
        char block[4096];
        for (DWORD count = 0; result == S_OK && ReadFile(file, block, sizeof block, &count, nullptr) && count > 0;)
            result = job.write({block, count});
        CloseHandle(file);
        return result;
    }

    std::wstring library_, file_;
};

}  // namespace
}  // namespace wia::test

STDAPI DllGetClassObject(REFCLSID wanted, REFIID id, LPVOID* object) {
    static const drivers::DriverClass own{wanted, drivers::create_driver<wia::test::Courier>};
    return drivers::get_class_object(own, wanted, id, object);
}

STDAPI DllCanUnloadNow() { return drivers::can_unload_now(); }
