// WIA 1.0: the driver fills the service's buffer, and sends it as bands or writes it to a file.
#include <algorithm>

#include "transfer.hpp"
#include "transfer_buffer.hpp"
#include "transfer_file.hpp"

namespace wia {
namespace {

constexpr LONG smallest_buffer = 4096;
constexpr LONG largest_client_buffer = 64 << 20;
constexpr std::size_t file_chunk_bytes = std::size_t{1} << 20;

// A band at the start of the file that is no longer than this only repairs its header.
constexpr LONG longest_header_repair = 16;

// Turns the bands of each file into one stream for the client. A file is a page, except with TYMED_MULTIPAGE_CALLBACK.
class BandCallback final : public LentObject<IWiaMiniDrvCallBack, IID_IWiaMiniDrvCallBack> {
public:
    BandCallback(Acquisition& acquisition, TransferBuffer* buffer)
        : acquisition_(&acquisition),
          delivery_(acquisition.delivery),
          buffer_(buffer),
          item_(acquisition.item.full_name()),
          banded_(acquisition.context.bTransferDataCB),
          multipage_(acquisition.context.tymed == TYMED_MULTIPAGE_CALLBACK &&
                     acquisition.stream.format != WiaImgFmt_MEMORYBMP && acquisition.stream.format != WiaImgFmt_BMP),
          promised_bytes_(acquisition.context.lItemSize) {}

    HRESULT STDMETHODCALLTYPE MiniDrvCallback(LONG reason, LONG, LONG percent, LONG offset, LONG length,
                                              PMINIDRV_TRANSFER_CONTEXT context, LONG) override {
        return serve("MiniDrvCallback", [&](Call& call) {
            call.note("reason", reason).note("percent", percent).note("offset", offset).note("length", length);
            const auto lock = delivery_->lock();
            if (!acquisition_) throw Error(E_UNEXPECTED, "the transfer is over");
            const bool allowed =
                reason != IT_MSG_DATA_HEADER && reason != IT_MSG_TERMINATION && (reason != IT_MSG_DATA || banded_);
            expect(transfer_29, allowed, item_, "the driver sent ",
                   reason == IT_MSG_DATA ? "IT_MSG_DATA in a file transfer"
                                         : "IT_MSG_DATA_HEADER or IT_MSG_TERMINATION, which are the service's to send");
            delivery_->hear_callback();
            if (reason == IT_MSG_DATA && banded_) send_band(context ? *context : acquisition_->context, offset, length);
            if (reason == IT_MSG_NEW_PAGE) end_page();
            if (reason == IT_MSG_DATA || reason == IT_MSG_STATUS) delivery_->progress(percent, item_);
            const HRESULT result = delivery_->verdict();
            if (acquisition_->told == S_OK) acquisition_->told = result;
            return result;
        });
    }

    void finish(HRESULT result) {
        const auto lock = delivery_->lock();
        if (result == S_OK) check_file();
        delivery_->end_last_stream(result, file_ && file_->finished_pages > 0);
        acquisition_ = nullptr;
    }

private:
    struct File {
        std::int64_t start = 0;  // Some drivers count offsets from the first page, and some from this one.
        std::int64_t end = 0;
        std::int64_t sent = 0;
        int finished_pages = 0;
        bool between_pages = false;
    };

    void send_band(const MINIDRV_TRANSFER_CONTEXT& context, LONG offset, LONG length) {
        if (offset < 0 || length < 0 || !context.pTransferBuffer)
            throw Error(E_INVALIDARG, "the band has a negative offset or length, or no buffer");
        if (!expect(memory_08, !buffer_->overrun_by(context.pTransferBuffer, length), item_, "a band of ", length,
                    " bytes is larger than lBufferSize"))
            throw Error(E_INVALIDARG, "the band is larger than the buffer");
        if (length == 0) return;
        // A driver that starts again from 0 sends a file for each page after all.
        if (file_ && std::exchange(file_->between_pages, false) && offset == 0 && length > longest_header_repair)
            end_file();
        if (!file_) {
            file_ = File{.start = offset >= previous_end_ ? previous_end_ : 0};
            delivery_->begin_stream(acquisition_->stream);
        }
        if (offset < file_->start) throw Error(E_INVALIDARG, "the band lies before its page");
        const std::span<const BYTE> band(context.pTransferBuffer, static_cast<std::size_t>(length));
        buffer_->check_band(band, item_);
        buffer_->check(acquisition_->context, item_);
        if (delivery_->stream_open()) delivery_->write(static_cast<std::uint64_t>(offset - file_->start), band);
        file_->end = std::max(file_->end, std::int64_t{offset} + length);
        file_->sent += length;
        buffer_->alternate(acquisition_->context);
    }

