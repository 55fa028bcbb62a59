// A WIA 1.0 application that does what its arguments say.
#include <algorithm>

#include "script.hpp"

namespace {

// Makes a BMP file of each page's bands, and holds the service to its header and to the size of the buffer.
class Bands final : public Object<IWiaDataCallback> {
public:
    Bands(std::wstring stem, LONG largest, int cancel_at)
        : stem_(std::move(stem)), largest_(largest), cancel_at_(cancel_at) {}

    STDMETHODIMP BandedDataCallback(LONG message, LONG, LONG, LONG offset, LONG length, LONG, LONG,
                                    BYTE* bytes) override {
        if (message == IT_MSG_DATA_HEADER) size_ = reinterpret_cast<WIA_DATA_CALLBACK_HEADER*>(bytes)->lBufferSize;
        if (message == IT_MSG_NEW_PAGE || message == IT_MSG_TERMINATION) save();
        if (message != IT_MSG_DATA) return S_OK;
        if (length > largest_ || offset + length > size_) must(E_UNEXPECTED);
        page_.resize(size_);
        std::copy_n(bytes, length, page_.begin() + offset);
        return ++bands_ == cancel_at_ ? S_FALSE : S_OK;
    }

private:
    IUnknown* find(REFIID) override { return this; }

    void save() {
        if (page_.empty()) return;
        const auto& info = *reinterpret_cast<BITMAPINFOHEADER*>(page_.data());
        const DWORD colors = info.biBitCount > 8 ? 0 : 1 << info.biBitCount;
        const BITMAPFILEHEADER header{0x4D42, static_cast<DWORD>(14 + page_.size()), 0, 0,
                                      14 + info.biSize + 4 * colors};
        FILE* file = _wfopen((stem_ + std::to_wstring(++pages_) + L".bmp").c_str(), L"wb");
        std::fwrite(&header, sizeof header, 1, file);
        std::fwrite(page_.data(), 1, page_.size(), file);
        std::fclose(file);
        page_.clear();
    }

    std::wstring stem_;
    LONG largest_, size_ = 0;
    int cancel_at_, bands_ = 0, pages_ = 0;
    std::vector<BYTE> page_;
};

}  // namespace

int wmain(int count, wchar_t** arguments) {
    must(CoInitialize(nullptr));
    IWiaDevMgr* manager = nullptr;
    must(CoCreateInstance(CLSID_WiaDevMgr, nullptr, CLSCTX_LOCAL_SERVER, IID_IWiaDevMgr,
                          reinterpret_cast<void**>(&manager)));
    IWiaItem *root = nullptr, *item = nullptr;
    const auto transfer = [&] { return as<IWiaDataTransfer>(item, IID_IWiaDataTransfer); };
    Script script(count, arguments);
    script.offer_common(manager, [&] { return item; });
    script.on(L"open", [&] { must(manager->SelectDeviceDlg(nullptr, 0, 0, nullptr, &root)), item = root; });
    script.on(L"root", [&] { item = root; });
    script.on(L"child", [&] {
        IEnumWiaItem* children = nullptr;
        ULONG found = 0;
        must(root->EnumChildItems(&children)), children->GetCount(&found), children->Next(1, &item, nullptr);
        say(L"children " + std::to_wstring(found));
    });
    script.on(L"file", [&] {
        std::wstring name = script.word();
        STGMEDIUM medium{TYMED_FILE, {.lpszFileName = name.data()}};
        say(code_of(transfer()->idtGetData(&medium, nullptr)));
    });
    script.on(L"temporary", [&] {
        STGMEDIUM medium{};
        must(transfer()->idtGetData(&medium, nullptr));
        CopyFileW(medium.lpszFileName, script.word().c_str(), TRUE);
        ReleaseStgMedium(&medium);
    });
    script.on(L"bands", [&] {
        WIA_DATA_TRANSFER_INFO buffer{sizeof buffer, 0, 140'000, TRUE};
        const std::wstring stem = script.word();
        say(code_of(transfer()->idtGetBandedData(&buffer, new Bands(stem, 70'000, script.number()))));
    });
    script.on(L"dialog", [&] {
        GUID format = WiaImgFmt_BMP;
        must(manager->GetImageDlg(nullptr, 0, 0, WIA_INTENT_IMAGE_TYPE_GRAYSCALE, nullptr,
                                  SysAllocString(script.word().c_str()), &format));
    });
    return script.run();
}
