#include "raster.hpp"

#include <algorithm>
#include <utility>

namespace wia::check {
namespace {

constexpr std::size_t longest_side = 450;

class RasterReader final : public ImageReader {
public:
    explicit RasterReader(const Raster& raster) : raster_(raster) {
        set_info({static_cast<std::uint32_t>(raster.columns), static_cast<std::uint32_t>(raster.rows),
                  PixelFormat::color, 24});
    }

    void read_row(std::span<std::uint8_t> row) override {
        for (std::size_t i = 0; i < row.size(); ++i) row[i] = raster_.at(static_cast<int>(i / 3), next_)[i % 3];
        ++next_;
    }

private:
    const Raster& raster_;
    int next_ = 0;
};

class LostRows {
public:
    // Whether the row before this one was lost.
    bool follows_one(std::span<const std::uint8_t> row) {
        constexpr std::size_t samples = 31;
        int level = 0;
        for (std::size_t i = 0; i < samples; ++i) level += row[i * row.size() / samples];
        level /= static_cast<int>(samples);
        const auto apart = [&](int other) { return std::abs(other - last_level_) > 48; };
        const bool lost = last_was_flat_ && earlier_level_ >= 0 && apart(earlier_level_) && apart(level) &&
                          std::abs(level - earlier_level_) < 24;
        earlier_level_ = std::exchange(last_level_, level);
        last_was_flat_ = std::equal(row.begin() + 1, row.end(), row.begin());
        return lost;
    }

private:
    int earlier_level_ = -1;
    int last_level_ = -1;
    bool last_was_flat_ = false;
};

void add_row(std::span<std::uint32_t> sums, const std::uint8_t* row, PixelFormat kind) {
    if (kind == PixelFormat::bilevel) {
        for (std::size_t x = 0; x < sums.size(); ++x) sums[x] += (row[x / 8] >> (7 - x % 8) & 1U) * 255;
    } else {
        for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += row[i];
    }
}

// `sums` has one entry for each channel of each column, over `rows` rows.
template <std::size_t channels>
void average(std::span<const std::uint32_t> sums, std::size_t across, std::size_t rows, Raster::Pixel* out) {
    const std::size_t width = sums.size() / channels;
    for (std::size_t left = 0; left < width; left += across, ++out) {
        const std::size_t columns = std::min(across, width - left);
        std::array<std::int64_t, channels> sum{};
        for (std::size_t x = left; x < left + columns; ++x) {
            for (std::size_t channel = 0; channel < channels; ++channel) sum[channel] += sums[x * channels + channel];
        }
        const float share = 1 / static_cast<float>(static_cast<std::int64_t>(rows * columns));
        for (std::size_t channel = 0; channel < out->size(); ++channel)
            (*out)[channel] = static_cast<std::uint8_t>(static_cast<float>(sum[channel % channels]) * share + 0.25F);
    }
}

}  // namespace

Raster reduce(ImageReader& page) {
    const ImageInfo& info = page.info();
    const std::size_t across = (info.width - 1) / longest_side + 1;
    const std::size_t down = (info.height - 1) / longest_side + 1;
    const std::size_t channels = info.pixels == PixelFormat::color ? 3 : 1;
    Raster raster{static_cast<int>((info.width - 1) / across + 1), static_cast<int>((info.height - 1) / down + 1),
                  info.pixels};
    raster.pixels.resize(static_cast<std::size_t>(raster.columns) * raster.rows);
    Bytes row(info.row_bytes());
    LostRows lost;
    std::vector<std::uint32_t> sums(info.width * channels);
    for (std::size_t top = 0; top < info.height; top += down) {
        const std::size_t rows = std::min(down, info.height - top);
        std::fill(sums.begin(), sums.end(), 0);
        for (std::size_t i = 0; i < rows; ++i) {
            page.read_row(row);
            add_row(sums, row.data(), info.pixels);
            raster.lost_rows += info.pixels != PixelFormat::bilevel && lost.follows_one(row);
        }
        Raster::Pixel* out = &raster.at(0, static_cast<int>(top / down));
        channels == 3 ? average<3>(sums, across, rows, out) : average<1>(sums, across, rows, out);
    }
    return raster;
}

Raster upside_down(Raster raster) {
    std::reverse(raster.pixels.begin(), raster.pixels.end());
    return mirrored(std::move(raster));
}

Raster mirrored(Raster raster) {
    for (int y = 0; y < raster.rows; ++y) std::reverse(&raster.at(0, y), &raster.at(0, y) + raster.columns);
    return raster;
}

Raster negative(Raster raster) {
    for (Raster::Pixel& pixel : raster.pixels) {
        for (std::uint8_t& level : pixel) level = static_cast<std::uint8_t>(255 - level);
    }
    return raster;
}

Raster turned_back(Raster raster, Turn turn) {
    for (int quarter = 0; quarter < static_cast<int>(turn); ++quarter) {
        Raster next{raster.rows, raster.columns, raster.kind, raster.pixels};
        for (int y = 0; y < next.rows; ++y) {
            for (int x = 0; x < next.columns; ++x) next.at(x, y) = raster.at(y, raster.rows - 1 - x);
        }
        raster = std::move(next);
    }
    return raster;
}

Raster resized(const Raster& raster, int columns, int rows) {
    Raster next{columns, rows, raster.kind};
    for (int y = 0; y < rows; ++y) {
        for (int x = 0; x < columns; ++x)
            next.pixels.push_back(
                raster.at((2 * x + 1) * raster.columns / (2 * columns), (2 * y + 1) * raster.rows / (2 * rows)));
    }
    return next;
}

Bytes as_png(const Raster& raster) {
    ScratchFile file(std::filesystem::temp_directory_path());
    RasterReader reader(raster);
    write_image(ImageFormat::png, file)->add_page(reader);
    const MappedFile png = file.map();
    return {png.bytes().begin(), png.bytes().end()};
}

}  // namespace wia::check
