// An image filter, a segmentation filter and an error handler for colour bitmaps. FILTER_BUG names a rule to break.
#include <algorithm>
#include <cstring>

#include "script.hpp"

namespace {

bool has_bug(const char* rule) {
    return std::getenv("FILTER_BUG") && std::strcmp(std::getenv("FILTER_BUG"), rule) == 0;
}

// As Microsoft's page on filters says to read them.
LONG number(IWiaItem2* item, PROPID id) {
    auto* storage = as<IWiaPropertyStorage>(item, IID_IWiaPropertyStorage);
    GUID compatibility;
    IStream* stream = nullptr;
    IPropertyStorage* values = nullptr;
    must(storage->GetPropertyStream(&compatibility, &stream));
    must(StgOpenPropStg(stream, compatibility, PROPSETFLAG_DEFAULT, 0, &values));
    const PROPSPEC spec{PRSPEC_PROPID, {id}};
    PROPVARIANT value{};
    values->ReadMultiple(1, &spec, &value);
    values->Release(), stream->Release(), storage->Release();
    return value.lVal;
}

// Cuts out the item's area. Each channel gains brightness / 10, and a contrast other than 0 inverts it.
HRESULT filter(IWiaItem2* item, POINT origin, IStream* input, IStream* output) {
    ULARGE_INTEGER size;
    input->Seek({}, STREAM_SEEK_END, &size);
    std::vector<BYTE> image(size.QuadPart);
    input->Seek({}, STREAM_SEEK_SET, nullptr);
    input->Read(image.data(), size.LowPart, nullptr);
    if (image.size() < 54 || image[0] != 'B')
        return has_bug("filter-02") ? E_FAIL : output->Write(image.data(), size.LowPart, nullptr);
    BITMAPINFOHEADER info;
    std::memcpy(&info, &image[14], sizeof info);
    const LONG row = (info.biWidth * 3 + 3) / 4 * 4;
    const LONG left = number(item, WIA_IPS_XPOS) - origin.x, top = number(item, WIA_IPS_YPOS) - origin.y;
    if (!has_bug("filter-06"))
        info.biWidth = number(item, WIA_IPS_XEXTENT), info.biHeight = -number(item, WIA_IPS_YEXTENT);
    if (image.size() < 54 + std::size_t(row) * (top - info.biHeight) && !has_bug("filter-06")) return E_FAIL;
    const LONG gain = has_bug("filter-07") ? 0 : number(item, WIA_IPS_BRIGHTNESS) / 10,
               invert = number(item, WIA_IPS_CONTRAST) > 0 ? 255 : 0;
    std::vector<BYTE> result(image.begin(), image.begin() + 54);
    std::memcpy(&result[14], &info, sizeof info);
    for (LONG y = 0; y < -info.biHeight; ++y) {
        const BYTE* from = &image[has_bug("filter-06") ? 54 + y * row : 54 + (top + y) * row + 3 * left];
        for (LONG x = 0; x < 3 * info.biWidth; ++x)
            result.push_back(BYTE(std::clamp<LONG>(from[x] + gain, 0, 255) ^ invert));
        result.resize(54 + (result.size() - 54 + 3) / 4 * 4);
    }
    return output->Write(result.data(), static_cast<ULONG>(result.size()), nullptr);
}

class ImageFilter final : public Object<IWiaImageFilter, IWiaTransferCallback> {
public:
    ~ImageFilter() override {
        if (item_ && !has_bug("filter-05")) item_->Release();
        if (callback_) callback_->Release();
    }

    STDMETHODIMP InitializeFilter(IWiaItem2* item, IWiaTransferCallback* callback) override {
        (item_ = item)->AddRef();
        return SetNewCallback(callback);
    }

    STDMETHODIMP SetNewCallback(IWiaTransferCallback* callback) override {
        callback->AddRef();
        if (callback_) callback_->Release();
        return callback_ = callback, S_OK;
    }

    STDMETHODIMP FilterPreviewImage(LONG, IWiaItem2* item, RECT scanned, IStream* input) override {
        if (has_bug("filter-12")) RaiseException(EXCEPTION_ACCESS_VIOLATION, 0, 0, nullptr);
        IStream* output = nullptr;
        must(callback_->GetNextStream(0, nullptr, nullptr, &output));
        const HRESULT result = filter(item, {scanned.left, scanned.top}, input, output);
        return output->Release(), result;
    }

    STDMETHODIMP ApplyProperties(IWiaPropertyStorage* storage) override {
        return write(storage, std::to_wstring(WIA_IPS_THRESHOLD), L"77");
    }

