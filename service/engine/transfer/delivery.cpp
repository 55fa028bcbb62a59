#include "delivery.hpp"

#include <algorithm>

#include <wia/limits.hpp>

#include "call_log.hpp"

namespace wia {

HRESULT Delivery::verdict() { return FAILED(stream_failure_) ? stream_failure_ : callback_verdict(); }

HRESULT Delivery::callback_verdict() {
    if (!client_) return E_UNEXPECTED;
    if (verdict_ == S_OK && client_->cancelled()) verdict_ = S_FALSE;
    return verdict_;
}

// A driver that goes on after a refusal gets nowhere, however busy it is.
void Delivery::note_progress() {
    if (verdict() == S_OK) CallLog::progress();
}

HRESULT Delivery::heed(HRESULT reply) {
    if (verdict_ == S_OK && (reply == S_FALSE || FAILED(reply))) verdict_ = reply;
    return callback_verdict();
}

HRESULT Delivery::hear_callback() {
    return callback_verdict() == S_OK ? heed(client_->hear_callback()) : callback_verdict();
}

HRESULT Delivery::begin_stream(const StreamInfo& stream) {
    if (verdict() != S_OK) return verdict();
    note_progress();
    const HRESULT reply = client_->begin_stream(stream);
    stream_open_ = reply == S_OK;
    stream_lost_data_ = false;
    percent_ = 0;
    return reply == S_OK || reply == WIA_STATUS_SKIP_ITEM || reply == no_stream ? reply : heed(reply);
}

template <class Access>
HRESULT Delivery::access_stream(std::uint64_t end, Access access) {
    if (end > limits::stream_bytes) {
        stream_lost_data_ = true;
        throw Error(STG_E_MEDIUMFULL, cat("a stream can hold at most ", limits::stream_bytes, " bytes"));
    }
    const HRESULT reply = verdict() == S_OK ? access() : verdict();
    if (reply == S_OK)
        CallLog::progress();
    else
        stream_lost_data_ = true;
    return FAILED(reply) ? stream_failure_ = reply : heed(reply);
}

HRESULT Delivery::write(std::uint64_t offset, std::span<const std::uint8_t> bytes) {
    return access_stream(offset + bytes.size(), [&] { return client_->write(offset, bytes); });
}

HRESULT Delivery::resize(std::uint64_t size) {
    return access_stream(size, [&] { return client_->resize(size); });
}

HRESULT Delivery::read(std::uint64_t offset, std::span<std::uint8_t> bytes) {
    return access_stream(offset + bytes.size(), [&] { return client_->read(offset, bytes); });
}

HRESULT Delivery::new_page() { return callback_verdict() == S_OK ? heed(client_->new_page()) : callback_verdict(); }

HRESULT Delivery::progress(LONG percent, std::string_view item) {
    expect(transfer_05, percent >= 0 && percent <= 100, item, "the driver reported ", percent, " percent");
    if (callback_verdict() != S_OK) return callback_verdict();
    note_progress();
    percent_ = percent;
    return heed(client_->progress(std::clamp<LONG>(percent, 0, 100)));
}

HRESULT Delivery::device_status(HRESULT status, LONG percent) {
    if (callback_verdict() != S_OK) return callback_verdict();
    note_progress();
    const HRESULT reply = client_->device_status(status, std::clamp<LONG>(percent, 0, 100));
    if (reply != WIA_STATUS_NOT_HANDLED) return heed(reply);
    return FAILED(status) ? status : callback_verdict();
}

void Delivery::finish_stream(bool whole) {
    if (std::exchange(stream_open_, false)) heed(client_->end_stream(whole && !stream_lost_data_));
}

void Delivery::send_file(const StreamInfo& stream, const std::function<std::span<const std::uint8_t>()>& next_bytes) {
    if (FAILED(verdict())) return;
    HRESULT reply = client_->begin_stream(stream);
    if (reply == S_OK) {
        std::uint64_t offset = 0;
        for (auto bytes = next_bytes(); !bytes.empty() && reply == S_OK; offset += bytes.size(), bytes = next_bytes()) {
            CallLog::progress();
            reply = client_->write(offset, bytes);
        }
        heed(client_->end_stream(reply == S_OK));
    }
    heed(reply);
}

void Delivery::end_stream() { finish_stream(verdict() == S_OK || percent_ == 100); }

void Delivery::end_last_stream(HRESULT result, bool holds_finished_pages) {
    // After a jam or a cancel, the last stream is the page that went wrong or else the finished one before it.
    const bool succeeded = SUCCEEDED(result) && result != S_FALSE && verdict() == S_OK;
    finish_stream(succeeded || percent_ == 100 || holds_finished_pages);
}

}  // namespace wia
