// jpeglib.h needs FILE to be declared already.
#include <cstdio>

#include <jpeglib.h>

#include <jerror.h>

#include <algorithm>

#include "codecs.hpp"

namespace wia::codecs {
namespace {

constexpr int quality = 90;

// libjpeg's error handler must not return. Its frames hold nothing that an exception would leak.
[[noreturn]] void fail(j_common_ptr codec) {
    if (codec->err->msg_code == JERR_FILE_WRITE) throw Error::from_errno("cannot write the JPEG file");
    if (codec->err->msg_code == JERR_CONVERSION_NOTIMPL) throw unusual_image("JPEG", "colours such as CMYK");
    if (codec->err->msg_code == JERR_BAD_PRECISION && codec->err->msg_parm.i[0] == 12)
        throw unusual_image("JPEG", "12 bits a channel");
    if (codec->err->msg_code == JERR_SOF_UNSUPPORTED) throw unusual_image("JPEG", "lossless or hierarchical coding");
    char message[JMSG_LENGTH_MAX];
    codec->err->format_message(codec, message);
    throw bad_image("JPEG", message);
}

template <class Codec>
struct JpegState {
    JpegState() {
        codec.err = jpeg_std_error(&errors);
        errors.error_exit = fail;
        // libjpeg only warns of a file that is cut short, and paints the rest grey.
        errors.emit_message = [](j_common_ptr self, int) {
            if (self->err->msg_code == JWRN_JPEG_EOF) fail(self);
        };
    }
    JpegState(const JpegState&) = delete;
    JpegState& operator=(const JpegState&) = delete;
    ~JpegState() { jpeg_destroy(reinterpret_cast<j_common_ptr>(&codec)); }

    jpeg_error_mgr errors{};
    Codec codec{};
};

class JpegReader final : public ImageReader {
public:
    explicit JpegReader(FileBytes file) {
        jpeg_decompress_struct& jpeg = state_.codec;
        jpeg_create_decompress(&jpeg);
        jpeg.mem->max_memory_to_use = largest_whole_image;
        jpeg_mem_src(&jpeg, file.data(), file.size());
        jpeg_read_header(&jpeg, TRUE);
        const bool grey = jpeg.num_components == 1;
        jpeg.out_color_space = grey ? JCS_GRAYSCALE : JCS_RGB;
        const auto dpi = [&](std::uint32_t density) {
            return jpeg.density_unit == 1 ? density : jpeg.density_unit == 2 ? dpi_from_per_metre(density * 100) : 0;
        };
        set_info({jpeg.image_width, jpeg.image_height, grey ? PixelFormat::grey : PixelFormat::color,
                  static_cast<std::uint32_t>(8 * jpeg.num_components), dpi(jpeg.X_density), dpi(jpeg.Y_density)});
        jpeg_start_decompress(&jpeg);
    }

    void read_row(std::span<std::uint8_t> row) override {
        JSAMPROW start = row.data();
        jpeg_read_scanlines(&state_.codec, &start, 1);
    }

private:
    JpegState<jpeg_decompress_struct> state_;
};

class JpegWriter final : public ImageWriter {
public:
    explicit JpegWriter(ScratchFile& file) : file_(file) {}

    void add_page(ImageReader& page) override {
        const ImageInfo& info = page.info();
        if (std::max(info.width, info.height) > JPEG_MAX_DIMENSION)
            throw Error::usage("the image is too large for a JPEG file");
        const auto close_stream = [](std::FILE* open) { std::fclose(open); };
        const std::unique_ptr<std::FILE, decltype(close_stream)> stream(fdopen(dup(file_.descriptor()), "wb"));
        if (!stream) throw Error::from_errno("cannot write the JPEG file");
        JpegState<jpeg_compress_struct> state;
        jpeg_compress_struct& jpeg = state.codec;
        jpeg_create_compress(&jpeg);
        jpeg_stdio_dest(&jpeg, stream.get());
        jpeg.image_width = info.width;
        jpeg.image_height = info.height;
        jpeg.input_components = info.pixels == PixelFormat::color ? 3 : 1;
        jpeg.in_color_space = info.pixels == PixelFormat::color ? JCS_RGB : JCS_GRAYSCALE;
        jpeg_set_defaults(&jpeg);
        jpeg_set_quality(&jpeg, quality, TRUE);
        if (info.x_dpi > 0 && info.y_dpi > 0) {
            jpeg.density_unit = 1;
            jpeg.X_density = static_cast<UINT16>(info.x_dpi);
            jpeg.Y_density = static_cast<UINT16>(info.y_dpi);
        }
        jpeg_start_compress(&jpeg, TRUE);
        std::vector<std::uint8_t> row(info.row_bytes());
        std::vector<std::uint8_t> widened(info.pixels == PixelFormat::bilevel ? info.width : 0);
        for (std::uint32_t y = 0; y < info.height; ++y) {
            page.read_row(row);
            for (std::size_t x = 0; x < widened.size(); ++x) widened[x] = bit_at(row, x) ? 255 : 0;
            JSAMPROW start = widened.empty() ? row.data() : widened.data();
            jpeg_write_scanlines(&jpeg, &start, 1);
        }
        jpeg_finish_compress(&jpeg);
    }

private:
    ScratchFile& file_;
};

}  // namespace

std::unique_ptr<ImageReader> read_jpeg(FileBytes file) { return std::make_unique<JpegReader>(file); }
std::unique_ptr<ImageWriter> write_jpeg(ScratchFile& file) { return std::make_unique<JpegWriter>(file); }

}  // namespace wia::codecs
