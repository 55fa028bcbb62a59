#include "pdf_document.hpp"

#include <qpdf/Pl_Flate.hh>

#include "imaging/orientation.hpp"

namespace wia::cli {
namespace {

// qpdf holds one stream in memory as it writes, so a page that compresses to more than this becomes several strips.
constexpr std::uint64_t largest_strip = 8 << 20;
constexpr double points_per_inch = 72;

// Where the unit square of an image lies on the unit square of the page, in the order of Orientation.
constexpr const char* turns[] = {"1 0 0 1 0 0",   "-1 0 0 1 1 0", "-1 0 0 -1 1 1", "1 0 0 -1 0 1",
                                 "0 -1 -1 0 1 1", "0 -1 1 0 0 1", "0 1 1 0 0 0",   "0 1 -1 0 1 0"};

class FileEnd final : public Pipeline {
public:
    explicit FileEnd(ScratchFile& file) : Pipeline("file", nullptr), file_(file), start_(file.size()) {}

    void write(const unsigned char* bytes, std::size_t count) override {
        constexpr std::size_t batch = 1 << 16;
        if (held_.size() + count > batch) finish();
        count > batch ? put({bytes, count}) : void(held_.insert(held_.end(), bytes, bytes + count));
    }
    void finish() override { put(std::exchange(held_, {})); }

    // qpdf calls the two above from destructors, so a failure waits until this is asked.
    void check() const {
        if (failure_) throw Error(*failure_);
    }

    std::uint64_t start() const { return start_; }
    std::uint64_t size() const { return size_; }

private:
    void put(std::span<const std::uint8_t> bytes) {
        try {
            if (!failure_) file_.write(start_ + size_, bytes);
            size_ += bytes.size();
        } catch (const Error& error) {
            failure_ = error;
        }
    }

    ScratchFile& file_;
    std::uint64_t start_, size_ = 0;
    std::vector<std::uint8_t> held_;
    std::optional<Error> failure_;
};

PdfImage image_in(const std::shared_ptr<ScratchFile>& spool, const FileEnd& data, const ImageInfo& info, bool is_jpeg,
                  std::string place) {
    data.check();
    const bool color = info.pixels == PixelFormat::color;
    const std::string bits = cat(" /BitsPerComponent ", info.pixels == PixelFormat::bilevel ? 1 : 8);
    const std::string filter = is_jpeg ? "/DCTDecode"
                                       : cat("/FlateDecode /DecodeParms << /Predictor 12 /Colors ", color ? 3 : 1, bits,
                                             " /Columns ", info.width, " >>");
    return {cat("/Width ", info.width, " /Height ", info.height, " /ColorSpace ", color ? "/DeviceRGB" : "/DeviceGray",
                bits, " /Filter ", filter),
            std::move(place), [spool, start = data.start(), size = data.size()](Pipeline* out) {
                std::vector<std::uint8_t> bytes(size);
                spool->read(start, bytes);
                out->write(bytes.data(), bytes.size());
                out->finish();
            }};
}

// Each row as its difference from the one above, as in a PNG file. Gives the number of rows taken.
std::uint32_t compress_strip(ImageReader& reader, std::uint32_t rows_left, FileEnd& out) {
    constexpr std::uint8_t up_filter = 2;
    const std::size_t length = reader.info().row_bytes();
    std::vector<std::uint8_t> row(length), above(length), filtered(1 + length, up_filter);
    Pl_Flate::setCompressionLevel(3);
    Pl_Flate flate("rows", &out, Pl_Flate::a_deflate);
    std::uint32_t rows = 0;
    for (; rows < rows_left && out.size() < largest_strip; ++rows) {
        reader.read_row(row);
        std::transform(row.begin(), row.end(), above.begin(), filtered.begin() + 1, std::minus<std::uint8_t>());
        flate.write(filtered.data(), filtered.size());
        row.swap(above);
    }
    flate.finish();
    return rows;
}

}  // namespace

PdfDocument::PdfDocument(const std::filesystem::path& folder, Resolution assumed)
    : spool_(std::make_shared<ScratchFile>(folder)), assumed_(assumed) {}

void PdfDocument::add_page(ImageReader& reader, std::span<const std::uint8_t> file) {
    const ImageInfo info = reader.info();
    std::vector<PdfImage> images;
    if (const auto turn =
            image_format_of(file) == ImageFormat::jpeg ? codecs::plain_jpeg_orientation(file) : std::nullopt) {
        // This throws for one that is cut short.
        std::vector<std::uint8_t> row(info.row_bytes());
        for (std::uint32_t y = 0; y < info.height; ++y) reader.read_row(row);
        FileEnd data(*spool_);
        data.write(file.data(), file.size());
        data.finish();
        ImageInfo stored = info;
        if (info.stored_sideways) std::swap(stored.width, stored.height);
        images.push_back(image_in(spool_, data, stored, true,
                                  cat("1 0 0 ", info.height, " 0 0 cm ", turns[static_cast<int>(*turn) - 1], " cm")));
    } else {
        for (std::uint32_t left = info.height; left > 0;) {
            FileEnd data(*spool_);
            ImageInfo strip = info;
            left -= strip.height = compress_strip(reader, left, data);
            images.push_back(image_in(spool_, data, strip, false, cat("1 0 0 ", strip.height, " 0 ", left, " cm")));
        }
    }
    const auto points = [](std::uint32_t pixels, std::uint32_t dpi, std::int32_t assumed) {
        return pixels * points_per_inch / (dpi > 0 ? dpi : assumed > 0 ? assumed : points_per_inch);
    };
    pdf_.add_page(points(info.width, info.x_dpi, assumed_.x), points(info.height, info.y_dpi, assumed_.y), info.height,
                  images);
}

void PdfDocument::write(ScratchFile& file) {
    FileEnd out(file);
    pdf_.write(out);
    out.check();
}

}  // namespace wia::cli
