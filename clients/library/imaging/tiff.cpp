#include <fcntl.h>
#include <tiffio.h>

#include <algorithm>
#include <cstdio>

#include "orientation.hpp"

namespace wia::codecs {
namespace {

struct CloseTiff {
    void operator()(TIFF* tiff) const { TIFFClose(tiff); }
};
using Tiff = std::unique_ptr<TIFF, CloseTiff>;

// Takes the messages of one handle. libtiff's own handlers are the process's, and so the application's.
class Messages {
public:
    Messages() : options_(TIFFOpenOptionsAlloc(), TIFFOpenOptionsFree) {
        if (!options_) throw std::bad_alloc();
        constexpr int handled = 1;
        TIFFOpenOptionsSetWarningHandlerExtR(
            options(),
            [](TIFF*, void* cut_short, const char*, const char* format, va_list arguments) {
                char text[200];
                std::vsnprintf(text, sizeof text, format, arguments);
                const std::string warning = lowercase(text);
                for (const char* sign : {"premature eof", "premature end"})
                    *static_cast<bool*>(cut_short) |= warning.find(sign) != std::string::npos;
                return handled;
            },
            &cut_short_);
        TIFFOpenOptionsSetErrorHandlerExtR(
            options(),
            [](TIFF*, void* text, const char*, const char* format, va_list arguments) {
                std::vsnprintf(static_cast<char*>(text), sizeof last_error_, format, arguments);
                return handled;
            },
            last_error_);
    }

    TIFFOpenOptions* options() const { return options_.get(); }
    const char* last_error() const { return last_error_; }
    // The fax and JPEG decoders only warn of data that ends early.
    void require_whole() const {
        if (cut_short_) throw bad_image("TIFF", "its compressed pixels end before its last row");
    }

private:
    std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options_;
    char last_error_[200] = {};
    bool cut_short_ = false;
};

template <class Field>
Field field(TIFF* tiff, std::uint32_t tag, Field fallback = {}) {
    TIFFGetFieldDefaulted(tiff, tag, &fallback);
    return fallback;
}

class TiffReader final : public OrientedReader {
public:
    explicit TiffReader(FileBytes file) : file_(file) {
        tiff_.reset(TIFFClientOpenExt(
            "page", "rm", this, read, [](thandle_t, tdata_t, tmsize_t) -> tmsize_t { return -1; }, seek,
            [](thandle_t) { return 0; },
            [](thandle_t self) -> toff_t { return static_cast<TiffReader*>(self)->file_.size(); }, nullptr, nullptr,
            messages_.options()));
        if (!tiff_) throw bad_image("TIFF", messages_.last_error());
        // A file of thumbnails alone still has a page.
        if (!is_page() && !move_to_page()) TIFFSetDirectory(tiff_.get(), 0);
        begin_page();
    }

    Orientation orientation() const override { return orientation_; }

    void read_row(std::span<std::uint8_t> row) override {
        const std::uint32_t y = next_row_++;
        if (whole_.empty()) {
            if (TIFFReadScanline(tiff_.get(), row.data(), y, 0) < 0) throw bad_image("TIFF", messages_.last_error());
            messages_.require_whole();
            if (inverted_)
                std::transform(row.begin(), row.end(), row.begin(),
                               [](std::uint8_t byte) { return static_cast<std::uint8_t>(~byte); });
            return;
        }
        for (std::size_t i = 0; i < row.size(); ++i) {
            const std::uint32_t pixel = whole_[std::size_t{y} * info().width + i / 3];
            const std::uint32_t shade = pixel >> (8 * (i % 3)) & 0xFF, opacity = TIFFGetA(pixel);
            row[i] = static_cast<std::uint8_t>(alpha_ == Alpha::none       ? shade
                                               : alpha_ == Alpha::separate ? on_white(shade, opacity)
                                                                           : std::min(shade + 255 - opacity, 255U));
        }
    }

    bool next_page() override {
        if (!move_to_page()) return false;
        begin_page();
        return true;
    }

private:
    enum class Alpha { none, multiplied, separate };

    bool is_page() const {
        return !(field<std::uint32_t>(tiff_.get(), TIFFTAG_SUBFILETYPE) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK));
    }

    bool move_to_page() {
        while (!TIFFLastDirectory(tiff_.get())) {
            if (!TIFFReadDirectory(tiff_.get())) throw bad_image("TIFF", messages_.last_error());
            if (is_page()) return true;
        }
        return false;
    }

