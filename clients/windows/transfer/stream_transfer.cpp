#include "stream_transfer.hpp"

#include "extensions.hpp"
#include "items.hpp"
#include "streams.hpp"

namespace wia::windows {
namespace {

// Turns what the library hears of a transfer into calls on the application, which are made with the connection let go.
class StreamDelivery final : public TransferSink {
public:
    StreamDelivery(Connection& connection, IWiaTransferCallback& callback, const StatusHandler& on_status,
                   IStream* upload)
        : connection_(connection), callback_(callback), on_status_(on_status), upload_(upload) {}

    Choice begin_stream(const StreamInfo& info) override {
        HRESULT result = S_FALSE;
        unless_cancelled([&] {
            on_status_(WIA_STATUS_CLEAR, 0);
            IStream* stream = upload_ ? retained(*upload_).release() : nullptr;
            result = upload_ ? S_OK
                             : require(callback_.GetNextStream(0, make_bstr(info.name).get(),
                                                               make_bstr(info.full_name).get(), &stream),
                                       "GetNextStream");
            if (result == S_FALSE) connection_.cancel();
            if (result == S_FALSE || result == WIA_STATUS_SKIP_ITEM) return;
            stream_.reset(&required(stream, "the stream from GetNextStream"));
            // A driver that only writes goes on from where the stream stands.
            start_ = position_ = upload_ ? 0 : position_of(*stream_).value_or(0);
            size_ = 0;
            percent_ = 0;
        });
        return stream_ ? Choice::take : result == WIA_STATUS_SKIP_ITEM ? Choice::skip : Choice::cancel;
    }

    void write(std::uint64_t offset, std::span<const std::uint8_t> bytes) override {
        unless_cancelled([&] {
            move_to(offset, bytes.size());
            write_whole(*stream_, bytes);
        });
    }

    void read(std::uint64_t offset, std::span<std::uint8_t> bytes) override {
        unless_cancelled([&] {
            move_to(offset, bytes.size());
            std::ranges::fill(bytes.subspan(read_some(*stream_, bytes)), 0);
        });
    }

    void resize(std::uint64_t size) override {
        unless_cancelled([&] { require(stream_->SetSize({.QuadPart = start_ + size}), "IStream::SetSize"); });
    }

    void new_page() override {
        unless_cancelled([&] { send(WIA_TRANSFER_MSG_NEW_PAGE); });
    }

    void progress(int percent) override {
        percent_ = percent;
        unless_cancelled([&] { send(WIA_TRANSFER_MSG_STATUS); });
    }

    // A filter may fail on a page that is not whole, and that is not the cause.
    void end_stream(bool whole) override {
        connection_.aside([&] {
            const ComPtr<IStream> ended = std::move(stream_);
            if (whole && !connection_.cancelled()) return send(WIA_TRANSFER_MSG_END_OF_STREAM);
            offer(WIA_TRANSFER_MSG_END_OF_STREAM);
        });
    }

    HRESULT device_status_at(HRESULT status, int percent) override {
        HRESULT result = S_FALSE;
        unless_cancelled([&] { result = on_status_(status, percent); });
        // The driver hears its own error as one that nobody has handled.
        return FAILED(status) && result == status ? WIA_STATUS_NOT_HANDLED : result;
    }

    HRESULT offer(LONG message) {
        on_status_(WIA_STATUS_CLEAR, 0);
        WiaTransferParams parameters{message, percent_, size_, S_OK};
        return callback_.TransferCallback(0, &parameters);
    }

private:
    void unless_cancelled(const std::function<void()>& work) {
        if (!connection_.cancelled()) connection_.aside(work);
    }

    void send(LONG message) {
        if (require(offer(message), "TransferCallback") == S_FALSE) connection_.cancel();
    }

    // The callback may have moved the stream. One that cannot seek serves as long as the driver does not go back.
    void move_to(std::uint64_t offset, std::size_t length) {
        const HRESULT moved = seek(*stream_, start_ + offset);
        if (start_ + offset != position_) require(moved, "IStream::Seek");
        position_ = start_ + offset + length;
        size_ = std::max(size_, offset + length);
    }

