#pragma once

#include "com.hpp"
#include "tiff_pages.hpp"

namespace wia {

// The hFile of a WIA 1.0 file transfer. It is a real handle, because drivers also write to it themselves.
class TransferFile final : public SeekableOutput {
public:
    // A temporary file that is deleted with this object.
    TransferFile();
    // The file of a transfer in progress.
    explicit TransferFile(const MINIDRV_TRANSFER_CONTEXT& context);

    LONG_PTR handle() const { return reinterpret_cast<LONG_PTR>(handle_); }
    std::uint64_t seek(std::int64_t distance, DWORD origin) override;
    void write(std::span<const BYTE> bytes) override;
    // Returns the part of `buffer` that was filled.
    std::span<const BYTE> read(std::span<BYTE> buffer);

private:
    HANDLE handle_;
    OwnedHandle owner_;
};

}  // namespace wia
