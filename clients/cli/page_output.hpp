#pragma once

#include <set>

#include <wia/image.hpp>
#include <wia/transfer.hpp>

#include "pdf_document.hpp"

namespace wia::cli {

// Writes the pages of a scan under the names that -o gives, in the format that its extension names.
class PageOutput {
public:
    // Throws now if the pages could not be written there. With no pattern, they are PNG files with names that are free.
    explicit PageOutput(const std::string& pattern);

    bool is_pdf() const { return is_pdf_; }
    // For the size of a PDF's page, if its image does not say.
    void assume(Resolution resolution) { assumed_ = resolution; }

    // For the pages as they arrive.
    const std::filesystem::path& scratch_folder() const { return scratch_folder_; }
    void add(const Page& page);
    // Also after a failure, since the pages of one TIFF or PDF file get their name only here.
    void finish();

    int pages() const { return pages_; }
    const std::vector<std::string>& files() const { return files_; }

private:
    std::string expand(std::string_view item_name) const;
    std::filesystem::path next_name(std::string_view item_name) const;
    void convert(const Page& page, ImageReader& reader);
    void publish_pdf(std::string_view item_name);
    void keep_as_delivered(const Page& page, const Error& reason);
    void publish(const ScratchFile& file, const std::filesystem::path& name);

    std::string pattern_;
    std::optional<ImageFormat>
        format_;  // Without one, and other than for a PDF, files stay as the driver delivers them.
    bool is_pdf_;
    bool replaces_;
    bool one_name_ = false;
    std::filesystem::path scratch_folder_;
    int pages_ = 0;
    std::vector<std::string> files_;
    std::set<std::filesystem::path> used_;
    std::optional<ScratchFile> document_;
    std::unique_ptr<ImageWriter> document_writer_;
    std::optional<PdfDocument> pdf_;
    Resolution assumed_;
};

// Whether the header is that of a BMP file of this size. A text may start with the same two letters.
bool starts_bitmap_of(std::span<const std::uint8_t> bytes, std::uint64_t size);

}  // namespace wia::cli
