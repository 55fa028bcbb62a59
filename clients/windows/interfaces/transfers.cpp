// IWiaTransfer and IWiaDataTransfer.
#include "compatibility.hpp"
#include "enumerator.hpp"
#include "items.hpp"
#include "settings.hpp"
#include "stream_transfer.hpp"
#include "streams.hpp"
#include "wia1_transfer.hpp"

namespace wia::windows {
namespace {

HRESULT enumerate_formats(const ItemHandle& item, IEnumWIA_FORMAT_INFO** result) {
    return enumerate(
        result, [&] { return item.formats(); }, +[](const WIA_FORMAT_INFO& pair) { return pair; });
}

// An upload needs no callback.
class DeafCallback final : public ComObject<IWiaTransferCallback> {
public:
    STDMETHODIMP TransferCallback(LONG, WiaTransferParams*) override { return S_OK; }
    STDMETHODIMP GetNextStream(LONG, BSTR, BSTR, IStream**) override { return E_UNEXPECTED; }
};

class Transfer final : public ComObject<IWiaTransfer> {
public:
    Transfer(ItemHandle item, IUnknown& owner) : ComObject(&owner), item_(std::move(item)) {}

    STDMETHODIMP Download(LONG flags, IWiaTransferCallback* callback) override {
        return answer([&] {
            return download(item_, required(callback, "the callback"),
                            {.children = (flags & WIA_TRANSFER_ACQUIRE_CHILDREN) != 0});
        });
    }

    STDMETHODIMP Upload(LONG, IStream* source, IWiaTransferCallback* given) override {
        return answer([&] {
            const auto deaf = make_object<DeafCallback>();
            IWiaTransferCallback& callback = given ? *given : *deaf;
            const auto size = position_of(required(source, "the source"), STREAM_SEEK_END);
            if (!size) throw Error(E_INVALIDARG, "the source cannot tell its size");
            if (*size <= MAXLONG) item_.restore({{WIA_IPA_UPLOAD_ITEM_SIZE, static_cast<std::int32_t>(*size)}});
            return deliver(
                item_, callback, error_handlers(item_, callback),
                [&](TransferSink& sink) { return item_.view->enter(item_.node).upload(sink, *size); }, source);
        });
    }

    STDMETHODIMP Cancel() override { return item_.connection->cancel(), S_OK; }
    STDMETHODIMP EnumWIA_FORMAT_INFO(IEnumWIA_FORMAT_INFO** result) override {
        return enumerate_formats(item_, result);
    }

private:
    ItemHandle item_;
};

class DataTransfer final : public ComObject<IWiaDataTransfer> {
public:
    DataTransfer(ItemHandle item, IUnknown& owner) : ComObject(&owner), item_(std::move(item)) {}

    STDMETHODIMP idtGetData(STGMEDIUM* medium, IWiaDataCallback* callback) override {
        return answer([&] {
            if (required(medium, "the medium").lpszFileName)
                return transfer_to_file(item_, medium->lpszFileName, callback);
            WCHAR folder[MAX_PATH + 1];
            auto name = allocate_task_memory<WCHAR>(MAX_PATH);
            if (!GetTempPathW(MAX_PATH + 1, folder) || !GetTempFileNameW(folder, L"WIA", 0, name.get()))
                throw Error::from_call("creating a temporary file", HRESULT_FROM_WIN32(GetLastError()));
            const HRESULT result = answer([&] { return transfer_to_file(item_, name.get(), callback); });
            // The pages before a jam are the application's too.
            WIN32_FILE_ATTRIBUTE_DATA file{};
            if (GetFileAttributesExW(name.get(), GetFileExInfoStandard, &file) &&
                (file.nFileSizeLow | file.nFileSizeHigh) != 0)
                *medium = {TYMED_FILE, {.lpszFileName = name.release()}, nullptr};
            else
                DeleteFileW(name.get());
            return result;
        });
    }

    STDMETHODIMP idtGetBandedData(WIA_DATA_TRANSFER_INFO* buffer, IWiaDataCallback* callback) override {
        return answer([&] {
            return transfer_bands(item_, required(buffer, "the transfer's description"),
                                  required(callback, "the callback"));
        });
    }

    STDMETHODIMP idtQueryGetData(WIA_FORMAT_INFO* wanted) override {
        return answer(
            [&] { return is_offered(item_.formats(), required(wanted, "the format")) ? S_OK : E_INVALIDARG; });
    }

    STDMETHODIMP idtEnumWIA_FORMAT_INFO(IEnumWIA_FORMAT_INFO** result) override {
        return enumerate_formats(item_, result);
    }

    STDMETHODIMP idtGetExtendedTransferInfo(WIA_EXTENDED_TRANSFER_INFO* info) override {
        return answer([&] {
            const ULONG smallest = std::max<ULONG>(bits_in(item_.get(WIA_IPA_MIN_BUFFER_SIZE)), 1);
            cleared(info) = {sizeof *info, smallest, std::max<ULONG>(smallest, TransferOptions().buffer_size), MAXLONG,
                             1};
        });
    }

private:
    ItemHandle item_;
};

}  // namespace

ComPtr<IWiaTransfer> make_transfer(const ItemHandle& item, IUnknown& owner) {
    return ComPtr<IWiaTransfer>(new Transfer(item, owner));
}

ComPtr<IWiaDataTransfer> make_data_transfer(const ItemHandle& item, IUnknown& owner) {
    return ComPtr<IWiaDataTransfer>(new DataTransfer(item, owner));
}

}  // namespace wia::windows
