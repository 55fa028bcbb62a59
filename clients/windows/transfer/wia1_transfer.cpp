#include "wia1_transfer.hpp"

#include <cstring>

#include "bitmap_header.hpp"
#include "settings.hpp"
#include "stream_transfer.hpp"
#include "streams.hpp"

namespace wia::windows {
namespace {

// Turns the messages of WIA 2.0 into those of WIA 1.0.
template <class... More>
class Wia1Messages : public ComObject<IWiaTransferCallback, More...> {
public:
    explicit Wia1Messages(IWiaDataCallback* callback) : callback_(callback) {}

    STDMETHODIMP TransferCallback(LONG, WiaTransferParams* message) override {
        percent_ = message->lPercentComplete;
        switch (message->lMessage) {
        case WIA_TRANSFER_MSG_STATUS: return send(IT_MSG_STATUS, IT_STATUS_TRANSFER_FROM_DEVICE);
        case WIA_TRANSFER_MSG_NEW_PAGE: return send(IT_MSG_NEW_PAGE, IT_STATUS_TRANSFER_TO_CLIENT, ++pages_);
        case WIA_TRANSFER_MSG_END_OF_TRANSFER: return send(IT_MSG_TERMINATION, IT_STATUS_TRANSFER_TO_CLIENT);
        default: return S_OK;
        }
    }

    // Gives the application a chance to cancel while the lamp warms up.
    StatusHandler status_handler() {
        return [this](HRESULT status, LONG) {
            const HRESULT result =
                status == WIA_STATUS_WARMING_UP ? send(IT_MSG_STATUS, IT_STATUS_TRANSFER_FROM_DEVICE) : S_OK;
            return result == S_OK ? WIA_STATUS_NOT_HANDLED : result;
        };
    }

protected:
    // After a cancel or a failure the application hears only of the end.
    HRESULT send(LONG message, LONG status, LONG offset = 0, std::span<const std::uint8_t> bytes = {}) {
        if (!callback_ || (verdict_ != S_OK && message != IT_MSG_TERMINATION)) return verdict_;
        const auto length = static_cast<LONG>(bytes.size());
        const HRESULT result = callback_->BandedDataCallback(message, status, percent_, offset, length, 0, length,
                                                             const_cast<BYTE*>(bytes.data()));
        if (verdict_ == S_OK && (result == S_FALSE || FAILED(result))) verdict_ = result;
        return verdict_;
    }

    HRESULT send_header(LONG message, const GUID& format, LONG size) {
        WIA_DATA_CALLBACK_HEADER header{sizeof header, format, size, 0};
        return send(message, IT_STATUS_TRANSFER_TO_CLIENT, 0, bytes_of(header));
    }

    LONG percent_ = 0;
    LONG pages_ = 0;

private:
    IWiaDataCallback* callback_;
    HRESULT verdict_ = S_OK;
};

class FileReceiver final : public Wia1Messages<> {
public:
    // `announced` is the format to tell the application of, if any.
    FileReceiver(IWiaDataCallback* callback, std::wstring name, std::optional<GUID> announced)
        : Wia1Messages(callback), name_(std::move(name)), announced_(announced) {}

    STDMETHODIMP GetNextStream(LONG, BSTR, BSTR, IStream** stream) override {
        return answer([&] {
            if (++streams > 1) throw Error(WIA_ERROR_GENERAL_ERROR, "the driver has a second file for idtGetData");
            const HRESULT result = announced_ ? send_header(IT_MSG_FILE_PREVIEW_DATA_HEADER, *announced_, 0) : S_OK;
            if (result == S_OK) *stream = file_stream(name_).release();
            return result;
        });
    }

    int streams = 0;

private:
    std::wstring name_;
    std::optional<GUID> announced_;
};

// It is also the stream of each page, whose writes become bands. A bitmap loses its file header.
class BandReceiver final : public Wia1Messages<IStream> {
public:
    BandReceiver(IWiaDataCallback& callback, Connection& connection, std::size_t band_bytes)
        : Wia1Messages(&callback), connection_(connection), band_bytes_(band_bytes) {}

    // `size` is 0 if it is not known.
    void expect(const GUID& format, LONG size) {
        dropped_ = format == WiaImgFmt_BMP ? sizeof(BITMAPFILEHEADER) : 0;
        format_ = dropped_ > 0 ? WiaImgFmt_MEMORYBMP : format;
        size_ = size;
    }