    Connection& connection_;
    IWiaTransferCallback& callback_;
    const StatusHandler& on_status_;
    IStream* upload_;
    ComPtr<IStream> stream_;
    std::uint64_t start_ = 0, position_ = 0, size_ = 0;
    LONG percent_ = 0;
};

class Keeper final : public ComObject<IWiaTransferCallback> {
public:
    explicit Keeper(IWiaTransferCallback& progress) : progress_(progress) {}

    STDMETHODIMP TransferCallback(LONG flags, WiaTransferParams* message) override {
        return message->lMessage == WIA_TRANSFER_MSG_STATUS ? progress_.TransferCallback(flags, message) : S_OK;
    }

    STDMETHODIMP GetNextStream(LONG, BSTR, BSTR, IStream** next) override {
        return answer([&] {
            if (stream) return WIA_STATUS_SKIP_ITEM;
            stream = memory_stream();
            return *next = retained(*stream).release(), S_OK;
        });
    }

    ComPtr<IStream> stream;

private:
    IWiaTransferCallback& progress_;
};

}  // namespace

HRESULT deliver(const ItemHandle& item, IWiaTransferCallback& callback, const StatusHandler& on_status,
                const std::function<HRESULT(TransferSink&)>& transfer, IStream* upload) {
    StreamDelivery delivery(*item.connection, callback, on_status, upload);
    const auto end = [](StreamDelivery* ended) { ended->offer(WIA_TRANSFER_MSG_END_OF_TRANSFER); };
    const std::unique_ptr<StreamDelivery, decltype(end)> running(&delivery);
    return item.connection->transfer([&] { return transfer(delivery); });
}

HRESULT through_filter(const ItemHandle& item, IWiaTransferCallback& callback,
                       const std::function<HRESULT(IWiaTransferCallback&)>& transfer) {
    const auto filter = try_extension<IWiaImageFilter>(*item.connection, extension_kind::image_filter);
    if (!filter) return transfer(callback);
    const ComPtr<IWiaItem2> seen = make_item2(item.for_extensions());
    const HRESULT ready = filter->InitializeFilter(seen.get(), &callback);
    if (ready == E_NOTIMPL) return transfer(callback);
    require(ready, "IWiaImageFilter::InitializeFilter");
    const HRESULT result =
        transfer(required(query<IWiaTransferCallback>(*filter).get(), "the filter's IWiaTransferCallback"));
    if (result != S_FALSE) filter->ApplyProperties(query<IWiaPropertyStorage>(*seen).get());
    return result;
}

HRESULT download(const ItemHandle& item, IWiaTransferCallback& callback, const TransferOptions& options) {
    const StatusHandler on_status = error_handlers(item, callback);
    return through_filter(item, callback, [&](IWiaTransferCallback& first) {
        return deliver(item, first, on_status,
                       [&](TransferSink& sink) { return item.view->download(item.node, sink, options); });
    });
}

Unfiltered acquire_unfiltered(const ItemHandle& item, IWiaTransferCallback& progress, const StatusHandler& on_status) {
    const auto keeper = make_object<Keeper>(progress);
    const HRESULT result =
        deliver(item, *keeper, on_status, [&](TransferSink& sink) { return item.view->download(item.node, sink, {}); });
    return {result, result == S_FALSE ? nullptr : std::move(keeper->stream)};
}

HRESULT replay(const ItemHandle& item, IStream& image, IWiaTransferCallback& callback, std::size_t piece) {
    return deliver(
        item, callback, [](HRESULT, LONG) { return WIA_STATUS_NOT_HANDLED; },
        [&](TransferSink& sink) {
            if (sink.begin_stream({item.node.info.name, item.node.info.full_name}) != TransferSink::Choice::take)
                return S_OK;
            require(seek(image, 0), "IStream::Seek");
            Bytes bytes(piece);
            std::uint64_t offset = 0;
            while (const std::size_t count = read_some(image, bytes))
                sink.write(std::exchange(offset, offset + count), std::span(bytes).first(count));
            sink.progress(100);
            sink.end_stream(true);
            return S_OK;
        });
}

}  // namespace wia::windows
