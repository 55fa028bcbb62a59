#pragma once

#include <wia/image.hpp>

#include "pdf_file.hpp"

namespace wia::cli {

// In dots per inch. 0 is unknown.
struct Resolution {
    std::int32_t x = 0, y = 0;
};

// Pages at their true size. Their images wait, compressed, in a file in `folder`, so memory grows with neither.
class PdfDocument {
public:
    PdfDocument(const std::filesystem::path& folder, Resolution assumed);

    // Takes the reader's current page, without loss. `file` is what it reads: a JPEG goes in as it is.
    // After a failure the document is as it was.
    void add_page(ImageReader& reader, std::span<const std::uint8_t> file);
    bool empty() const { return pdf_.empty(); }
    void write(ScratchFile& file);

private:
    std::shared_ptr<ScratchFile> spool_;
    PdfFile pdf_;
    Resolution assumed_;
};

}  // namespace wia::cli
