#include <png.h>

#include <algorithm>

#include "codecs.hpp"

namespace wia::codecs {
namespace {

// libpng's error handler must not return. Its frames hold nothing that an exception would leak.
[[noreturn]] void fail(png_structp, png_const_charp message) { throw bad_image("PNG", message); }
void ignore(png_structp, png_const_charp) {}

struct PngState {
    explicit PngState(bool for_reading)
        : reading(for_reading),
          png((reading ? png_create_read_struct : png_create_write_struct)(PNG_LIBPNG_VER_STRING, nullptr, fail,
                                                                           ignore)),
          info(png_create_info_struct(png)) {
        if (!info) throw std::bad_alloc();
    }
    PngState(const PngState&) = delete;
    PngState& operator=(const PngState&) = delete;
    ~PngState() { reading ? png_destroy_read_struct(&png, &info, nullptr) : png_destroy_write_struct(&png, &info); }

    bool reading;
    png_structp png;
    png_infop info;
};

class PngReader final : public ImageReader {
public:
    explicit PngReader(FileBytes file) : rest_(file) {
        png_structp png = state_.png;
        png_set_read_fn(png, &rest_, [](png_structp self, png_bytep out, std::size_t count) {
            FileBytes& rest = *static_cast<FileBytes*>(png_get_io_ptr(self));
            if (rest.size() < count) fail(self, "it is cut short");
            std::copy_n(rest.data(), count, out);
            rest = rest.subspan(count);
        });
        png_read_info(png, state_.info);
        const std::uint32_t depth = png_get_bit_depth(png, state_.info) * png_get_channels(png, state_.info);
        const bool color = (png_get_color_type(png, state_.info) & PNG_COLOR_MASK_COLOR) != 0;
        const bool bilevel = depth == 1 && !png_get_valid(png, state_.info, PNG_INFO_tRNS);
        const PixelFormat pixels = color ? PixelFormat::color : bilevel ? PixelFormat::bilevel : PixelFormat::grey;
        set_info({png_get_image_width(png, state_.info), png_get_image_height(png, state_.info), pixels, depth,
                  dpi_from_per_metre(png_get_x_pixels_per_meter(png, state_.info)),
                  dpi_from_per_metre(png_get_y_pixels_per_meter(png, state_.info))});
        if (pixels != PixelFormat::bilevel) {
            const png_color_16 white{0, 255, 255, 255, 255};
            png_set_expand(png);
            png_set_background(png, &white, PNG_BACKGROUND_GAMMA_SCREEN, 0, 1);
        }
        png_set_strip_16(png);
        png_set_strip_alpha(png);
        const int passes = png_set_interlace_handling(png);
        png_read_update_info(png, state_.info);
        if (png_get_rowbytes(png, state_.info) != info().row_bytes())
            throw bad_image("PNG", "its rows have an unexpected size");
        if (passes > 1) read_interlaced(passes);
    }

    void read_row(std::span<std::uint8_t> row) override {
        if (whole_.empty())
            png_read_row(state_.png, row.data(), nullptr);
        else
            std::copy_n(whole_.data() + row.size() * next_row_++, row.size(), row.data());
    }

private:
    void read_interlaced(int passes) {
        // Deflate shrinks nothing by more than about a thousand times, and a palette expands a bit to 24.
        const std::size_t size = info().row_bytes() * info().height;
        if (size > largest_whole_image || size / 25'000 > rest_.size())
            throw bad_image("PNG", "it is interlaced, and too large or cut short");
        whole_.resize(size);
        for (int pass = 0; pass < passes; ++pass) {
            for (std::size_t y = 0; y < info().height; ++y)
                png_read_row(state_.png, whole_.data() + y * info().row_bytes(), nullptr);
        }
    }

    PngState state_{true};
    FileBytes rest_;
    std::vector<std::uint8_t> whole_;
    std::size_t next_row_ = 0;
};

class PngWriter final : public ImageWriter {
public:
    explicit PngWriter(ScratchFile& file) : file_(file) {}

    void add_page(ImageReader& page) override {
        const ImageInfo& info = page.info();
        const PngState state(false);
        png_set_write_fn(
            state.png, this,
            [](png_structp png, png_bytep bytes, std::size_t count) {
                auto& self = *static_cast<PngWriter*>(png_get_io_ptr(png));
                self.file_.write(self.end_, {bytes, count});
                self.end_ += count;
            },
            [](png_structp) {});
        png_set_IHDR(state.png, state.info, info.width, info.height, info.pixels == PixelFormat::bilevel ? 1 : 8,
                     info.pixels == PixelFormat::color ? PNG_COLOR_TYPE_RGB : PNG_COLOR_TYPE_GRAY, PNG_INTERLACE_NONE,
                     PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
        if (info.x_dpi > 0 && info.y_dpi > 0)
            png_set_pHYs(state.png, state.info, per_metre_from_dpi(info.x_dpi), per_metre_from_dpi(info.y_dpi),
                         PNG_RESOLUTION_METER);
        // Scans are large, and trying every filter at the default level takes several times as long for little gain.
        png_set_filter(state.png, 0, PNG_FILTER_UP);
        png_set_compression_level(state.png, 3);
        png_write_info(state.png, state.info);
        std::vector<std::uint8_t> row(info.row_bytes());
        for (std::uint32_t y = 0; y < info.height; ++y) {
            page.read_row(row);
            png_write_row(state.png, row.data());
        }
        png_write_end(state.png, nullptr);
    }

private:
    ScratchFile& file_;
    std::uint64_t end_ = 0;
};

}  // namespace

std::unique_ptr<ImageReader> read_png(FileBytes file) { return std::make_unique<PngReader>(file); }
std::unique_ptr<ImageWriter> write_png(ScratchFile& file) { return std::make_unique<PngWriter>(file); }

}  // namespace wia::codecs
