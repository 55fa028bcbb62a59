// The packets of a pcap or pcapng file. libpcap refuses large USB records, and can be in only one place at a time.
#pragma once

#include <array>

#include <wia/descriptor.hpp>
#include <wia/error.hpp>

#include "descriptors.hpp"

namespace wia::usb {

// Counts from 1, as Wireshark does.
enum class PacketNumber : std::uint64_t { beyond_all = UINT64_MAX };

inline std::string packet_text(PacketNumber number) {
    return "packet " + std::to_string(static_cast<std::uint64_t>(number));
}

// Reads anywhere in the file, in constant memory.
class CaptureFile {
public:
    explicit CaptureFile(Descriptor file);

    std::uint64_t size() const { return size_; }
    void read(std::uint64_t offset, Buffer bytes) const;

    template <class Plain>
    Plain get(std::uint64_t offset, std::size_t size = sizeof(Plain)) const {
        Plain plain{};
        read(offset, {reinterpret_cast<std::uint8_t*>(&plain), size});
        return plain;
    }

private:
    struct Window {
        std::uint64_t start = UINT64_MAX;
        std::array<std::uint8_t, 8192> bytes;
    };

    void read_directly(std::uint64_t offset, Buffer bytes) const;

    Descriptor file_;
    std::uint64_t size_ = 0;
    mutable std::vector<Window> windows_{64};
};

struct Packet {
    PacketNumber number{};
    std::uint32_t link_type = 0;
    std::uint64_t offset = 0;
    std::uint32_t size = 0;  // As captured.
};

// A place among the packets, which can be copied. A damaged file throws an Error that says where and how.
class PacketCursor {
public:
    explicit PacketCursor(const CaptureFile& file);

    const CaptureFile& file() const { return *file_; }
    std::optional<Packet> next();

private:
    std::optional<Packet> next_record();
    std::optional<Packet> next_block();
    void require(std::uint64_t size) const;
    Error damaged(std::string_view how) const;

    const CaptureFile* file_;
    bool has_blocks_ = false;
    std::uint64_t offset_ = 0;
    std::uint64_t count_ = 0;
    std::vector<std::uint32_t> link_types_;  // Of each interface.
};

}  // namespace wia::usb
