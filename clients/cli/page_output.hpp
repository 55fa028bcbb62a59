#pragma once

#include <set>

#include <wia/image.hpp>
#include <wia/transfer.hpp>

namespace wia::cli {

// Writes the pages of a scan under the names that -o gives, in the format that its extension names.
class PageOutput {
public:
    // Throws now if the pages could not be written there.
    explicit PageOutput(std::string pattern);

    // For the pages as they arrive.
    const std::filesystem::path& scratch_folder() const { return scratch_folder_; }
    void add(const Page& page);
    // Also after a failure, since the pages of one TIFF file get their name only here.
    void finish();

    int pages() const { return pages_; }
    const std::vector<std::string>& files() const { return files_; }

private:
    std::string expand(std::string_view item_name) const;
    std::filesystem::path next_name(const Page& page) const;
    void convert(const Page& page, ImageReader& reader);
    void keep_as_delivered(const Page& page, const Error& reason);
    void publish(const ScratchFile& file, const std::filesystem::path& name);

    std::string pattern_;
    std::optional<ImageFormat> format_;  // Without one, files stay as the driver delivers them.
    bool one_name_ = false;
    std::filesystem::path scratch_folder_;
    int pages_ = 0;
    std::vector<std::string> files_;
    std::set<std::filesystem::path> used_;
    std::optional<ScratchFile> document_;
    std::unique_ptr<ImageWriter> document_writer_;
};

// Whether the header is that of a BMP file of this size. A text may start with the same two letters.
bool starts_bitmap_of(std::span<const std::uint8_t> bytes, std::uint64_t size);

// The extension for a WIA format, with its dot.
std::string extension_of(const GUID& format);

}  // namespace wia::cli