    STDMETHODIMP GetNextStream(LONG, BSTR name, BSTR full_name, IStream** stream) override {
        const HRESULT result = callback_->GetNextStream(0, name, full_name, &output_);
        if (result != S_OK) return has_bug("filter-04") ? E_FAIL : result;
        must(CreateStreamOnHGlobal(nullptr, TRUE, &page_));
        return (*stream = page_)->AddRef(), S_OK;
    }

    STDMETHODIMP TransferCallback(LONG, WiaTransferParams* message) override {
        HRESULT result = S_OK;
        if (message->lMessage == WIA_TRANSFER_MSG_END_OF_STREAM) {
            // Stands for a filter that is upset by the second page that it is given, which comes in pieces.
            static int pages = 0;
            if (has_bug("filter-03") && ++pages == 2) output_->Write("x", 1, nullptr);
            result = filter(item_, {number(item_, WIA_IPS_XPOS), number(item_, WIA_IPS_YPOS)}, page_, output_);
            page_->Release(), output_->Release();
        }
        const HRESULT answer = callback_->TransferCallback(0, message);
        return FAILED(result) ? result : answer;
    }

private:
    IUnknown* find(REFIID id) override {
        if (id == IID_IWiaTransferCallback)
            return has_bug("filter-01") ? nullptr : static_cast<IWiaTransferCallback*>(this);
        return static_cast<IWiaImageFilter*>(this);
    }

    IWiaItem2* item_ = nullptr;
    IWiaTransferCallback* callback_ = nullptr;
    IStream *page_ = nullptr, *output_ = nullptr;
};

// Finds one region of 40 by 30, at 10 and 20 pixels into the image.
class SegmentationFilter final : public Object<IWiaSegmentationFilter> {
public:
    STDMETHODIMP DetectRegions(LONG, IStream*, IWiaItem2* item) override {
        IWiaItem2* region = nullptr;
        must(item->CreateChildItem(WiaItemTypeImage | WiaItemTypeFile | WiaItemTypeTransfer,
                                   COPY_PARENT_PROPERTY_VALUES, SysAllocString(L"Region"), &region));
        const LONG moved = has_bug("filter-08") ? 0 : 1;
        const std::pair<PROPID, LONG> area[] = {{WIA_IPS_XEXTENT, 40},
                                                {WIA_IPS_YEXTENT, 30},
                                                {WIA_IPS_XPOS, moved * number(item, WIA_IPS_XPOS) + 10},
                                                {WIA_IPS_YPOS, moved * number(item, WIA_IPS_YPOS) + 20}};
        for (const auto& [id, value] : area) must(write(region, std::to_wstring(id), std::to_wstring(value)));
        return region->Release(), S_OK;
    }

private:
    IUnknown* find(REFIID) override { return this; }
};

// Cancels the scan when the cover is open.
class ErrorHandler final : public Object<IWiaErrorHandler> {
public:
    STDMETHODIMP ReportStatus(LONG, HWND, IWiaItem2*, HRESULT status, LONG) override {
        if (has_bug("hang")) Sleep(INFINITE);
        return handles(status) ? (has_bug("filter-10") ? S_OK : S_FALSE) : WIA_STATUS_NOT_HANDLED;
    }

    STDMETHODIMP GetStatusDescription(LONG, IWiaItem2*, HRESULT status, BSTR* text) override {
        if (!handles(status) || has_bug("filter-11")) return WIA_STATUS_NOT_HANDLED;
        return *text = SysAllocString(L"Close the cover"), S_OK;
    }

private:
    static bool handles(HRESULT status) { return status == WIA_ERROR_COVER_OPEN || has_bug("filter-10"); }
    IUnknown* find(REFIID) override { return this; }
};

// The last byte of the class id says which.
class Factory final : public Object<IClassFactory> {
public:
    explicit Factory(int kind) : kind_(kind) {}

    STDMETHODIMP CreateInstance(IUnknown*, REFIID, void** object) override {
        if (kind_ == 1) *object = static_cast<IWiaImageFilter*>(new ImageFilter);
        if (kind_ == 2) *object = new SegmentationFilter;
        if (kind_ == 3) *object = new ErrorHandler;
        return S_OK;
    }
    STDMETHODIMP LockServer(BOOL) override { return S_OK; }

private:
    IUnknown* find(REFIID) override { return this; }

    int kind_;
};

}  // namespace

extern "C" __declspec(dllexport) HRESULT WINAPI DllGetClassObject(REFCLSID id, REFIID, void** factory) {
    return *factory = new Factory(id.Data4[7]), S_OK;
}
