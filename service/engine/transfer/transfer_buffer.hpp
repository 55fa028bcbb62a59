#pragma once

#include <wiamindr.h>

#include <cstdlib>
#include <memory>
#include <span>
#include <string_view>

namespace wia {

// The buffer that the service allocates for a WIA 1.0 transfer: one part or two, and guard bytes after them.
class TransferBuffer {
public:
    // Publishes the buffer in the context.
    TransferBuffer(MINIDRV_TRANSFER_CONTEXT& context, LONG part_bytes, LONG parts);

    // Whether the bytes start in this buffer and run past its end.
    bool overrun_by(const BYTE* start, LONG length) const;
    // Makes the other part the active one, if there are two.
    void alternate(MINIDRV_TRANSFER_CONTEXT& context);
    // Reports a band that the driver put in the part that was active before.
    void check_band(std::span<const BYTE> band, std::string_view item) const;
    // Reports damaged guard bytes, and a driver that changed what is the service's.
    void check(const MINIDRV_TRANSFER_CONTEXT& context, std::string_view item) const;

private:
    struct Free {
        void operator()(BYTE* bytes) const { std::free(bytes); }
    };

    std::size_t part_bytes_;
    LONG parts_;
    LONG active_ = 1;
    bool alternated_ = false;
    std::unique_ptr<BYTE, Free> bytes_;
};

}  // namespace wia
