#include "stored_rows.hpp"

#include <algorithm>

namespace wia::codecs {
namespace {

PixelFormat narrowest_format(const std::vector<Rgb>& palette) {
    const auto all = [&](auto holds) { return std::all_of(palette.begin(), palette.end(), holds); };
    if (palette.empty() || !all([](const Rgb& c) { return c[0] == c[1] && c[1] == c[2]; })) return PixelFormat::color;
    return palette.size() == 2 && all([](const Rgb& c) { return c[0] == 0 || c[0] == 255; }) ? PixelFormat::bilevel
                                                                                             : PixelFormat::grey;
}

std::uint8_t shade_of(FileBytes pixel, Channel channel) {
    const std::uint64_t most = (std::uint64_t{1} << channel.bits) - 1;
    std::uint64_t bits = 0;
    std::memcpy(&bits, pixel.data(), pixel.size());
    return static_cast<std::uint8_t>((((bits >> channel.shift) & most) * 255 + most / 2) / most);
}

class PlainRowReader final : public StoredRowReader {
public:
    PlainRowReader(FileBytes file, RowLayout given) : StoredRowReader(std::move(given)), file_(file) {
        const std::uint64_t row = (std::uint64_t{info().width} * info().stored_depth + 7) / 8;
        const std::uint64_t needed = layout().first_row + layout().stride * (info().height - 1) + row;
        if (layout().stride < row)
            throw bad_image(layout().format, cat("its rows have ", layout().stride, " bytes, but need ", row));
        if (file.size() < needed)
            throw bad_image(layout().format, cat("its header promises ", needed, " bytes, but it has ", file.size()));
    }

private:
    FileBytes stored_row(std::uint32_t index) override {
        return file_.subspan(layout().first_row + layout().stride * index);
    }

    FileBytes file_;
};

}  // namespace

StoredRowReader::StoredRowReader(RowLayout layout) : layout_(std::move(layout)) {
    layout_.info.pixels = narrowest_format(layout_.palette);
    set_info(layout_.info);
}

void StoredRowReader::read_row(std::span<std::uint8_t> row) {
    // Many programs declare a mask for opacity and leave its bits zero.
    if (next_row_ == 0 && layout_.opacity && !shows_anything(*layout_.opacity)) layout_.opacity.reset();
    const FileBytes in = stored_row(layout_.bottom_up ? info().height - 1 - next_row_ : next_row_);
    ++next_row_;
    layout_.palette.empty() ? pick_channels(in, row) : look_up(in, row);
    const std::size_t step = info().stored_depth / 8;
    for (std::size_t at = 0; layout_.opacity && at < 3 * std::size_t{info().width}; ++at)
        row[at] = on_white(row[at], shade_of(in.subspan(at / 3 * step, step), *layout_.opacity));
}

bool StoredRowReader::shows_anything(Channel opacity) {
    const std::size_t step = info().stored_depth / 8;
    for (std::uint32_t y = 0; y < info().height; ++y) {
        const FileBytes in = stored_row(y);
        for (std::size_t x = 0; x < info().width; ++x) {
            if (shade_of(in.subspan(step * x, step), opacity) != 0) return true;
        }
    }
    return false;
}

void StoredRowReader::look_up(FileBytes in, std::span<std::uint8_t> row) const {
    // Copies, since for all the compiler knows a byte of the row could be any of these.
    const ImageInfo image = info();
    const std::span<const Rgb> palette = layout_.palette;
    const std::size_t depth = image.stored_depth;
    if (depth == 1 && image.pixels == PixelFormat::bilevel) {
        const std::uint8_t zeros = palette[0][0];
        const std::uint8_t ones = palette[1][0];
        for (std::size_t i = 0; i < image.row_bytes(); ++i)
            row[i] = static_cast<std::uint8_t>((in[i] & ones) | (~in[i] & zeros));
        row[image.row_bytes() - 1] &= static_cast<std::uint8_t>(0xFF << (8 - image.width % 8) % 8);
        return;
    }
    if (depth == 8 && image.pixels == PixelFormat::grey && palette.size() == 256) {
        for (std::size_t x = 0; x < image.width; ++x) row[x] = palette[in[x]][0];
        return;
    }
    const std::size_t index_bits = std::min<std::size_t>(depth, 8);
    if (image.pixels == PixelFormat::bilevel) std::fill(row.begin(), row.end(), 0);
    for (std::size_t x = 0; x < image.width; ++x) {
        const std::size_t bit = (x + 1) * depth - index_bits;
        const Rgb& color = palette[(in[bit / 8] >> (8 - index_bits - bit % 8)) & (palette.size() - 1)];
        if (image.pixels == PixelFormat::bilevel)
            row[x / 8] |= static_cast<std::uint8_t>(color[0] & (0x80 >> (x % 8)));
        else if (image.pixels == PixelFormat::grey)
            row[x] = color[0];
        else
            std::copy(color.begin(), color.end(), &row[3 * x]);
    }
}

void StoredRowReader::pick_channels(FileBytes in, std::span<std::uint8_t> row) const {
    const std::size_t step = info().stored_depth / 8;
    const std::size_t width = info().width;
    const auto is_byte = [&](std::size_t channel, unsigned byte) {
        const auto [shift, bits] = layout_.channels[channel];
        return bits == 8 && shift == 8 * byte;
    };
    if (step == 3 && is_byte(0, 2) && is_byte(1, 1) && is_byte(2, 0)) {
        std::memcpy(row.data(), in.data(), 3 * width);
        for (std::size_t at = 0; at < 3 * width; at += 3) std::swap(row[at], row[at + 2]);
        return;
    }
    for (std::size_t channel = 0; channel < layout_.channels.size(); ++channel) {
        const auto [shift, bits] = layout_.channels[channel];
        if (bits == 8 && shift % 8 == 0) {
            for (std::size_t x = 0; x < width; ++x) row[3 * x + channel] = in[step * x + shift / 8];
            continue;
        }
        for (std::size_t x = 0; x < width; ++x)
            row[3 * x + channel] = shade_of(in.subspan(step * x, step), {shift, bits});
    }
}

std::unique_ptr<ImageReader> read_plain_rows(FileBytes file, RowLayout layout) {
    return std::make_unique<PlainRowReader>(file, std::move(layout));
}

std::vector<Rgb> grey_ramp(std::uint32_t depth) {
    std::vector<Rgb> palette(std::size_t{1} << depth);
    for (std::size_t i = 0; i < palette.size(); ++i)
        palette[i].fill(static_cast<std::uint8_t>(i * 255 / (palette.size() - 1)));
    return palette;
}

}  // namespace wia::codecs
