#pragma once

#include <span>

#include <wia/records.hpp>

namespace wia {

// The client's end of a transfer, for both driver models. Calls come one at a time, from any thread, and may block.
// A result is S_OK to go on, S_FALSE to cancel, or the client's own failure.
class TransferClient {
public:
    virtual ~TransferClient() = default;

    // Whether the client has cancelled of its own accord.
    virtual bool cancelled() = 0;

    // May also return WIA_STATUS_SKIP_ITEM. Each S_OK is followed by one end_stream.
    virtual HRESULT begin_stream(const StreamInfo& stream) = 0;
    virtual HRESULT write(std::uint64_t offset, std::span<const std::uint8_t> bytes) = 0;
    virtual HRESULT resize(std::uint64_t size) = 0;
    // Fills all of `bytes`, which lie within the stream.
    virtual HRESULT read(std::uint64_t offset, std::span<std::uint8_t> bytes) = 0;
    // A page boundary inside a stream that holds several.
    virtual HRESULT new_page() = 0;
    // `whole` says that the driver is known to have finished it.
    virtual HRESULT end_stream(bool whole) = 0;

    virtual HRESULT progress(LONG percent) = 0;
    // May also return WIA_STATUS_NOT_HANDLED.
    virtual HRESULT device_status(HRESULT status) = 0;
};

}  // namespace wia
