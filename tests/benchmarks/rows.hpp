// The rows of the table, and a client for the pages that they measure.
#pragma once

#include <cstdio>
#include <cstring>

#include <wia/transfer.hpp>

namespace wia::test {

struct Bound {
    const char* words;
    double limit;
    bool upper;
};

inline Bound at_least(double limit) { return {"at least", limit, false}; }
inline Bound at_most(double limit) { return {"at most", limit, true}; }

inline std::string figure(double value, const char* unit) {
    char text[40];
    std::snprintf(text, sizeof text, "%.3g %s", value, unit);
    return text;
}

inline std::string rate_text(double rate) { return figure(rate / 1e9, "GB/s"); }
inline std::string time_text(double seconds) {
    return seconds < 1e-3 ? figure(seconds * 1e6, "us")
           : seconds < 1  ? figure(seconds * 1e3, "ms")
                          : figure(seconds, "s");
}

inline void row(const std::string& work, const std::string& measured, double ratio, const char* against, Bound bound) {
    const bool met = bound.upper ? ratio <= bound.limit : ratio >= bound.limit;
    std::printf("| %s | %s | %s | %s %g: %s |\n", work.c_str(), measured.c_str(), figure(ratio, against).c_str(),
                bound.words, bound.limit, met ? "met" : "missed");
    std::fflush(stdout);
}

// Copies the data out, as sane_read does for its caller.
class CopyingSink final : public TransferSink {
public:
    void write(std::uint64_t, std::span<const std::uint8_t> bytes) override {
        std::memcpy(buffer_.data(), bytes.data(), bytes.size());
        total += bytes.size();
    }

    std::size_t total = 0;

private:
    Bytes buffer_ = Bytes(std::size_t{1} << 20);
};

}  // namespace wia::test
