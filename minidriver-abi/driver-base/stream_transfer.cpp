#include "stream_transfer.hpp"

#include "text.hpp"

namespace drivers {

StreamTransfer::StreamTransfer(const MINIDRV_TRANSFER_CONTEXT& context) {
    if (!context.pIWiaMiniDrvCallBack) throw Failure(E_INVALIDARG, "the transfer has no callback");
    void* callback = nullptr;
    check(context.pIWiaMiniDrvCallBack->QueryInterface(IID_IWiaMiniDrvTransferCallback, &callback));
    callback_.reset(static_cast<IWiaMiniDrvTransferCallback*>(callback));
}

bool StreamTransfer::next_stream(Item item) {
    stream_.reset();
    transferred_ = 0;
    const Bstr name = make_bstr(item.text(WIA_IPA_ITEM_NAME));
    const Bstr full_name = make_bstr(item.text(WIA_IPA_FULL_ITEM_NAME));
    IStream* stream = nullptr;
    const HRESULT result = callback_->GetNextStream(0, name.get(), full_name.get(), &stream);
    stream_.reset(stream);
    check_callback(result);
    if (result == WIA_STATUS_SKIP_ITEM) return false;
    if (!stream_) throw Failure(E_POINTER, "GetNextStream succeeded without a stream");
    return true;
}

// The stream may have held data before, and the client may move its position during any callback.
void StreamTransfer::append(std::span<const BYTE> bytes) {
    seek(0, STREAM_SEEK_END);
    ULONG written = 0;
    check(stream_->Write(bytes.data(), static_cast<ULONG>(bytes.size()), &written));
    if (written != bytes.size()) throw Failure(STG_E_MEDIUMFULL, "the stream took only part of the data");
    transferred_ += written;
}

std::uint64_t StreamTransfer::size() const {
    STATSTG status{};
    check(stream_->Stat(&status, STATFLAG_NONAME));
    return status.cbSize.QuadPart;
}

void StreamTransfer::read(std::span<BYTE> bytes) {
    seek(transferred_, STREAM_SEEK_SET);
    ULONG received = 0;
    check(stream_->Read(bytes.data(), static_cast<ULONG>(bytes.size()), &received));
    if (received != bytes.size()) throw Failure(STG_E_READFAULT, "the stream ended early");
    transferred_ += received;
}

void StreamTransfer::progress(LONG percent) { check_callback(send(WIA_TRANSFER_MSG_STATUS, percent, S_OK)); }

void StreamTransfer::new_page() { check_callback(send(WIA_TRANSFER_MSG_NEW_PAGE, 0, S_OK)); }

void StreamTransfer::device_status(HRESULT status, LONG percent) {
    check_callback(send(WIA_TRANSFER_MSG_DEVICE_STATUS, percent, status));
}

// A fault that nobody handles comes back unchanged.
void StreamTransfer::report(const DeviceFault& fault) {
    const HRESULT answer = send(WIA_TRANSFER_MSG_DEVICE_STATUS, 0, fault.result());
    if (answer != fault.result()) check_callback(answer);
}

HRESULT StreamTransfer::send(LONG message, LONG percent, HRESULT status) {
    WiaTransferParams parameters{message, percent, transferred_, status};
    return callback_->SendMessage(0, &parameters);
}

void StreamTransfer::seek(std::uint64_t distance, DWORD origin) {
    LARGE_INTEGER move{};
    move.QuadPart = static_cast<LONGLONG>(distance);
    check(stream_->Seek(move, origin, nullptr));
}

}  // namespace drivers
