// A transfer as the checker's client saw it.
#pragma once

#include <wia/transfer.hpp>

namespace wia::check {

struct ScanPlan {
    TransferOptions options;
    // Chooses for each stream, counted from 0.
    std::function<TransferSink::Choice(int stream)> on_stream;
    // The transfer is broken off beyond these.
    int most_streams = 24;
    std::uint64_t most_bytes = std::uint64_t{256} << 20;
};

struct ReceivedStream {
    StreamInfo info;
    Bytes bytes;
    bool whole = false;
};

struct Scan {
    HRESULT result = S_OK;
    std::string error;
    std::vector<ReceivedStream> streams;  // Those that were taken.
    int offered = 0;
    int callbacks = 0;
    std::uint64_t bytes_written = 0;
    bool capped = false;

    // The streams that hold anything.
    int files() const;
    bool delivered() const { return SUCCEEDED(result) && result != S_FALSE && files() > 0; }
    // Such as "returned S_OK with 2 files".
    std::string summary() const;
};

class ScanRecorder final : public TransferSink {
public:
    ScanRecorder(const ScanPlan& plan, Scan& scan) : plan_(plan), scan_(scan) {}

    Choice begin_stream(const StreamInfo& stream) override;
    void write(std::uint64_t offset, std::span<const std::uint8_t> bytes) override;
    void resize(std::uint64_t size) override;
    void read(std::uint64_t offset, std::span<std::uint8_t> bytes) override;
    void end_stream(bool whole) override { scan_.streams.back().whole = whole; }

private:
    Bytes& room_for(std::uint64_t size);

    const ScanPlan& plan_;
    Scan& scan_;
};

}  // namespace wia::check
