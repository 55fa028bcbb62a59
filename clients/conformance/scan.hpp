// A transfer as the checker's client saw it.
#pragma once

#include <wia/transfer.hpp>

#include "bench.hpp"
#include "pictures/raster.hpp"

namespace wia::check {

struct ScanPlan {
    TransferOptions options;
    // Chooses for each stream, counted from 0.
    std::function<TransferSink::Choice(int stream)> on_stream;
    // The transfer is broken off beyond these.
    int most_streams = 24;
    std::optional<std::uint64_t> most_bytes;  // For each stream. By default, far more than the settings promise.
};

struct Decoded {
    ImageInfo info;
    Raster raster;
};

// It lies in a file, since a page may be larger than memory.
struct ReceivedStream {
    StreamInfo info;
    ScratchFile file;
    bool whole = false;

    std::uint64_t size() const { return file.size(); }
    // Its first page. Throws an Error if that cannot be read to the end.
    const Decoded& decoded() const;
    bool decodes() const;
    bool same_bytes(const ReceivedStream& other) const;

    mutable std::optional<Decoded> cache;
};

struct Scan {
    HRESULT result = S_OK;
    std::string error;
    std::vector<ReceivedStream> streams;  // Those that were taken.
    std::vector<int> percents;            // The first thousand that were reported.
    int offered = 0;
    int callbacks = 0;
    int new_pages = 0;  // Announced within a stream.
    std::uint64_t bytes_written = 0;
    bool capped = false;

    // The streams that hold anything.
    int files() const;
    bool delivered() const { return SUCCEEDED(result) && result != S_FALSE && files() > 0; }
    // Such as "returned S_OK with 2 pages", or "failed with E_FAIL during page 2".
    std::string summary() const;
};

class ScanRecorder final : public TransferSink {
public:
    ScanRecorder(const ScanPlan& plan, std::uint64_t most_bytes, Bench& bench, Scan& scan)
        : plan_(plan), most_bytes_(most_bytes), bench_(bench), scan_(scan) {}

    // Why the checker could not store the data, if so.
    const std::optional<std::string>& own_failure() const { return own_failure_; }

    Choice begin_stream(const StreamInfo& stream) override;
    void write(std::uint64_t offset, std::span<const std::uint8_t> bytes) override;
    void resize(std::uint64_t size) override;
    void read(std::uint64_t offset, std::span<std::uint8_t> bytes) override;
    void end_stream(bool whole) override { scan_.streams.back().whole = whole; }
    void new_page() override { ++scan_.new_pages; }
    void progress(int percent) override;
    HRESULT device_status(HRESULT status) override;

private:
    void store(const std::function<void()>& step);
    void make_room(std::uint64_t size);

    const ScanPlan& plan_;
    std::uint64_t most_bytes_;
    Bench& bench_;
    Scan& scan_;
    std::uint64_t reached_ = 0;  // In this stream, as is the percentage.
    int percent_ = -1;
    std::optional<std::string> own_failure_;
};

}  // namespace wia::check
