#include <wia/limits.hpp>

#include "codecs.hpp"

namespace wia {
namespace {

using namespace std::string_view_literals;

constexpr std::uint32_t longest_side = 1'000'000;

constexpr std::pair<std::string_view, ImageFormat> signatures[] = {
    {"BM", ImageFormat::bmp},       {"\x89PNG", ImageFormat::png},  {"\xFF\xD8\xFF", ImageFormat::jpeg},
    {"II*\0"sv, ImageFormat::tiff}, {"MM\0*"sv, ImageFormat::tiff}, {"WRAW", ImageFormat::raw},
    {"WARW", ImageFormat::raw},     {"II+\0"sv, ImageFormat::tiff}, {"MM\0+"sv, ImageFormat::tiff}};

constexpr std::pair<std::string_view, ImageFormat> extensions[] = {
    {".bmp", ImageFormat::bmp},   {".png", ImageFormat::png},  {".jpg", ImageFormat::jpeg},
    {".jpeg", ImageFormat::jpeg}, {".tif", ImageFormat::tiff}, {".tiff", ImageFormat::tiff}};

class ForgetfulReader final : public ImageReader {
public:
    explicit ForgetfulReader(const MappedFile& file) : file_(file), reader_(read_image(file.bytes())) {
        set_info(reader_->info());
    }

    void read_row(std::span<std::uint8_t> row) override {
        constexpr std::size_t most_held = 4 << 20;
        reader_->read_row(row);
        if ((held_ += row.size()) > most_held) file_.release_pages(), held_ = 0;
    }

    bool next_page() override { return reader_->next_page() && (set_info(reader_->info()), true); }

private:
    MappedFile file_;
    std::unique_ptr<ImageReader> reader_;
    std::size_t held_ = 0;
};

}  // namespace

void ImageReader::set_info(const ImageInfo& info) {
    if (info.width == 0 || info.height == 0 || info.width > longest_side || info.height > longest_side ||
        info.row_bytes() * info.height > limits::stream_bytes) {
        throw Error(WIA_ERROR_INVALID_DRIVER_RESPONSE,
                    cat("an image cannot have ", info.width, " by ", info.height, " pixels"));
    }
    info_ = info;
}

std::optional<ImageFormat> image_format_of(std::span<const std::uint8_t> file) {
    for (const auto& [signature, format] : signatures) {
        if (as_text(file).starts_with(signature)) return format;
    }
    return std::nullopt;
}

std::optional<ImageFormat> image_format_for(std::string_view extension) {
    for (const auto& [known, format] : extensions) {
        if (equal_ignoring_case(known, extension)) return format;
    }
    return std::nullopt;
}

std::unique_ptr<ImageReader> read_image(std::span<const std::uint8_t> file) {
    constexpr decltype(&codecs::read_bmp) readers[] = {codecs::read_bmp, codecs::read_png, codecs::read_jpeg,
                                                       codecs::read_tiff, codecs::read_raw};
    const auto format = image_format_of(file);
    if (!format) throw Error(WIA_ERROR_INVALID_DRIVER_RESPONSE, "the data is not a BMP, PNG, JPEG, TIFF or RAW image");
    return readers[static_cast<std::size_t>(*format)](file);
}

std::unique_ptr<ImageReader> read_image(const MappedFile& file) { return std::make_unique<ForgetfulReader>(file); }

std::unique_ptr<ImageWriter> write_image(ImageFormat format, ScratchFile& file) {
    constexpr decltype(&codecs::write_bmp) writers[] = {codecs::write_bmp, codecs::write_png, codecs::write_jpeg,
                                                        codecs::write_tiff};
    if (format == ImageFormat::raw) throw Error::usage("only a driver can write a RAW image");
    return writers[static_cast<std::size_t>(format)](file);
}

std::uint32_t Image::rgb(std::uint32_t x, std::uint32_t y) const {
    const auto row = std::span(rows).subspan(y * info.row_bytes(), info.row_bytes());
    if (info.pixels == PixelFormat::bilevel) return codecs::bit_at(row, x) ? 0xFFFFFF : 0;
    if (info.pixels == PixelFormat::grey) return row[x] * 0x010101U;
    const auto pixel = row.subspan(std::size_t{x} * 3);
    return static_cast<std::uint32_t>(pixel[0] << 16 | pixel[1] << 8 | pixel[2]);
}

std::vector<Image> decode_pages(std::span<const std::uint8_t> file) {
    std::vector<Image> pages;
    const auto reader = read_image(file);
    std::size_t total = 0;
    do {
        Image& page = pages.emplace_back(Image{reader->info(), {}});
        const std::size_t row_bytes = page.info.row_bytes();
        total += row_bytes * page.info.height;
        if (total > codecs::largest_whole_image)
            throw Error(E_OUTOFMEMORY, "the image is too large to decode in one piece");
        // It grows by rows, so that a header which promises more than the file holds costs no memory.
        for (std::uint32_t y = 0; y < page.info.height; ++y) {
            page.rows.resize(page.rows.size() + row_bytes);
            reader->read_row(std::span(page.rows).last(row_bytes));
        }
    } while (reader->next_page());
    return pages;
}

}  // namespace wia
