// The driver's end of a WIA 2.0 transfer: it asks for a stream for each page, and reports progress.
#pragma once

#include <cstdint>
#include <span>

#include "com_server.hpp"
#include "failure.hpp"
#include "item.hpp"

namespace drivers {

// Every method throws Failure once the client cancels or fails, so that no callback follows.
class StreamTransfer {
public:
    explicit StreamTransfer(const MINIDRV_TRANSFER_CONTEXT& context);

    // Moves on to a new stream for the item. False if the client skips it.
    bool next_stream(Item item);
    IStream& stream() const { return *stream_; }
    void append(std::span<const BYTE> bytes);
    // For an upload.
    std::uint64_t size() const;
    void read(std::span<BYTE> bytes);

    // Counts bytes that reached the stream in some other way.
    void count(std::size_t bytes) { transferred_ += bytes; }
    std::uint64_t transferred() const { return transferred_; }

    void progress(LONG percent);
    void new_page();
    void device_status(HRESULT status, LONG percent);
    // Offers a fault to the client's error handlers. The transfer ends either way, but the user may choose to cancel.
    void report(const DeviceFault& fault);

private:
    HRESULT send(LONG message, LONG percent, HRESULT status);
    void seek(std::uint64_t distance, DWORD origin);

    Reference<IWiaMiniDrvTransferCallback> callback_;
    Reference<IStream> stream_;
    std::uint64_t transferred_ = 0;
};

}  // namespace drivers
