#pragma once

#include <functional>
#include <mutex>

#include "transfer_client.hpp"

namespace wia {

// What both driver models need between the driver's callbacks and the client: a cancel or failure that stays in
// force, and the one open stream. Hold lock() for every other call.
class Delivery {
public:
    explicit Delivery(TransferClient& client) : client_(&client), habits_(client.habits()) {}

    [[nodiscard]] std::unique_lock<std::mutex> lock() { return std::unique_lock(mutex_); }

    // S_OK while the transfer may go on, S_FALSE once it is cancelled, and otherwise what went wrong.
    HRESULT verdict();
    const ClientHabits& habits() const { return habits_; }

    bool stream_open() const { return stream_open_; }
    // These return the verdict, except that begin_stream may give no stream.
    HRESULT begin_stream(const StreamInfo& stream);
    HRESULT write(std::uint64_t offset, std::span<const std::uint8_t> bytes);
    HRESULT resize(std::uint64_t size);
    HRESULT read(std::uint64_t offset, std::span<std::uint8_t> bytes);
    // These return only what the callbacks have decided. That a stream failed is for the stream to say.
    HRESULT hear_callback();
    HRESULT new_page();
    HRESULT progress(LONG percent, std::string_view item);
    // An error that the client does not handle comes back unchanged.
    HRESULT device_status(HRESULT status, LONG percent);

    // For a stream that the driver has moved on from.
    void end_stream();
    // For the stream, if any, that is open when drvAcquireItemData returns.
    void end_last_stream(HRESULT result, bool holds_finished_pages);
    // Sends a finished file as one stream. A cancel does not stop it, since it holds the pages from before.
    void send_file(const StreamInfo& stream, const std::function<std::span<const std::uint8_t>()>& next_bytes);
    // Callbacks that come later get E_UNEXPECTED.
    void close() { client_ = nullptr; }

private:
    HRESULT callback_verdict();
    void note_progress();
    HRESULT heed(HRESULT reply);
    void finish_stream(bool whole);
    template <class Access>
    HRESULT access_stream(std::uint64_t end, Access access);

    std::mutex mutex_;
    TransferClient* client_;
    ClientHabits habits_;
    HRESULT verdict_ = S_OK;
    HRESULT stream_failure_ = S_OK;
    bool stream_open_ = false;
    bool stream_lost_data_ = false;
    LONG percent_ = 0;
};

}  // namespace wia
