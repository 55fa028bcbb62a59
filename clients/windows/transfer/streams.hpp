#pragma once

#include <shlwapi.h>

#include <span>

#include "com_object.hpp"

namespace wia::windows {

inline HRESULT seek(IStream& stream, std::uint64_t offset) {
    return stream.Seek({.QuadPart = static_cast<LONGLONG>(offset)}, STREAM_SEEK_SET, nullptr);
}

// Nothing for a stream that cannot tell. With STREAM_SEEK_END it moves there.
inline std::optional<std::uint64_t> position_of(IStream& stream, STREAM_SEEK origin = STREAM_SEEK_CUR) {
    ULARGE_INTEGER position{};
    return SUCCEEDED(stream.Seek({}, origin, &position)) ? std::optional(position.QuadPart) : std::nullopt;
}

// Some streams take less than they are given, and some do not say how much.
inline void write_whole(IStream& stream, std::span<const std::uint8_t> bytes) {
    for (ULONG count = 0; !bytes.empty(); bytes = bytes.subspan(std::min<std::size_t>(count, bytes.size()))) {
        count = static_cast<ULONG>(bytes.size());
        require(stream.Write(bytes.data(), count, &count), "IStream::Write");
        if (count == 0) throw Error::from_call("IStream::Write", STG_E_MEDIUMFULL);
    }
}

// Gives how many there were.
inline std::size_t read_some(IStream& stream, std::span<std::uint8_t> bytes) {
    std::size_t total = 0;
    for (ULONG count = 1; total < bytes.size() && count > 0; total += count) {
        count = 0;
        require(stream.Read(bytes.data() + total, static_cast<ULONG>(bytes.size() - total), &count), "IStream::Read");
    }
    return total;
}

inline ComPtr<IStream> memory_stream() {
    IStream* stream = nullptr;
    require(CreateStreamOnHGlobal(nullptr, TRUE, &stream), "CreateStreamOnHGlobal");
    return ComPtr<IStream>(stream);
}

inline ComPtr<IStream> file_stream(const std::wstring& name, DWORD mode = STGM_CREATE) {
    IStream* stream = nullptr;
    require(SHCreateStreamOnFileEx(name.c_str(), mode | STGM_READWRITE | STGM_SHARE_DENY_NONE, FILE_ATTRIBUTE_NORMAL,
                                   TRUE, nullptr, &stream),
            "creating " + to_utf8(name));
    return ComPtr<IStream>(stream);
}

}  // namespace wia::windows