    void check_file() const {
        if (!file_ || delivery_->verdict() != S_OK) return;
        const std::int64_t size = file_->end - file_->start;
        expect(transfer_28, file_->sent >= size, item_, "the bands leave gaps: they hold ", file_->sent, " of ", size,
               " bytes");
        expect(transfer_28, promised_bytes_ == 0 || multipage_ || size == promised_bytes_, item_, "the bands make ",
               size, " bytes, but WIA_IPA_ITEM_SIZE is ", promised_bytes_);
    }

    void end_page() {
        if (!file_) return;
        if (!multipage_) return end_file();
        ++file_->finished_pages;
        file_->between_pages = true;
        delivery_->new_page();
    }

    void end_file() {
        check_file();
        previous_end_ = file_->end;
        file_.reset();
        delivery_->end_stream();
    }

    Acquisition* acquisition_;  // Null once the transfer is over.
    std::shared_ptr<Delivery> delivery_;
    TransferBuffer* buffer_;  // Null only in a file transfer.
    std::string item_;
    bool banded_;
    bool multipage_;  // A bitmap holds one image, whatever the medium.
    LONG promised_bytes_;
    std::optional<File> file_;
    std::int64_t previous_end_ = 0;
};

bool keeps_file(const MINIDRV_TRANSFER_CONTEXT& context, HRESULT result) {
    if (SUCCEEDED(result) && result != S_FALSE) return true;
    const bool paper_trouble =
        result == WIA_ERROR_PAPER_JAM || result == WIA_ERROR_PAPER_EMPTY || result == WIA_ERROR_PAPER_PROBLEM;
    return context.tymed == TYMED_MULTIPAGE_FILE && (paper_trouble || context.lCurIfdOffset != 0);
}

void send_file(Acquisition& acquisition, TransferFile& file, const TransferBuffer* buffer, HRESULT result) {
    const MINIDRV_TRANSFER_CONTEXT& context = acquisition.context;
    if (!keeps_file(context, result)) return;
    if (file.seek(0, FILE_END) == 0) {
        if (result != S_OK || !buffer || context.lItemSize <= 0 ||
            buffer->overrun_by(context.pBaseBuffer, context.lItemSize))
            return;
        CallLog::log(LogLevel::warning,
                     "drvAcquireItemData wrote nothing to the file, so the service writes the buffer for it");
        file.write({context.pBaseBuffer, static_cast<std::size_t>(context.lItemSize)});
    }
    file.seek(0, FILE_BEGIN);
    Bytes chunk(file_chunk_bytes);
    const auto lock = acquisition.delivery->lock();
    acquisition.delivery->send_file(acquisition.stream, [&] { return file.read(chunk); });
}

}  // namespace

Outcome acquire_bands(Acquisition& acquisition, const TransferOptions& options) {
    MINIDRV_TRANSFER_CONTEXT& context = acquisition.context;
    const bool banded = context.tymed == TYMED_CALLBACK || context.tymed == TYMED_MULTIPAGE_CALLBACK;
    const LONG minimum = std::max(acquisition.minimum_buffer_size, smallest_buffer);
    std::optional<TransferBuffer> buffer;
    std::optional<TransferFile> file;
    if (banded) {
        const LONG parts = options.double_buffering ? 2 : 1;
        buffer.emplace(context, std::max(std::min(options.buffer_size, largest_client_buffer) / parts, minimum), parts);
    } else {
        context.hFile = file.emplace().handle();
        if (context.lItemSize > 0) buffer.emplace(context, std::max(context.lItemSize, minimum), 1);
    }
    context.bTransferDataCB = banded;
    TransferBuffer* allocated = buffer ? &*buffer : nullptr;
    const auto callback = std::make_shared<BandCallback>(acquisition, allocated);
    context.pIWiaMiniDrvCallBack = !banded && acquisition.delivery->habits().no_callback ? nullptr : callback.get();

    Outcome outcome = call_wia("drvWriteItemProperties", [&](Call& call, LONG* device_error) {
                          call.note("item", acquisition.item.full_name());
                          return acquisition.device.driver().wia().drvWriteItemProperties(acquisition.item.context(), 0,
                                                                                          &context, device_error);
                      }).unless_unimplemented();
    if (!outcome.failed()) outcome = acquisition.acquire(0);

    callback->finish(outcome.result);
    acquisition.expect_released(callback->references());
    acquisition.device.retire(callback);
    if (buffer) buffer->check(context, acquisition.item.full_name());
    if (file) send_file(acquisition, *file, allocated, outcome.result);
    return outcome;
}

}  // namespace wia
