// Plays the device of a capture. docs/usb.md says what may differ from the recording.
#pragma once

#include <deque>

#include "device_server.hpp"
#include "exchanges.hpp"
#include "recorded_device.hpp"

namespace wia::usb {

// Requests must come in the recorded order. An IN pipe is a stream, whose data can be read once the requests that came
// before it have been made. Where the driver departs from the recording, a method throws an Error that says how.
class Replay {
public:
    Replay(const CaptureFile& file, const std::vector<DeviceIds>& wanted, DeviceServer& server);

    Exported device() const;
    void handle(const DeviceServer::Request& request);
    // A read waits, though the recorded driver never had to on that pipe.
    bool is_starving() const { return starving_read() != nullptr; }
    // For when the driver has sent nothing more for a while.
    void feed_starving_read();

private:
    struct Question {
        std::uint64_t times = 0;  // In the whole capture.
        bool asked = false;
        std::vector<Reply> answer;  // The latest so far, or else the first to come.
    };

    struct Source {
        TransferCursor cursor;
        std::optional<RecordedTransfer> front;
        std::size_t taken = 0;
        std::deque<Reply> repeats;                                  // Answers to polls that were not recorded.
        std::deque<std::pair<PacketNumber, PacketNumber>> skipped;  // Answers to polls that were not made.
    };

    void answer_standard(const Header& header);
    void take_request(const Header& header, View data);
    bool begins_with(const Exchange& exchange, const Header& header, View data) const;
    void consume(const Header& header, View data);
    std::size_t length_of_poll(const ExchangeCursor& at, const RequestKey& asked) const;
    void skip_exchange();
    void pass_exchange();
    bool repeat(const Header& header, const RequestKey& key);
    Error divergence(const Exchange* expected, std::size_t from, const Header& header, View data) const;

    Source& source_of(Endpoint endpoint);
    const RecordedTransfer* readable(Endpoint endpoint);
    bool serve(const Header& read);
    void serve_reads();
    const Header* starving_read() const;

    const CaptureFile& file_;
    DeviceServer& server_;
    const RecordedDevice device_;
    std::map<RequestKey, Question> questions_;
    ExchangeCursor next_;
    std::size_t written_ = 0;  // Of the next exchange's data.
    // The last question, and the request before it if that had no answer, as when it selects a register.
    RequestKey last_question_, last_selector_, last_order_;
    std::map<Endpoint, Source> sources_;
    std::vector<Header> reads_;
    Bytes data_;
};

}  // namespace wia::usb
