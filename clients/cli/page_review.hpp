// What `wia scan` notices in the files that a driver delivers.
#pragma once

#include <set>

#include <wia/device.hpp>

namespace wia::cli {

// Throws the decoder's Error unless every row of every page is there.
void decode_to_end(std::span<const std::uint8_t> image);

// The images that follow one another in a stream. Nearly always that is the whole of it.
std::vector<std::span<const std::uint8_t>> images_in(std::span<const std::uint8_t> stream);

// Why a conversion would leave out part of the file, or nothing.
std::string surplus_in(std::span<const std::uint8_t> image);

// Tells the user once of each way in which pages contradict the settings.
class PageReview {
public:
    PageReview(Device device, Item item) : device_(std::move(device)), item_(std::move(item)) {}

    // During the transfer, since a driver may only learn the size by scanning.
    void look_at(std::span<const std::uint8_t> image, int page);

private:
    Device device_;
    Item item_;
    std::set<std::size_t> told_;
};

}  // namespace wia::cli
