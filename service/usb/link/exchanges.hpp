// What the recorded driver sent, each with the answer that it brought.
#pragma once

#include "recorded_transfers.hpp"

namespace wia::usb {

// One message from the device. For Endpoint::control, the data of the request itself.
struct Reply {
    Endpoint endpoint{};
    WireStatus status = WireStatus::ok;
    Bytes data;

    bool operator==(const Reply&) const = default;
};

// All that tells one request from another. Empty for one that is too long to be a poll.
using RequestKey = std::string;
RequestKey key_of(Endpoint endpoint, const Setup& setup, View data);

struct Exchange {
    RecordedTransfer request;  // With the status of its completion.
    RequestKey key;
    // Only if it is a question: a short request with a short answer, as a poll of the status is.
    std::vector<Reply> answer;
    bool brings_data = false;
    PacketNumber end = PacketNumber::beyond_all;  // The next request.

    bool is_question() const { return !answer.empty(); }
};

// A place among them, which can be copied. Standard requests are left out, since the system makes most of them.
class ExchangeCursor {
public:
    ExchangeCursor(const CaptureFile& file, BusAddress device);

    // Null at the end.
    const Exchange* get() const { return current_ ? &*current_ : nullptr; }
    void advance();

private:
    const CaptureFile* file_;
    TransferCursor transfers_;
    std::optional<Exchange> current_;
    std::optional<RecordedTransfer> following_;
};

}  // namespace wia::usb
