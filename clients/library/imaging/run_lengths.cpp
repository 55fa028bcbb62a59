// BMP's run-length coding. The rows come last first, so one pass finds where each starts.
#include <algorithm>
#include <utility>

#include "stored_rows.hpp"

namespace wia::codecs {
namespace {

// What follows a count of zero. Any larger value is the number of pixels that are then stored as they are.
enum Escape : std::uint8_t { end_of_row, end_of_image, jump };

class RunLengthReader final : public StoredRowReader {
public:
    RunLengthReader(FileBytes file, RowLayout given)
        : StoredRowReader(std::move(given)), file_(file), row_(layout().stride) {
        for (Place place{layout().first_row}; place.y < info().height; place = decode_row(place))
            starts_.push_back(place);
    }

private:
    struct Place {
        std::uint64_t offset = 0;
        std::uint64_t x = 0;
        std::uint32_t y = 0;
    };

    // Pixels that the codes pass over have the palette's first colour.
    FileBytes stored_row(std::uint32_t index) override {
        std::fill(row_.begin(), row_.end(), 0);
        const auto start =
            std::partition_point(starts_.begin(), starts_.end(), [&](const Place& place) { return place.y < index; });
        if (start != starts_.end() && start->y == index) decode_row(*start);
        return row_;
    }

    // Returns where the next row that has any codes starts.
    Place decode_row(Place place) {
        const std::size_t per_byte = 8 / info().stored_depth;
        for (const std::uint32_t y = place.y; place.y == y;) {
            const FileBytes code = take(place, 2);
            if (code[0] > 0) {
                for (std::size_t i = 0; i < code[0]; ++i) put(place.x++, code[1], i);
            } else if (code[1] == end_of_row) {
                place = {place.offset, 0, y + 1};
            } else if (code[1] == end_of_image) {
                place.y = info().height;
            } else if (code[1] == jump) {
                const FileBytes distance = take(place, 2);
                place = {place.offset, place.x + distance[0], y + distance[1]};
            } else {
                const FileBytes pixels = take(place, (code[1] + 2 * per_byte - 1) / (2 * per_byte) * 2);
                for (std::size_t i = 0; i < code[1]; ++i) put(place.x++, pixels[i / per_byte], i);
            }
        }
        return place;
    }

    FileBytes take(Place& place, std::size_t count) const {
        if (place.offset + count > file_.size())
            throw bad_image("BMP", cat("its compressed pixels end in row ", place.y + 1, " of ", info().height));
        return file_.subspan(std::exchange(place.offset, place.offset + count), count);
    }

    // With 4 bits, a run takes a byte's halves in turn. Encoders may run on into the row's padding.
    void put(std::uint64_t x, std::uint8_t byte, std::size_t turn) {
        if (x >= info().width) return;
        if (info().stored_depth == 8)
            row_[x] = byte;
        else
            row_[x / 2] |= static_cast<std::uint8_t>((turn % 2 == 0 ? byte >> 4 : byte & 0x0F) << (x % 2 == 0 ? 4 : 0));
    }

    FileBytes file_;
    std::vector<std::uint8_t> row_;
    std::vector<Place> starts_;
};

}  // namespace

std::unique_ptr<ImageReader> read_run_length_rows(FileBytes file, RowLayout layout) {
    return std::make_unique<RunLengthReader>(file, std::move(layout));
}

}  // namespace wia::codecs
