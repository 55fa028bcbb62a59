// WIA 2.0: the driver asks for a stream for each page, and writes to it.
#include "bstr_check.hpp"
#include "transfer.hpp"
#include "transfer_stream.hpp"

namespace wia {
namespace {

class StreamCallback final : public LentObject<IWiaMiniDrvTransferCallback, IID_IWiaMiniDrvTransferCallback> {
public:
    StreamCallback(Acquisition& acquisition, std::optional<std::uint64_t> upload_size)
        : acquisition_(&acquisition),
          delivery_(acquisition.delivery),
          item_(acquisition.item.full_name()),
          upload_size_(upload_size) {}

    HRESULT STDMETHODCALLTYPE GetNextStream(LONG flags, BSTR name, BSTR full_name, IStream** stream) override {
        return callback("GetNextStream", [&](Call& call) {
            call.note("name", full_name).note("flags", flags);
            required(stream, "ppIStream") = nullptr;
            for (const BSTR text : {name, full_name}) expect_bstr(transfer_32, text, item_);
            if (const HRESULT refusal = refusal_of(call, Callback::next_stream); refusal != S_OK) return refusal;
            if (stream_) {
                close_stream(true);
                delivery_->end_stream();
            }
            const HRESULT result =
                delivery_->begin_stream({text_of(name), text_of(full_name), acquisition_->stream.format});
            skipped_ = skipped_ || result == WIA_STATUS_SKIP_ITEM;
            if (result != S_OK) return answer(Callback::next_stream, result == no_stream ? S_OK : result);
            stream_ = std::make_shared<TransferStream>(delivery_, item_, upload_size_, acquisition_->told);
            *stream = stream_.get();
            return S_OK;
        });
    }

    HRESULT STDMETHODCALLTYPE SendMessage(LONG, WiaTransferParams* message) override {
        return callback("SendMessage", [&](Call& call) {
            required(message, "pWiaTransferParams");
            call.note("message", message->lMessage)
                .note("percent", message->lPercentComplete)
                .note("bytes", static_cast<std::int64_t>(message->ulTransferredBytes));
            if (const HRESULT refusal = refusal_of(call, Callback::message); refusal != S_OK) return refusal;
            const bool services_own = message->lMessage == WIA_TRANSFER_MSG_END_OF_STREAM ||
                                      message->lMessage == WIA_TRANSFER_MSG_END_OF_TRANSFER;
            expect(transfer_11, !services_own, item_, "the driver sent ",
                   message->lMessage == WIA_TRANSFER_MSG_END_OF_STREAM ? "END_OF_STREAM" : "END_OF_TRANSFER",
                   ", which is the service's to send");
            expect(transfer_11,
                   message->lMessage >= WIA_TRANSFER_MSG_STATUS && message->lMessage <= WIA_TRANSFER_MSG_NEW_PAGE,
                   item_, "the driver sent the unknown message ", message->lMessage);
            if (stream_) stream_->disturb_position();
            const HRESULT heard = delivery_->hear_callback();
            return answer(Callback::message, heard == S_OK ? pass_on(*message, call) : heard);
        });
    }

    void finish(HRESULT result) {
        const auto lock = delivery_->lock();
        const bool several_pages = acquisition_->context.tymed == TYMED_MULTIPAGE_FILE &&
                                   (page_boundaries_ > 0 || acquisition_->context.lPage > 0);
        if (stream_) close_stream(result == S_OK);
        delivery_->end_last_stream(result, several_pages);
        if (FAILED(unhandled_))
            expect(transfer_20, result == unhandled_, item_, "nobody handled ", hresult_name(unhandled_),
                   ", but drvAcquireItemData returned ", hresult_name(result));
        if (skipped_)
            expect(transfer_16, result != WIA_STATUS_SKIP_ITEM, item_,
                   "drvAcquireItemData returned WIA_STATUS_SKIP_ITEM; expected S_OK");
        // Only the client knows whether any item remained for transfer-15.
        if (stopped_by_ == Callback::message) CallLog::exercised(transfer_13);
        if (acquisition_->told != S_OK) CallLog::exercised(transfer_14);
        acquisition_ = nullptr;
    }

private:
    struct Report {
        std::uint64_t bytes;
        bool matched;
    };

    enum class Callback { next_stream, message };

    template <class Body>
    HRESULT callback(const char* name, Body body) {
        return serve(name, [&](Call& call) {
            const auto lock = delivery_->lock();
            return body(call);
        });
    }

    // S_OK while the transfer goes on. A last message is no fault unless it was a message that ended the transfer.
    HRESULT refusal_of(const Call& call, Callback kind) const {
        if (!acquisition_) {
            expect(transfer_13, false, item_, call.name(), " was called after drvAcquireItemData had returned");
            return E_UNEXPECTED;
        }
        const HRESULT told = acquisition_->told;
        if (stopped_by_ == Callback::message)
            expect(transfer_13, false, item_, call.name(), " was called after SendMessage had returned ",
                   hresult_name(told));
        else if (stopped_by_ == kind && told == S_FALSE)
            expect(transfer_15, false, item_, "GetNextStream was called again after it had returned S_FALSE");
        return stopped_by_ ? told : S_OK;
    }

