#include "orientation.hpp"

#include <algorithm>
#include <cmath>

namespace wia::codecs {
namespace {

class UprightReader final : public ImageReader {
public:
    explicit UprightReader(std::unique_ptr<OrientedReader> stored) : stored_(std::move(stored)) { begin_page(); }

    void read_row(std::span<std::uint8_t> row) override {
        using enum Orientation;
        const Orientation lie = stored_->orientation();
        if (lie == top_left) return stored_->read_row(row);
        if (whole_.empty()) read_whole();
        const ImageInfo& from = stored_->info();
        const bool mirrored = lie == top_right || lie == bottom_right || lie == right_bottom || lie == left_bottom;
        const bool flipped = lie == bottom_right || lie == bottom_left || lie == right_top || lie == right_bottom;
        const std::size_t pixel_bytes = static_cast<std::size_t>(from.pixels) / 8;
        std::ranges::fill(row, 0);
        for (std::size_t x = 0; x < info().width; ++x) {
            const std::size_t across = info().stored_sideways ? next_row_ : x;
            const std::size_t down = info().stored_sideways ? x : next_row_;
            const std::size_t column = mirrored ? from.width - 1 - across : across;
            const FileBytes line =
                FileBytes(whole_).subspan((flipped ? from.height - 1 - down : down) * from.row_bytes());
            if (pixel_bytes > 0)
                std::copy_n(&line[column * pixel_bytes], pixel_bytes, &row[x * pixel_bytes]);
            else if (bit_at(line, column))
                row[x / 8] |= static_cast<std::uint8_t>(0x80 >> x % 8);
        }
        ++next_row_;
    }

    bool next_page() override {
        if (!stored_->next_page()) return false;
        begin_page();
        return true;
    }

private:
    void begin_page() {
        ImageInfo page = stored_->info();
        page.stored_sideways = stored_->orientation() >= Orientation::left_top;
        if (page.stored_sideways) {
            std::swap(page.width, page.height);
            std::swap(page.x_dpi, page.y_dpi);
        }
        set_info(page);
        whole_.clear();
        next_row_ = 0;
    }

    void read_whole() {
        const std::size_t size = stored_->info().row_bytes();
        if (size * stored_->info().height > largest_whole_image)
            throw Error(E_OUTOFMEMORY, "the image is too large to turn upright");
        for (std::uint32_t y = 0; y < stored_->info().height; ++y) {
            whole_.resize(whole_.size() + size);
            stored_->read_row(std::span(whole_).last(size));
        }
    }

    std::unique_ptr<OrientedReader> stored_;
    std::vector<std::uint8_t> whole_;
    std::size_t next_row_ = 0;
};

}  // namespace

std::uint32_t dpi_from(double resolution, std::uint32_t unit) {
    const double dpi = unit == 2 ? resolution : unit == 3 ? resolution * 2.54 : 0;
    return dpi > 0 && dpi < 1e6 ? static_cast<std::uint32_t>(std::lround(dpi)) : 0;
}

std::unique_ptr<ImageReader> upright(std::unique_ptr<OrientedReader> stored) {
    return std::make_unique<UprightReader>(std::move(stored));
}

}  // namespace wia::codecs
