#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace wia {

// Cuts a byte stream into lines: fill space(), commit() what arrived, then take next() until it gives nothing.
class LineBuffer {
public:
    // Invalidates the lines taken so far.
    std::span<char> space() {
        if (start_ > 0) std::copy(bytes_.data() + start_, bytes_.data() + end_, bytes_.data());
        end_ -= start_;
        searched_ -= start_;
        start_ = 0;
        if (bytes_.size() - end_ < 4096) bytes_.resize(2 * end_ + 16384);
        return std::span(bytes_).subspan(end_);
    }

    void commit(std::size_t count) { end_ += count; }

    std::optional<std::string_view> next() {
        const std::string_view held(bytes_.data(), end_);
        const std::size_t newline = held.find('\n', searched_);
        searched_ = newline == std::string_view::npos ? end_ : newline + 1;
        if (newline == std::string_view::npos) return std::nullopt;
        const std::string_view line = held.substr(start_, newline - start_);
        start_ = searched_;
        return line;
    }

    // The bytes that no line has taken yet.
    std::string_view unfinished() const { return {bytes_.data() + start_, end_ - start_}; }

private:
    std::vector<char> bytes_;
    std::size_t start_ = 0;
    std::size_t searched_ = 0;
    std::size_t end_ = 0;
};

}  // namespace wia