    HRESULT answer(Callback kind, HRESULT result) {
        if (result == S_FALSE || (FAILED(result) && result != unhandled_)) {
            acquisition_->told = result;
            stopped_by_ = kind;
        }
        return result;
    }

    HRESULT pass_on(const WiaTransferParams& message, Call& call) {
        switch (message.lMessage) {
        case WIA_TRANSFER_MSG_STATUS:
            if (stream_) report_ = {message.ulTransferredBytes, matches_stream(message.ulTransferredBytes)};
            return delivery_->progress(message.lPercentComplete, item_);
        case WIA_TRANSFER_MSG_NEW_PAGE: ++page_boundaries_; return delivery_->new_page();
        case WIA_TRANSFER_MSG_DEVICE_STATUS: {
            call.note("status", hresult_name(message.hrErrorStatus));
            // With an error the percentage means nothing.
            if (SUCCEEDED(message.hrErrorStatus))
                expect(transfer_05, message.lPercentComplete >= 0 && message.lPercentComplete <= 100, item_,
                       "the driver reported ", message.lPercentComplete, " percent with a device status");
            const HRESULT result = delivery_->device_status(message.hrErrorStatus, message.lPercentComplete);
            if (FAILED(result) && result == message.hrErrorStatus) unhandled_ = result;
            return result;
        }
        default: return S_OK;
        }
    }

    // Drivers count the bytes of the stream or those of the whole transfer, with or without the image's header.
    bool matches_stream(std::uint64_t reported) const {
        constexpr std::uint64_t header_bytes = 1200;
        const std::uint64_t counts[] = {stream_->size() - (upload_size_ ? 0 : delivery_->habits().prefill),
                                        stream_->size(), stream_->bytes_moved(), total_bytes_ + stream_->bytes_moved()};
        return std::any_of(std::begin(counts), std::end(counts), [&](std::uint64_t count) {
            return std::max(count, reported) - std::min(count, reported) <= header_bytes;
        });
    }

    void close_stream(bool finished) {
        // A message may come before the write that it counts, and more may be written after the last message.
        if (const auto last = std::exchange(report_, std::nullopt);
            last && finished && acquisition_->told == S_OK && acquisition_->context.tymed != TYMED_MULTIPAGE_FILE) {
            expect(transfer_06, last->matched || matches_stream(last->bytes), item_,
                   "the last progress message counted ", last->bytes, " bytes, but the stream has ", stream_->size());
        }
        total_bytes_ += stream_->bytes_moved();
        stream_->close();
        acquisition_->device.retire(std::move(stream_));
    }

    Acquisition* acquisition_;  // Null once the transfer is over.
    std::shared_ptr<Delivery> delivery_;
    std::string item_;
    std::optional<std::uint64_t> upload_size_;
    std::shared_ptr<TransferStream> stream_;
    std::optional<Report> report_;
    std::uint64_t total_bytes_ = 0;
    int page_boundaries_ = 0;
    bool skipped_ = false;
    std::optional<Callback> stopped_by_;
    HRESULT unhandled_ = S_OK;
};

// What the context points to. A WIA 2.0 driver only queries it for the callback above.
class CallbackGateway final : public LentObject<IWiaMiniDrvCallBack, IID_IWiaMiniDrvCallBack> {
public:
    CallbackGateway(Acquisition& acquisition, std::optional<std::uint64_t> upload_size)
        : streams(acquisition, upload_size) {}

    HRESULT STDMETHODCALLTYPE QueryInterface(REFIID id, void** object) override {
        return id == IID_IWiaMiniDrvTransferCallback ? streams.QueryInterface(id, object)
                                                     : LentObject::QueryInterface(id, object);
    }

    HRESULT STDMETHODCALLTYPE MiniDrvCallback(LONG, LONG, LONG, LONG, LONG, PMINIDRV_TRANSFER_CONTEXT, LONG) override {
        return serve("MiniDrvCallback", [](Call&) -> HRESULT {
            throw Error(E_UNEXPECTED, "a driver that reports STI_VERSION_3 must transfer through streams");
        });
    }

    StreamCallback streams;
};

}  // namespace

Outcome acquire_streams(Acquisition& acquisition, LONG flags, std::uint64_t upload_size) {
    const auto gateway = std::make_shared<CallbackGateway>(
        acquisition, flags & WIA_MINIDRV_TRANSFER_UPLOAD ? std::optional(upload_size) : std::nullopt);
    acquisition.context.pIWiaMiniDrvCallBack = gateway.get();
    const Outcome outcome = acquisition.acquire(flags);
    gateway->streams.finish(outcome.result);
    // On Windows the two may be one object, so only their sum must balance.
    acquisition.expect_released(gateway->references() + gateway->streams.references());
    acquisition.device.retire(gateway);
    return outcome;
}

}  // namespace wia