    STDMETHODIMP GetNextStream(LONG, BSTR, BSTR, IStream** stream) override {
        position_ = end_ = 0;
        percent_ = 0;
        const HRESULT result =
            std::exchange(begun_, true) ? send(IT_MSG_NEW_PAGE, IT_STATUS_TRANSFER_TO_CLIENT, ++pages_) : S_OK;
        if (result == S_OK) *stream = retained<IStream>(*this).release();
        return result;
    }

    STDMETHODIMP TransferCallback(LONG flags, WiaTransferParams* message) override {
        if (message->lMessage == WIA_TRANSFER_MSG_END_OF_STREAM && !head_.empty()) announce();
        return Wia1Messages::TransferCallback(flags, message);
    }

    STDMETHODIMP Write(const void* data, ULONG count, ULONG* written) override {
        const std::span bytes(static_cast<const std::uint8_t*>(data), count);
        if (position_ + count > MAXLONG) return STG_E_MEDIUMFULL;
        HRESULT result = S_OK;
        if (!announced_ && position_ == head_.size()) {
            head_.insert(head_.end(), bytes.begin(), bytes.end());
            if (head_.size() >= dropped_ + sizeof(BITMAPINFOHEADER)) result = announce();
        } else {
            if (!announced_) announce();
            result = send_bands(position_, bytes);
        }
        end_ = std::max(end_, position_ += count);
        if (written) *written = count;
        if (result == S_FALSE) connection_.cancel();
        return FAILED(result) ? result : S_OK;
    }

    STDMETHODIMP Seek(LARGE_INTEGER move, DWORD origin, ULARGE_INTEGER* position) override {
        const auto from = static_cast<LONGLONG>(origin == STREAM_SEEK_SET   ? 0
                                                : origin == STREAM_SEEK_CUR ? position_
                                                                            : end_);
        if (move.QuadPart < -from) return STG_E_INVALIDFUNCTION;
        position_ = from + move.QuadPart;
        if (position) position->QuadPart = position_;
        return S_OK;
    }

    STDMETHODIMP SetSize(ULARGE_INTEGER size) override { return end_ = size.QuadPart, S_OK; }
    STDMETHODIMP Commit(DWORD) override { return S_OK; }
    STDMETHODIMP Read(void*, ULONG, ULONG*) override { return E_NOTIMPL; }
    STDMETHODIMP CopyTo(IStream*, ULARGE_INTEGER, ULARGE_INTEGER*, ULARGE_INTEGER*) override { return E_NOTIMPL; }
    STDMETHODIMP Revert() override { return E_NOTIMPL; }
    STDMETHODIMP LockRegion(ULARGE_INTEGER, ULARGE_INTEGER, DWORD) override { return E_NOTIMPL; }
    STDMETHODIMP UnlockRegion(ULARGE_INTEGER, ULARGE_INTEGER, DWORD) override { return E_NOTIMPL; }
    STDMETHODIMP Stat(STATSTG*, DWORD) override { return E_NOTIMPL; }
    STDMETHODIMP Clone(IStream**) override { return E_NOTIMPL; }

private:
    // Applications allocate what the header says, so a bitmap's size is taken from the bitmap, behind any filter.
    HRESULT announce() {
        BITMAPFILEHEADER file{};
        BITMAPINFOHEADER info{};
        if (dropped_ > 0 && head_.size() >= sizeof file + sizeof info) {
            std::memcpy(&file, head_.data(), sizeof file);
            std::memcpy(&info, head_.data() + sizeof file, sizeof info);
            const std::uint64_t size =
                file.bfOffBits - dropped_ + row_bytes(info) * std::abs(std::int64_t{info.biHeight});
            size_ = info.biCompression == BI_RGB && info.biHeight != 0 && size <= MAXLONG ? static_cast<LONG>(size) : 0;
        }
        announced_ = true;
        send_header(IT_MSG_DATA_HEADER, format_, size_);
        return send_bands(0, std::exchange(head_, {}));
    }

    HRESULT send_bands(std::uint64_t offset, std::span<const std::uint8_t> bytes) {
        HRESULT result = S_OK;
        for (std::size_t at = offset < dropped_ ? dropped_ - offset : 0; at < bytes.size() && result == S_OK;
             at += band_bytes_) {
            const auto band = bytes.subspan(at, std::min(band_bytes_, bytes.size() - at));
            const std::uint64_t place = offset + at - dropped_;
            if (size_ > 0)
                percent_ = static_cast<LONG>(std::min<std::uint64_t>(100 * (place + band.size()) / size_, 100));
            result = send(IT_MSG_DATA, IT_STATUS_TRANSFER_TO_CLIENT, static_cast<LONG>(place), band);
        }
        return result;
    }

