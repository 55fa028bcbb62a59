// The user's own PNG, JPEG and BMP files. They are only ever read.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <wiadef.h>

namespace drivers {

struct Color {
    BYTE red, green, blue;
};

struct Picture {
    LONG width = 0, height = 0;
    std::vector<Color> pixels;  // Top row first.
};

struct PictureInfo {
    GUID format;
    LONG width, height;
};

// The largest file that is read into memory.
constexpr std::size_t largest_file = std::size_t{256} << 20;

// These four throw Failure. The list is in order of name, and covers the folders below too.
std::vector<std::filesystem::path> list_pictures(const std::string& folder);
std::vector<BYTE> read_file(const std::filesystem::path& path, std::size_t at_most = largest_file);
Picture decode_picture(std::span<const BYTE> file, const std::string& name);
// Needs only the start of a file, and returns nothing for one that is no picture.
std::optional<PictureInfo> inspect_picture(std::span<const BYTE> file);

std::filesystem::path to_path(const std::string& utf8);
std::string to_text(const std::filesystem::path& path);

}  // namespace drivers
