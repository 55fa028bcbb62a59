// Multi-page TIFF, written by hand because the Windows host has no libtiff and the state must fit the context.
#pragma once

#include <wiamindr.h>

#include <span>

namespace wia {

// A file or a stream. Failures throw.
class SeekableOutput {
public:
    virtual ~SeekableOutput() = default;

    // Returns the new position. `origin` is a STREAM_SEEK value, which are also those of files.
    virtual std::uint64_t seek(std::int64_t distance, DWORD origin) = 0;
    virtual void write(std::span<const BYTE> bytes) = 0;
};

// Adds the page in the context's buffer, and advances lPage and the two directory offsets. A page is linked in only
// once it is all there, so the file is a valid TIFF after every page.
void append_tiff_page(MINIDRV_TRANSFER_CONTEXT& context, SeekableOutput& output);

}  // namespace wia
