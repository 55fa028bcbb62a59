#include "scan.hpp"

#include <algorithm>

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia::check {

const Decoded& ReceivedStream::decoded() const {
    if (cache) return *cache;
    const auto reader = read_image(file.map());
    Raster raster = reduce(*reader);
    return cache.emplace(Decoded{reader->info(), std::move(raster)});
}

bool ReceivedStream::decodes() const {
    try {
        return decoded(), true;
    } catch (const Error&) {
        return false;
    }
}

bool ReceivedStream::same_bytes(const ReceivedStream& other) const {
    return as_text(file.map().bytes()) == as_text(other.file.map().bytes());
}

int Scan::files() const {
    return static_cast<int>(
        std::count_if(streams.begin(), streams.end(), [](const ReceivedStream& stream) { return stream.size() > 0; }));
}

std::string Scan::summary() const {
    const int pages = files();
    if (!capped && SUCCEEDED(result))
        return cat("returned ", hresult_name(result), " with ", pages == 0 ? "no" : cat(pages),
                   pages > 1 ? " pages" : " page");
    const bool in_page = !streams.empty() && !streams.back().whole && !streams.back().decodes();
    return cat(capped ? "went on until it was stopped" : "failed with " + hresult_name(result),
               in_page      ? cat(" during page ", offered)
               : pages == 0 ? " before its first page"
                            : cat(" after page ", pages));
}

TransferSink::Choice ScanRecorder::begin_stream(const StreamInfo& stream) {
    const int number = scan_.offered++;
    scan_.capped = number >= plan_.most_streams;
    if (scan_.capped) return Choice::cancel;
    bench_.start_page();
    reached_ = 0;
    percent_ = -1;
    const Choice choice = plan_.on_stream ? plan_.on_stream(number) : Choice::take;
    if (choice == Choice::take)
        store([&] { scan_.streams.push_back({stream, ScratchFile(std::filesystem::temp_directory_path())}); });
    return choice;
}

void ScanRecorder::store(const std::function<void()>& step) {
    try {
        step();
    } catch (const Error& error) {
        own_failure_ = error.what();
        throw;
    }
}

void ScanRecorder::make_room(std::uint64_t size) {
    if (size <= most_bytes_ && reached_ <= most_bytes_) return;
    scan_.capped = true;
    throw Error(STG_E_MEDIUMFULL, "the scan is larger than the checker takes");
}

void ScanRecorder::write(std::uint64_t offset, std::span<const std::uint8_t> bytes) {
    scan_.bytes_written += bytes.size();
    reached_ += bytes.size();
    make_room(offset + bytes.size());
    bench_.note_progress();
    store([&] { scan_.streams.back().file.write(offset, bytes); });
}

void ScanRecorder::resize(std::uint64_t size) {
    make_room(size);
    store([&] { scan_.streams.back().file.resize(size); });
}

void ScanRecorder::read(std::uint64_t offset, std::span<std::uint8_t> bytes) {
    store([&] { scan_.streams.back().file.read(offset, bytes); });
}

void ScanRecorder::progress(int percent) {
    if (scan_.percents.size() < 1000) scan_.percents.push_back(percent);
    if (percent > percent_) bench_.note_progress();
    percent_ = std::max(percent, percent_);
}

// A lamp may take minutes to warm up.
HRESULT ScanRecorder::device_status(HRESULT status) {
    if (SUCCEEDED(status)) bench_.note_progress();
    return WIA_STATUS_NOT_HANDLED;
}

}  // namespace wia::check
