#pragma once

#include <span>

#include <wia/records.hpp>

namespace wia {

// What a client is entitled to do, though few do.
struct ClientHabits {
    std::uint32_t prefill = 0;   // Bytes that each stream holds already.
    bool move_position = false;  // Each callback moves the stream's position.
    bool forward_only = false;   // Streams refuse to seek backwards.
    bool no_callback = false;    // A WIA 1.0 file transfer has none.
};

// From begin_stream: the client says S_OK, and has no stream to give.
constexpr HRESULT no_stream = 0x00040200;

// The client's end of a transfer, for both driver models. Calls come one at a time, from any thread, and may block.
// A result is S_OK to go on, S_FALSE to cancel, or the client's own failure.
class TransferClient {
public:
    virtual ~TransferClient() = default;

    virtual ClientHabits habits() const { return {}; }
    // Comes first in each SendMessage and MiniDrvCallback.
    virtual HRESULT hear_callback() { return S_OK; }
    // Whether the client has cancelled of its own accord.
    virtual bool cancelled() = 0;

    // May also return WIA_STATUS_SKIP_ITEM or no_stream. Each S_OK is followed by one end_stream.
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
    virtual HRESULT device_status(HRESULT status, LONG percent) = 0;
};

}  // namespace wia
