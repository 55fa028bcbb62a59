#include "transfer_stream.hpp"

#include <algorithm>

#include <wia/limits.hpp>

#include "call_log.hpp"

namespace wia {

TransferStream::TransferStream(std::shared_ptr<Delivery> delivery, std::string item,
                               std::optional<std::uint64_t> upload_size, HRESULT& told)
    : delivery_(std::move(delivery)),
      item_(std::move(item)),
      upload_(upload_size.has_value()),
      told_(&told),
      prefill_(upload_ ? 0 : delivery_->habits().prefill),
      size_(upload_size.value_or(prefill_)),
      position_(prefill_) {
    AddRef();
}

void TransferStream::close() {
    told_ = nullptr;
    expect(transfer_09, references() <= 0, item_,
           "the stream had not been released when the driver asked for the next one or returned");
    expect(transfer_09, references() >= 0, item_, "the stream was released more often than it was referenced");
}

template <class Body>
HRESULT TransferStream::method(const char* name, Use use, Body body) {
    return serve(name, [&](Call& call) {
        const auto lock = delivery_->lock();
        if (!expect(transfer_09, told_ && references() > 0, item_, name,
                    " was called on a stream that the driver had released or moved on from"))
            return STG_E_REVERTED;
        if (*told_ != S_OK)
            expect(transfer_14, false, item_, name, " was called after the driver had been told ",
                   hresult_name(*told_));
        const bool promised = use == Use::both || use == (upload_ ? Use::upload : Use::download);
        expect(upload_ ? transfer_04 : transfer_03, promised, item_, name,
               " was called, which a client's stream need not have in this direction");
        return body(call);
    });
}

HRESULT TransferStream::unsupported(const char* name) {
    return method(name, Use::neither, [](Call&) { return STG_E_INVALIDFUNCTION; });
}

void TransferStream::check_position(const char* name) {
    if (delivery_->habits().move_position && bytes_moved_ > 0) {
        expect(transfer_08, !std::exchange(position_disturbed_, false), item_, name,
               " followed a callback with no Seek in between");
    }
}

bool TransferStream::spares_prefill(std::uint64_t offset, const char* name) {
    return prefill_ == 0 || expect(transfer_07, offset >= prefill_, item_, name, " at ", offset, " damages the ",
                                   prefill_, " bytes that the stream held already");
}

HRESULT TransferStream::Read(void* buffer, ULONG count, ULONG* done) {
    if (done) *done = 0;
    return method("IStream::Read", Use::upload, [&](Call& call) {
        call.note("bytes", count);
        if (!buffer) return STG_E_INVALIDPOINTER;
        if (position_ < prefill_) return STG_E_ACCESSDENIED;
        check_position("Read");
        const std::size_t length = std::min<std::uint64_t>(count, size_ - std::min(position_, size_));
        const HRESULT result = delivery_->read(position_ - prefill_, {static_cast<std::uint8_t*>(buffer), length});
        if (result == S_FALSE) return E_ABORT;
        if (FAILED(result)) return *told_ = result;
        position_ += length;
        if (upload_) bytes_moved_ += length;
        if (done) *done = static_cast<ULONG>(length);
        return S_OK;
    });
}

// A write after a cancel is dropped but succeeds, since a driver learns of a cancel from its callback.
HRESULT TransferStream::Write(const void* buffer, ULONG count, ULONG* done) {
    if (done) *done = 0;
    return method("IStream::Write", Use::download, [&](Call& call) {
        call.note("at", static_cast<std::int64_t>(position_)).note("bytes", count);
        if (upload_) return STG_E_ACCESSDENIED;
        if (!buffer && count > 0) return STG_E_INVALIDPOINTER;
        check_position("Write");
        HRESULT result = S_OK;
        if (count > 0 && spares_prefill(position_, "Write"))
            result = delivery_->write(position_ - prefill_, {static_cast<const std::uint8_t*>(buffer), count});
        if (FAILED(result)) return *told_ = result;
        position_ += count;
        bytes_moved_ += count;
        if (count > 0) size_ = std::max(size_, position_);
        if (done) *done = count;
        return S_OK;
    });
}

HRESULT TransferStream::Seek(LARGE_INTEGER distance, DWORD origin, ULARGE_INTEGER* position) {
    return method("IStream::Seek", Use::both, [&](Call& call) {
        call.note("distance", distance.QuadPart).note("origin", origin);
        if (origin > STREAM_SEEK_END) return STG_E_INVALIDFUNCTION;
        const std::uint64_t from = origin == STREAM_SEEK_SET ? 0 : origin == STREAM_SEEK_CUR ? position_ : size_;
        const std::uint64_t target = from + static_cast<std::uint64_t>(distance.QuadPart);
        if (target > limits::stream_bytes)
            throw Error(STG_E_SEEKERROR, cat("a position must be between 0 and ", limits::stream_bytes));
        if (delivery_->habits().forward_only && target < position_) return STG_E_INVALIDFUNCTION;
        position_ = target;
        if (origin != STREAM_SEEK_CUR) position_disturbed_ = false;
        if (position) position->QuadPart = position_;
        return S_OK;
    });
}

HRESULT TransferStream::SetSize(ULARGE_INTEGER size) {
    return method("IStream::SetSize", Use::download, [&](Call& call) {
        call.note("bytes", static_cast<std::int64_t>(size.QuadPart));
        if (upload_) return STG_E_ACCESSDENIED;
        if (!spares_prefill(size.QuadPart, "SetSize")) return S_OK;
        if (const HRESULT result = delivery_->resize(size.QuadPart - prefill_); FAILED(result)) return *told_ = result;
        size_ = size.QuadPart;
        return S_OK;
    });
}

HRESULT TransferStream::Stat(STATSTG* status, DWORD) {
    return method("IStream::Stat", Use::upload, [&](Call&) {
        if (!status) return STG_E_INVALIDPOINTER;
        *status = {};
        status->type = STGTY_STREAM;
        status->cbSize.QuadPart = size_;
        status->grfMode = upload_ ? STGM_READ : STGM_READWRITE;
        return S_OK;
    });
}

HRESULT TransferStream::Commit(DWORD) {
    return method("IStream::Commit", Use::neither, [](Call&) { return S_OK; });
}

HRESULT TransferStream::CopyTo(IStream*, ULARGE_INTEGER, ULARGE_INTEGER*, ULARGE_INTEGER*) {
    return unsupported("IStream::CopyTo");
}
HRESULT TransferStream::Revert() { return unsupported("IStream::Revert"); }
HRESULT TransferStream::LockRegion(ULARGE_INTEGER, ULARGE_INTEGER, DWORD) { return unsupported("IStream::LockRegion"); }
HRESULT TransferStream::UnlockRegion(ULARGE_INTEGER, ULARGE_INTEGER, DWORD) {
    return unsupported("IStream::UnlockRegion");
}
HRESULT TransferStream::Clone(IStream**) { return unsupported("IStream::Clone"); }

}  // namespace wia
