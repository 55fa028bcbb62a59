#pragma once

#include <sane/sane.h>

#include <wia/image.hpp>

namespace wia::sane {

SANE_Parameters parameters_of(const ImageInfo& image);

// A file from the driver as SANE's frames, one for each page in it. Only a row at a time is in memory.
class Frames {
public:
    explicit Frames(const ScratchFile& file) : content_(file.map()), reader_(read_image(content_.bytes())) {}

    SANE_Parameters parameters() const { return parameters_of(reader_->info()); }
    // Returns the count of bytes, which is 0 at the end of the frame.
    std::size_t read(std::span<SANE_Byte> buffer);
    // False if the file has no more.
    bool next_frame();

private:
    void read_row();

    MappedFile content_;
    std::unique_ptr<ImageReader> reader_;
    std::uint32_t rows_read_ = 0;
    std::vector<SANE_Byte> row_;
    std::span<const SANE_Byte> unsent_;
};

}  // namespace wia::sane