    // Of the pixels that libtiff gives. It multiplies colours by their opacity, but not greys that lie beside theirs.
    Alpha alpha_of(bool is_grey) const {
        std::uint16_t count = 0;
        const std::uint16_t* kinds = nullptr;
        TIFFGetFieldDefaulted(tiff_.get(), TIFFTAG_EXTRASAMPLES, &count, &kinds);
        if (count == 0 || kinds[0] == EXTRASAMPLE_UNSPECIFIED) return Alpha::none;
        const bool beside = field<std::uint16_t>(tiff_.get(), TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG;
        return kinds[0] == EXTRASAMPLE_UNASSALPHA && is_grey && beside ? Alpha::separate : Alpha::multiplied;
    }

    static tmsize_t read(thandle_t handle, tdata_t out, tmsize_t wanted) {
        auto& self = *static_cast<TiffReader*>(handle);
        const FileBytes rest = self.file_.subspan(std::min(self.position_, self.file_.size()));
        const std::size_t count = std::min(rest.size(), static_cast<std::size_t>(wanted));
        std::copy_n(rest.data(), count, static_cast<std::uint8_t*>(out));
        self.position_ += count;
        return static_cast<tmsize_t>(count);
    }

    static toff_t seek(thandle_t handle, toff_t distance, int origin) {
        auto& self = *static_cast<TiffReader*>(handle);
        return self.position_ = distance + (origin == SEEK_CUR   ? self.position_
                                            : origin == SEEK_END ? self.file_.size()
                                                                 : 0);
    }

    // Plain rows are read one by one. libtiff turns anything else into colour, in one piece.
    void begin_page() {
        TIFF* tiff = tiff_.get();
        if (const auto compression = field<std::uint16_t>(tiff, TIFFTAG_COMPRESSION);
            !TIFFIsCODECConfigured(compression))
            throw unusual_image("TIFF", cat("the compression ", compression));
        const auto samples = field<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL);
        const std::uint32_t depth = std::uint32_t{samples} * field<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE);
        const auto photometric = field<std::uint16_t>(tiff, TIFFTAG_PHOTOMETRIC);
        const bool grey = samples == 1 && photometric <= PHOTOMETRIC_MINISBLACK && (depth == 1 || depth == 8);
        const bool rgb = samples == 3 && photometric == PHOTOMETRIC_RGB && depth == 24 &&
                         field<std::uint16_t>(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_CONTIG;
        const bool plain = (grey || rgb) && !TIFFIsTiled(tiff);
        const auto dpi = [&](std::uint32_t tag) {
            return dpi_from(field<float>(tiff, tag), field<std::uint16_t>(tiff, TIFFTAG_RESOLUTIONUNIT));
        };
        set_info({field<std::uint32_t>(tiff, TIFFTAG_IMAGEWIDTH), field<std::uint32_t>(tiff, TIFFTAG_IMAGELENGTH),
                  plain ? static_cast<PixelFormat>(depth) : PixelFormat::color, depth, dpi(TIFFTAG_XRESOLUTION),
                  dpi(TIFFTAG_YRESOLUTION)});
        inverted_ = photometric == PHOTOMETRIC_MINISWHITE;
        orientation_ = orientation_from(field<std::uint16_t>(tiff, TIFFTAG_ORIENTATION));
        alpha_ = alpha_of(photometric <= PHOTOMETRIC_MINISBLACK);
        next_row_ = 0;
        whole_.clear();
        if (plain && TIFFScanlineSize64(tiff) != info().row_bytes())
            throw bad_image("TIFF", "its rows have an unexpected size");
        if (plain) return;
        if (char reason[1024]; !TIFFRGBAImageOK(tiff, reason))
            throw unusual_image("TIFF", cat(samples, " channels of ", depth / std::max<std::uint32_t>(samples, 1),
                                            " bits and the photometric interpretation ", photometric));
        const std::size_t pixels = std::size_t{info().width} * info().height;
        if (pixels * 4 > largest_whole_image)
            throw Error(E_OUTOFMEMORY, "this kind of TIFF image is too large to convert");
        whole_.resize(pixels);
        if (!TIFFReadRGBAImageOriented(tiff, info().width, info().height, whole_.data(), static_cast<int>(orientation_),
                                       1))
            throw bad_image("TIFF", messages_.last_error());
        messages_.require_whole();
    }

    FileBytes file_;
    std::size_t position_ = 0;
    Messages messages_;
    Tiff tiff_;
    Orientation orientation_ = Orientation::top_left;
    Alpha alpha_ = Alpha::none;
    bool inverted_ = false;
    std::uint32_t next_row_ = 0;
    std::vector<std::uint32_t> whole_;
};

class TiffWriter final : public ImageWriter {
public:
    explicit TiffWriter(ScratchFile& file) {
        Descriptor copy(dup(file.descriptor()));
        tiff_.reset(TIFFFdOpenExt(copy.get(), "page", "w", messages_.options()));
        if (!tiff_) fail();
        copy.release();
    }

    // A page that fails is never linked in, so the pages before it stay a valid file.
    ~TiffWriter() override {
        const Descriptor file(TIFFFileno(tiff_.get()));
        TIFFSetMode(tiff_.get(), O_RDONLY);
        TIFFCleanup(tiff_.release());
    }

    void add_page(ImageReader& page) override {
        const ImageInfo& info = page.info();
        const bool color = info.pixels == PixelFormat::color;
        TIFF* tiff = tiff_.get();
        TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, info.width);
        TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, info.height);
        TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, color ? 3 : 1);
        TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, info.pixels == PixelFormat::bilevel ? 1 : 8);
        TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, color ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK);
        TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
        TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_LZW);
        TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, 64);
        if (info.x_dpi > 0 && info.y_dpi > 0) {
            TIFFSetField(tiff, TIFFTAG_XRESOLUTION, static_cast<double>(info.x_dpi));
            TIFFSetField(tiff, TIFFTAG_YRESOLUTION, static_cast<double>(info.y_dpi));
            TIFFSetField(tiff, TIFFTAG_RESOLUTIONUNIT, RESUNIT_INCH);
        }
        std::vector<std::uint8_t> row(info.row_bytes());
        for (std::uint32_t y = 0; y < info.height; ++y) {
            page.read_row(row);
            if (TIFFWriteScanline(tiff, row.data(), y, 0) < 0) fail();
        }
        if (!TIFFWriteDirectory(tiff)) fail();
    }

private:
    [[noreturn]] void fail() const {
        throw Error::from_errno(cat("cannot write the TIFF file (", messages_.last_error(), ")"));
    }

    Messages messages_;
    Tiff tiff_;
};

}  // namespace

std::unique_ptr<ImageReader> read_tiff(FileBytes file) { return upright(std::make_unique<TiffReader>(file)); }
std::unique_ptr<ImageWriter> write_tiff(ScratchFile& file) { return std::make_unique<TiffWriter>(file); }

}  // namespace wia::codecs
