#include "scan.hpp"

#include <algorithm>

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia::check {

int Scan::files() const {
    return static_cast<int>(std::count_if(streams.begin(), streams.end(),
                                          [](const ReceivedStream& stream) { return !stream.bytes.empty(); }));
}

std::string Scan::summary() const {
    if (capped) return cat("went on until it was stopped, after ", files(), " files");
    return cat(FAILED(result) ? "failed with " : "returned ", hresult_name(result), " after ", files(),
               files() == 1 ? " file" : " files");
}

TransferSink::Choice ScanRecorder::begin_stream(const StreamInfo& stream) {
    const int number = scan_.offered++;
    scan_.capped = number >= plan_.most_streams;
    const Choice choice = scan_.capped ? Choice::cancel : plan_.on_stream ? plan_.on_stream(number) : Choice::take;
    if (choice == Choice::take) scan_.streams.push_back({stream});
    return choice;
}

Bytes& ScanRecorder::room_for(std::uint64_t size) {
    if (size > plan_.most_bytes || scan_.bytes_written > plan_.most_bytes) {
        scan_.capped = true;
        throw Error(STG_E_MEDIUMFULL, "the scan is larger than the checker takes");
    }
    Bytes& bytes = scan_.streams.back().bytes;
    if (bytes.size() < size) bytes.resize(size);
    return bytes;
}

void ScanRecorder::write(std::uint64_t offset, std::span<const std::uint8_t> bytes) {
    scan_.bytes_written += bytes.size();
    std::copy(bytes.begin(), bytes.end(), room_for(offset + bytes.size()).data() + offset);
}

void ScanRecorder::resize(std::uint64_t size) { room_for(size).resize(size); }

void ScanRecorder::read(std::uint64_t offset, std::span<std::uint8_t> bytes) {
    std::copy_n(room_for(offset + bytes.size()).data() + offset, bytes.size(), bytes.data());
}

}  // namespace wia::check
