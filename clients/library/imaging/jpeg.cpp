// jpeglib.h needs FILE to be declared already.
#include <cstdio>

#include <jpeglib.h>

#include <jerror.h>

#include <algorithm>

#include "orientation.hpp"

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
        // libjpeg only warns of a file that is cut short or lacks rows, and paints the rest grey.
        errors.emit_message = [](j_common_ptr self, int) {
            const int code = self->err->msg_code;
            if (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER || code == JWRN_MUST_RESYNC) fail(self);
        };
    }
    JpegState(const JpegState&) = delete;
    JpegState& operator=(const JpegState&) = delete;
    ~JpegState() { jpeg_destroy(reinterpret_cast<j_common_ptr>(&codec)); }

    jpeg_error_mgr errors{};
    Codec codec{};
};

// A DNL marker after the first scan gives the height of a page whose length was not known. libjpeg passes over it, so
// this makes a copy with that height in the frame's header. Empty if there is no such marker.
std::vector<std::uint8_t> with_late_height(FileBytes file) {
    constexpr std::uint8_t start_of_scan = 0xDA, number_of_lines = 0xDC;
    std::size_t frame = 0;
    bool in_scan = false;
    for (std::size_t at = 2; (at = as_text(file).find('\xFF', at)) != std::string_view::npos && at + 7 < file.size();) {
        const std::uint8_t marker = file[at + 1];
        if (marker == 0 || marker == 0xFF || (marker & 0xF8) == JPEG_RST0) {
            ++at;
        } else if (!in_scan) {
            if ((marker & 0xF0) == 0xC0 && (marker == 0xC0 || marker % 4 != 0)) frame = at;
            in_scan = marker == start_of_scan;
            at += 2 + (std::size_t{file[at + 2]} << 8 | file[at + 3]);
        } else if (marker == number_of_lines && frame != 0) {
            std::vector<std::uint8_t> copy(file.begin(), file.end());
            std::copy_n(&file[at + 4], 2, &copy[frame + 5]);
            return copy;
        } else {
            break;
        }
    }
    return {};
}

ExifTags exif_of(const jpeg_decompress_struct& jpeg) {
    constexpr std::string_view name{"Exif\0\0", 6};
    for (const jpeg_marker_struct* marker = jpeg.marker_list; marker; marker = marker->next) {
        const FileBytes block(marker->data, marker->data_length);
        if (as_text(block).starts_with(name)) return read_exif(block.subspan(name.size()));
    }
    return {};
}

class JpegReader final : public OrientedReader {
public:
    explicit JpegReader(FileBytes file) : mended_(with_late_height(file)) {
        if (!mended_.empty()) file = mended_;
        jpeg_decompress_struct& jpeg = state_.codec;
        jpeg_create_decompress(&jpeg);
        jpeg.mem->max_memory_to_use = largest_whole_image;
        jpeg_mem_src(&jpeg, file.data(), file.size());
        jpeg_save_markers(&jpeg, JPEG_APP0 + 1, 0xFFFF);
        jpeg_read_header(&jpeg, TRUE);
        const bool grey = jpeg.num_components == 1;
        jpeg.out_color_space = grey ? JCS_GRAYSCALE : JCS_RGB;
        const ExifTags exif = exif_of(jpeg);
        orientation_ = exif.orientation;
        // JFIF counts its units from 0, and TIFF from 1.
        const auto dpi = [&](double density, std::uint32_t tagged) {
            return jpeg.density_unit == 0 ? tagged : dpi_from(density, jpeg.density_unit + 1U);
        };
        set_info({jpeg.image_width, jpeg.image_height, grey ? PixelFormat::grey : PixelFormat::color,
                  static_cast<std::uint32_t>(8 * jpeg.num_components), dpi(jpeg.X_density, exif.x_dpi),
                  dpi(jpeg.Y_density, exif.y_dpi)});
        jpeg_start_decompress(&jpeg);
        for (const jpeg_component_info& color : std::span(jpeg.comp_info, jpeg.num_components)) {
            if (!color.quant_table) throw bad_image("JPEG", "it ends before each colour has had a scan");
        }
    }

    Orientation orientation() const override { return orientation_; }
    bool is_plain() const { return mended_.empty() && !state_.codec.arith_code; }

    void read_row(std::span<std::uint8_t> row) override {
        JSAMPROW start = row.data();
        jpeg_read_scanlines(&state_.codec, &start, 1);
    }

private:
    std::vector<std::uint8_t> mended_;
    JpegState<jpeg_decompress_struct> state_;
    Orientation orientation_;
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

std::optional<Orientation> plain_jpeg_orientation(FileBytes file) {
    const JpegReader reader(file);
    return reader.is_plain() ? std::optional(reader.orientation()) : std::nullopt;
}

std::unique_ptr<ImageReader> read_jpeg(FileBytes file) { return upright(std::make_unique<JpegReader>(file)); }
std::unique_ptr<ImageWriter> write_jpeg(ScratchFile& file) { return std::make_unique<JpegWriter>(file); }

}  // namespace wia::codecs
