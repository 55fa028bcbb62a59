#include "transfer_buffer.hpp"

#include <algorithm>

#include "call_log.hpp"
#include "guard_bytes.hpp"

namespace wia {
namespace {

constexpr std::size_t guard_bytes = 4096;
constexpr std::size_t poison_bytes = 32;

}  // namespace

// calloc leaves the pages of a large buffer untouched until the driver uses them.
TransferBuffer::TransferBuffer(MINIDRV_TRANSFER_CONTEXT& context, LONG part_bytes, LONG parts)
    : part_bytes_(static_cast<std::size_t>(part_bytes)),
      parts_(parts),
      bytes_(static_cast<BYTE*>(std::calloc(part_bytes_ * static_cast<std::size_t>(parts) + guard_bytes, 1))) {
    if (!bytes_) throw Error(E_OUTOFMEMORY, cat("no memory for a transfer buffer of ", part_bytes, " bytes"));
    mark({bytes_.get() + part_bytes_ * static_cast<std::size_t>(parts), guard_bytes});
    context.pBaseBuffer = context.pTransferBuffer = bytes_.get();
    context.lBufferSize = part_bytes;
    context.lNumBuffers = parts;
    context.lActiveBuffer = active_;
    context.bClassDrvAllocBuf = TRUE;
}

bool TransferBuffer::overrun_by(const BYTE* start, LONG length) const {
    const std::size_t offset = reinterpret_cast<std::uintptr_t>(start) - reinterpret_cast<std::uintptr_t>(bytes_.get());
    return offset < part_bytes_ * static_cast<std::size_t>(parts_) &&
           offset % part_bytes_ + static_cast<std::size_t>(length) > part_bytes_;
}

void TransferBuffer::alternate(MINIDRV_TRANSFER_CONTEXT& context) {
    if (parts_ == 1) return;
    alternated_ = true;
    context.lActiveBuffer = active_ = 3 - active_;
    context.pTransferBuffer = bytes_.get() + (active_ == 1 ? 0 : part_bytes_);
    mark({context.pTransferBuffer, std::min(poison_bytes, part_bytes_)});
}

void TransferBuffer::check_band(std::span<const BYTE> band, std::string_view item) const {
    if (!alternated_ || band.size() < poison_bytes) return;
    expect(transfer_26, !marked(band.first(poison_bytes)), item,
           "a band was not written to pTransferBuffer, which moves after each band when there are two buffers");
}

void TransferBuffer::check(const MINIDRV_TRANSFER_CONTEXT& context, std::string_view item) const {
    expect(memory_08, marked({bytes_.get() + part_bytes_ * static_cast<std::size_t>(parts_), guard_bytes}), item,
           "the driver wrote past the ", part_bytes_, " bytes of lBufferSize");
    expect(transfer_25,
           context.lActiveBuffer == active_ && context.lNumBuffers == parts_ && context.lClientAddress == 0, item,
           "the driver changed lActiveBuffer, lNumBuffers or lClientAddress");
}

}  // namespace wia
