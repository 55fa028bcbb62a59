#include "capture_file.hpp"

#include <sys/stat.h>

#include <algorithm>

#include <wia/text.hpp>

namespace wia::usb {
namespace {

constexpr std::uint32_t pcap_magics[] = {0xA1B2C3D4, 0xA1B23C4D};
constexpr std::uint32_t byte_order_magic = 0x1A2B3C4D;
constexpr std::uint32_t pcap_header_size = 24;
constexpr std::uint32_t record_header_size = 16;
// Wireshark's own limit for USB.
constexpr std::uint32_t largest_record = 128 << 20;
constexpr std::size_t most_interfaces = 256;

enum BlockType : std::uint32_t {
    section_block = 0x0A0D0D0A,
    interface_block = 1,
    old_packet_block = 2,
    simple_packet_block = 3,
    packet_block = 6
};

Error big_endian() { return Error::usage("it was written on a big-endian machine, which is not supported"); }

}  // namespace

CaptureFile::CaptureFile(Descriptor file) : file_(std::move(file)) {
    struct stat status {};
    if (fstat(file_.get(), &status) != 0 || !S_ISREG(status.st_mode)) throw Error::usage("it is not a plain file");
    size_ = static_cast<std::uint64_t>(status.st_size);
}

void CaptureFile::read_directly(std::uint64_t offset, Buffer bytes) const {
    while (!bytes.empty()) {
        const ssize_t count = pread(file_.get(), bytes.data(), bytes.size(), static_cast<off_t>(offset));
        if (count < 0) throw Error::from_errno("it cannot be read");
        if (count == 0) throw Error::usage("it has been truncated while in use");
        bytes = bytes.subspan(static_cast<std::size_t>(count));
        offset += static_cast<std::uint64_t>(count);
    }
}

void CaptureFile::read(std::uint64_t offset, Buffer bytes) const {
    constexpr std::size_t step = sizeof Window::bytes;
    if (bytes.size() > step || offset + bytes.size() > size_) return read_directly(offset, bytes);
    while (!bytes.empty()) {
        Window& window = windows_[offset / step % windows_.size()];
        const std::size_t skip = offset % step;
        if (const std::uint64_t start = offset - skip; std::exchange(window.start, start) != start)
            read_directly(start, Buffer(window.bytes).first(std::min<std::uint64_t>(step, size_ - start)));
        const std::size_t count = std::min(bytes.size(), step - skip);
        std::copy_n(&window.bytes[skip], count, bytes.begin());
        bytes = bytes.subspan(count);
        offset += count;
    }
}

PacketCursor::PacketCursor(const CaptureFile& file) : file_(&file) {
    const auto magic = file.size() < 4 ? 0 : file.get<std::uint32_t>(0);
    has_blocks_ = magic == section_block;
    if (has_blocks_) return;
    if (std::ranges::count(pcap_magics, __builtin_bswap32(magic)) > 0) throw big_endian();
    if (std::ranges::count(pcap_magics, magic) == 0)
        throw Error::usage(file.size() == 0             ? "it is empty"
                           : (magic & 0xFFFF) == 0x8B1F ? "it is compressed: unpack it with gunzip"
                                                        : "it is neither a pcap nor a pcapng file");
    require(pcap_header_size);
    link_types_ = {file.get<std::uint16_t>(20)};
    offset_ = pcap_header_size;
}

void PacketCursor::require(std::uint64_t size) const {
    if (size > file_->size() - offset_)
        throw Error::usage(cat("it is truncated: the file ends partway through packet ", count_ + 1,
                               "; `editcap` makes a copy of those before it"));
}

Error PacketCursor::damaged(std::string_view how) const {
    return Error::usage(cat("it is damaged at packet ", count_ + 1, ", byte ", offset_, ": ", how));
}

std::optional<Packet> PacketCursor::next() {
    while (offset_ < file_->size()) {
        if (auto packet = has_blocks_ ? next_block() : next_record()) {
            packet->number = PacketNumber{++count_};
            return packet;
        }
    }
    return std::nullopt;
}

std::optional<Packet> PacketCursor::next_record() {
    require(record_header_size);
    const Packet packet{{}, link_types_[0], offset_ + record_header_size, file_->get<std::uint32_t>(offset_ + 8)};
    if (packet.size > largest_record) throw damaged(cat("a record cannot have ", packet.size, " bytes"));
    require(record_header_size + packet.size);
    offset_ = packet.offset + packet.size;
    return packet;
}

std::optional<Packet> PacketCursor::next_block() {
    require(12);
    const auto field = [this](std::uint64_t at) { return file_->get<std::uint32_t>(offset_ + at); };
    const std::uint32_t type = field(0);
    const std::uint32_t size = field(4);
    if (type == section_block && field(8) == __builtin_bswap32(byte_order_magic)) throw big_endian();
    const bool has_packet = type == packet_block || type == old_packet_block;
    if (size < (has_packet                                               ? 32U
                : type == interface_block || type == simple_packet_block ? 16U
                                                                         : 12U) ||
        size % 4 != 0 || size > 2 * largest_record)
        throw damaged(cat("a block cannot have ", size, " bytes"));
    require(size);
    if (field(size - 4) != size) throw damaged("the block's two lengths differ");

    std::optional<Packet> packet;
    if (type == section_block) link_types_.clear();
    if (type == interface_block && link_types_.size() < most_interfaces) link_types_.push_back(field(8) & 0xFFFF);
    if (has_packet || type == simple_packet_block) {
        const std::uint32_t interface = type == packet_block ? field(8) : has_packet ? field(8) & 0xFFFF : 0;
        if (interface >= link_types_.size()) throw damaged("its interface has not been described");
        packet = has_packet ? Packet{{}, link_types_[interface], offset_ + 28, field(20)}
                            : Packet{{}, link_types_[interface], offset_ + 12, std::min(field(8), size - 16)};
        if (has_packet && packet->size > size - 32) throw damaged("the packet is larger than its block");
    }
    offset_ += size;
    return packet;
}

}  // namespace wia::usb
