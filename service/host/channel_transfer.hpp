#pragma once

#include <condition_variable>
#include <deque>

#include <wia/shared_memory.hpp>

#include "daemon_channel.hpp"
#include "transfer_client.hpp"

namespace wia {

// The client's end of one transfer, reached through messages and the connection's shared memory. Small writes are
// gathered into a slot, and the driver runs ahead of the client by as many slots as there are.
class ChannelTransfer final : public TransferClient {
public:
    ChannelTransfer(DaemonChannel& channel, const SharedMemory& memory) : channel_(channel), memory_(memory) {}

    // These come from the thread that reads the channel.
    void on_reply(HRESULT result);
    // After `abandon`, nothing waits for the client any more.
    void on_cancel(bool abandon);

    bool cancelled() override { return cancelled_; }
    HRESULT begin_stream(const StreamInfo& stream) override;
    HRESULT write(std::uint64_t offset, std::span<const std::uint8_t> bytes) override;
    HRESULT resize(std::uint64_t size) override;
    HRESULT read(std::uint64_t offset, std::span<std::uint8_t> bytes) override;
    HRESULT new_page() override;
    HRESULT end_stream(bool whole) override;
    HRESULT progress(LONG percent) override;
    HRESULT device_status(HRESULT status, LONG percent) override;

private:
    using Clock = std::chrono::steady_clock;

    void post(const char* kind, Json message, bool wants_reply);
    // Sends what is gathered, then the message, and waits for its reply.
    HRESULT ask(const char* kind, Json message);
    void flush();
    // Takes replies until at most `limit` are outstanding, and returns the last.
    HRESULT settle(std::size_t limit);

    DaemonChannel& channel_;
    const SharedMemory& memory_;

    std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<HRESULT> replies_;
    bool abandoned_ = false;
    std::atomic<bool> cancelled_ = false;

    std::size_t outstanding_ = 0;
    HRESULT data_result_ = S_OK;  // The first reply to data that was not S_OK.
    std::size_t slot_ = 0;
    std::uint64_t gathered_offset_ = 0;
    std::size_t gathered_ = 0;
    Clock::time_point gathering_since_;
    LONG percent_ = -1;
};

}  // namespace wia
