// Reading and writing image files a row at a time. Failures throw wia::Error.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include <wia/scratch_file.hpp>

namespace wia {

// `raw` is WiaImgFmt_RAW, which can only be read.
enum class ImageFormat { bmp, png, jpeg, tiff, raw };

// The value is the bits per pixel. Bilevel rows start at the top bit, with 1 for white; colour is red, green, blue.
enum class PixelFormat { bilevel = 1, grey = 8, color = 24 };

struct ImageInfo {
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    PixelFormat pixels = PixelFormat::color;
    std::uint32_t stored_depth = 0;  // Bits per pixel in the file.
    std::uint32_t x_dpi = 0;         // 0 if the file does not say.
    std::uint32_t y_dpi = 0;
    bool stored_sideways = false;  // The file's rows are this picture's columns.

    std::size_t row_bytes() const { return (std::size_t{width} * static_cast<std::size_t>(pixels) + 7) / 8; }
};

class ImageReader {
public:
    virtual ~ImageReader() = default;

    // Of the current page.
    const ImageInfo& info() const { return info_; }
    // Fills the next row, from the top. It has info().row_bytes() bytes.
    virtual void read_row(std::span<std::uint8_t> row) = 0;
    // False if the file has no more.
    virtual bool next_page() { return false; }

protected:
    // Throws for an empty or absurdly large image.
    void set_info(const ImageInfo& info);

private:
    ImageInfo info_;
};

class ImageWriter {
public:
    virtual ~ImageWriter() = default;

    // Copies the reader's current page. Only a TIFF takes more than one. The file is whole after each.
    virtual void add_page(ImageReader& page) = 0;
};

// By the content's first bytes.
std::optional<ImageFormat> image_format_of(std::span<const std::uint8_t> file);
// By an extension such as ".PNG". Only the formats that can be written have one.
std::optional<ImageFormat> image_format_for(std::string_view extension);

// Pages come upright and on white, and without thumbnails. The bytes must outlive the reader, and the file the writer.
std::unique_ptr<ImageReader> read_image(std::span<const std::uint8_t> file);
// The same, and what has been read leaves memory again.
std::unique_ptr<ImageReader> read_image(const MappedFile& file);
std::unique_ptr<ImageWriter> write_image(ImageFormat format, ScratchFile& file);

// A whole page in memory, for small images.
struct Image {
    ImageInfo info;
    std::vector<std::uint8_t> rows;

    // 0xRRGGBB, whatever the pixel format.
    std::uint32_t rgb(std::uint32_t x, std::uint32_t y) const;
};

// Every page of the file.
std::vector<Image> decode_pages(std::span<const std::uint8_t> file);

}  // namespace wia