    Connection& connection_;
    std::size_t band_bytes_;
    GUID format_{};
    LONG size_ = 0;
    std::size_t dropped_ = 0;
    bool begun_ = false;
    bool announced_ = false;
    Bytes head_;  // What came before the header could be sent.
    std::uint64_t position_ = 0, end_ = 0;
};

GUID format_of(const Item& item) {
    const Value format = item.describe(WIA_IPA_FORMAT) ? item.get(WIA_IPA_FORMAT) : Value();
    return format.get_if<GUID>() ? format.guid() : WiaImgFmt_UNDEFINED;
}

// Applications call either method whatever medium the item has. A WIA 1.0 driver is given the one that fits.
HRESULT transfer_as(const ItemHandle& item, LONG medium, IWiaTransferCallback& receiver, const StatusHandler& on_status,
                    const std::function<HRESULT(const Item&, TransferSink&)>& transfer) {
    const auto run = [&](IWiaTransferCallback& first) {
        return deliver(item, first, on_status, [&](TransferSink& sink) {
            const Item own = item.view->enter(item.node);
            if (item.connection->device().model() == DriverModel::wia2 ||
                is_banded(value_or(own, WIA_IPA_TYMED, medium)) == is_banded(medium))
                return transfer(own, sink);
            WIA_FORMAT_INFO wanted{format_of(own), medium};
            if (wanted.guidFormatID == WiaImgFmt_BMP || wanted.guidFormatID == WiaImgFmt_MEMORYBMP)
                wanted.guidFormatID = is_banded(medium) ? WiaImgFmt_MEMORYBMP : WiaImgFmt_BMP;
            if (!is_offered(own.formats(), wanted)) return transfer(own, sink);
            return with_settings(
                own, {{WIA_IPA_TYMED, static_cast<std::int32_t>(medium)}, {WIA_IPA_FORMAT, wanted.guidFormatID}},
                [&] { return transfer(own, sink); });
        });
    };
    return item.connection->device().model() == DriverModel::wia2 ? through_filter(item, receiver, run) : run(receiver);
}

}  // namespace

HRESULT transfer_to_file(const ItemHandle& item, const std::wstring& name, IWiaDataCallback* callback) {
    const bool translated = item.connection->device().model() == DriverModel::wia2;
    const bool one_page = item.with_item([](const Item& own) { return value_or(own, WIA_IPA_TYMED, TYMED_FILE); }) !=
                          TYMED_MULTIPAGE_FILE;
    if (translated && one_page && item.with_item([](const Item& own) { return value_or(own, WIA_IPS_PAGES, 1); }) > 1)
        throw Error(E_INVALIDARG, "TYMED_FILE holds one page, but WIA_DPS_PAGES asks for more");
    const auto receiver =
        make_object<FileReceiver>(callback, name, translated ? std::optional(item.with_item(format_of)) : std::nullopt);
    bool whole = false;
    const auto tidy = [&](FileReceiver* ended) {
        if (!whole && one_page && ended->streams == 1) DeleteFileW(name.c_str());
    };
    const std::unique_ptr<FileReceiver, decltype(tidy)> running(receiver.get(), tidy);
    const HRESULT result = transfer_as(item, TYMED_FILE, *receiver, receiver->status_handler(),
                                       [](const Item& own, TransferSink& sink) { return own.download(sink); });
    whole = result != S_FALSE;
    return result;
}

HRESULT transfer_bands(const ItemHandle& item, const WIA_DATA_TRANSFER_INFO& buffer, IWiaDataCallback& callback) {
    TransferOptions options{.double_buffering = buffer.bDoubleBuffer != FALSE};
    if (buffer.ulBufferSize > 1) options.buffer_size = static_cast<LONG>(std::min<ULONG>(buffer.ulBufferSize, MAXLONG));
    const auto receiver =
        make_object<BandReceiver>(callback, *item.connection, options.buffer_size / (options.double_buffering ? 2 : 1));
    return transfer_as(
        item, TYMED_CALLBACK, *receiver, receiver->status_handler(), [&](const Item& own, TransferSink& sink) {
            // Only a WIA 1.0 driver is held to its item's size.
            const bool exact = item.connection->device().model() == DriverModel::wia1;
            receiver->expect(
                format_of(own),
                exact ? static_cast<LONG>(std::max<std::int64_t>(value_or(own, WIA_IPA_ITEM_SIZE, 0), 0)) : 0);
            return own.download(sink, options);
        });
}

}  // namespace wia::windows
