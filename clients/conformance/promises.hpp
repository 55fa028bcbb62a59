// What the properties promise of an image, against what its header says. `wia scan` asks this too.
#pragma once

#include <cstring>

#include <wia/image.hpp>

#include "survey.hpp"

namespace wia::check {

using Content = std::span<const std::uint8_t>;

// Zeros if the file is too short.
template <class Header>
Header header_in(Content file, std::size_t offset = 0) {
    Header header{};
    if (file.size() >= offset + sizeof header) std::memcpy(&header, &file[offset], sizeof header);
    return header;
}

// Of a bitmap's rows.
std::uint64_t stride_of(const ImageInfo& info);
// Where a bitmap's rows end. Nothing if its header does not tell, or if a colour profile may follow.
std::optional<std::uint64_t> end_of_bitmap(Content file, const ImageInfo& info);

bool is_turned(const Snapshot& settings);
// Whether the image may have another size than the extents say.
bool device_decides_size(const Snapshot& settings);
bool has_extents(const ImageInfo& info, const Snapshot& settings, Role role);

// Each gives the contradiction, or nothing.
std::string surplus_in_bitmap(Content file, const ImageInfo& info);
std::string size_fault(const ImageInfo& info, const Snapshot& settings, Role role, DriverModel model);
std::string depth_fault(Content file, const ImageInfo& info, const Snapshot& settings);
// No answer at all if the two cannot be compared.
std::optional<std::string> resolution_fault(Content file, const ImageInfo& info, const Snapshot& settings);

}  // namespace wia::check
