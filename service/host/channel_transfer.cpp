#include "channel_transfer.hpp"

#include <cstring>
#include <utility>

namespace wia {
namespace {

// A slow scanner's rows reach the client this soon, without waiting to fill a slot.
constexpr std::chrono::milliseconds longest_gathering{50};

}  // namespace

void ChannelTransfer::on_reply(HRESULT result) {
    {
        const std::lock_guard lock(mutex_);
        replies_.push_back(result);
    }
    changed_.notify_one();
}

void ChannelTransfer::on_cancel(bool abandon) {
    {
        const std::lock_guard lock(mutex_);
        cancelled_ = true;
        abandoned_ = abandoned_ || abandon;
    }
    changed_.notify_one();
}

void ChannelTransfer::post(const char* kind, Json message, bool wants_reply) {
    message["kind"] = kind;
    message["reply"] = wants_reply;
    if (wants_reply) ++outstanding_;
    channel_.notify("transfer.message", message);
}

HRESULT ChannelTransfer::settle(std::size_t limit) {
    HRESULT last = S_OK;
    for (std::unique_lock lock(mutex_); outstanding_ > limit; --outstanding_) {
        changed_.wait(lock, [this] { return abandoned_ || !replies_.empty(); });
        last = abandoned_ ? S_FALSE : replies_.front();
        if (!abandoned_) replies_.pop_front();
        if (data_result_ == S_OK && (limit > 0 || outstanding_ > 1)) data_result_ = last;
    }
    return last;
}

void ChannelTransfer::flush() {
    if (gathered_ == 0) return;
    post("data", {{"slot", slot_}, {"offset", gathered_offset_}, {"length", std::exchange(gathered_, 0)}}, true);
    slot_ = (slot_ + 1) % slot_count;
    settle(slot_count - 1);
}

HRESULT ChannelTransfer::ask(const char* kind, Json message) {
    flush();
    post(kind, std::move(message), true);
    const HRESULT reply = settle(0);
    return data_result_ != S_OK ? data_result_ : reply;
}

HRESULT ChannelTransfer::begin_stream(const StreamInfo& stream) {
    percent_ = -1;
    return ask("stream", stream);
}

HRESULT ChannelTransfer::write(std::uint64_t offset, std::span<const std::uint8_t> bytes) {
    if (offset != gathered_offset_ + gathered_) flush();
    while (!bytes.empty() && data_result_ == S_OK) {
        if (gathered_ == 0) {
            gathered_offset_ = offset;
            gathering_since_ = Clock::now();
        }
        const std::size_t length = std::min(bytes.size(), slot_bytes - gathered_);
        std::memcpy(memory_.slot(slot_).data() + gathered_, bytes.data(), length);
        gathered_ += length;
        offset += length;
        bytes = bytes.subspan(length);
        if (gathered_ == slot_bytes) flush();
    }
    return data_result_;
}

HRESULT ChannelTransfer::resize(std::uint64_t size) { return ask("resize", {{"size", size}}); }

HRESULT ChannelTransfer::read(std::uint64_t offset, std::span<std::uint8_t> bytes) {
    flush();
    while (!bytes.empty()) {
        const std::size_t length = std::min(bytes.size(), slot_bytes);
        if (const HRESULT reply = ask("read", {{"slot", slot_}, {"offset", offset}, {"length", length}}); reply != S_OK)
            return reply;
        std::memcpy(bytes.data(), memory_.slot(slot_).data(), length);
        offset += length;
        bytes = bytes.subspan(length);
    }
    return S_OK;
}

HRESULT ChannelTransfer::new_page() {
    flush();
    post("page", Json::object(), false);
    return data_result_;
}

HRESULT ChannelTransfer::end_stream(bool whole) { return ask("end", {{"whole", whole}}); }

HRESULT ChannelTransfer::progress(LONG percent) {
    if (gathered_ > 0 && Clock::now() - gathering_since_ > longest_gathering) flush();
    if (std::exchange(percent_, percent) != percent) post("progress", {{"percent", percent}}, false);
    return data_result_;
}

HRESULT ChannelTransfer::device_status(HRESULT status, LONG percent) {
    return ask("status", {{"status", status}, {"symbol", hresult_name(status)}, {"percent", percent}});
}

}  // namespace wia
