#include "picture.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <memory>

#include <stb_image.h>

#include "driver-base/failure.hpp"
#include "driver-base/text.hpp"

namespace drivers {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t most_pixels = 150'000'000;

bool has_picture_extension(const fs::path& path) {
    const std::string extension = to_text(path.extension());
    const auto known = {".png", ".jpg", ".jpeg", ".bmp"};
    return std::any_of(known.begin(), known.end(),
                       [&](const char* one) { return equal_ignoring_case(extension, one); });
}

BYTE over_white(BYTE level, BYTE alpha) { return static_cast<BYTE>((level * alpha + 255 * (255 - alpha) + 127) / 255); }

}  // namespace

fs::path to_path(const std::string& utf8) { return std::u8string(utf8.begin(), utf8.end()); }

std::string to_text(const fs::path& path) {
    const std::u8string text = path.generic_u8string();
    return {text.begin(), text.end()};
}

std::vector<fs::path> list_pictures(const std::string& folder) {
    std::vector<fs::path> files;
    std::error_code error;
    fs::recursive_directory_iterator entry(to_path(folder), fs::directory_options::skip_permission_denied, error);
    for (; !error && entry != fs::recursive_directory_iterator(); entry.increment(error)) {
        // Such as the ._ files that macOS leaves on a card, and folders of thumbnails.
        if (to_text(entry->path().filename()).starts_with('.')) {
            entry.disable_recursion_pending();
            continue;
        }
        std::error_code unreadable;
        if (has_picture_extension(entry->path()) && entry->is_regular_file(unreadable)) files.push_back(entry->path());
    }
    if (error) throw Failure(E_INVALIDARG, "cannot read the folder " + folder + ": " + error.message());
    if (files.empty()) throw Failure(E_INVALIDARG, "there is no PNG, JPEG or BMP file in " + folder);
    std::sort(files.begin(), files.end());
    return files;
}

std::vector<BYTE> read_file(const fs::path& path, std::size_t at_most) {
    std::error_code error;
    const std::uintmax_t size = fs::file_size(path, error);
    if (!error && size > largest_file) throw Failure(WIA_ERROR_GENERAL_ERROR, to_text(path) + " is larger than 256 MB");
    std::vector<BYTE> bytes(error ? 0 : std::min<std::size_t>(size, at_most));
    std::ifstream file(path, std::ios::binary);
    if (error || !file.read(reinterpret_cast<char*>(bytes.data()), static_cast<std::streamsize>(bytes.size())))
        throw Failure(WIA_ERROR_GENERAL_ERROR, "cannot read " + to_text(path));
    return bytes;
}

std::optional<PictureInfo> inspect_picture(std::span<const BYTE> file) {
    int width = 0, height = 0, channels = 0;
    if (!stbi_info_from_memory(file.data(), static_cast<int>(file.size()), &width, &height, &channels))
        return std::nullopt;
    // The height of a bitmap that starts with its top row is negative.
    const std::int64_t lines = std::abs(std::int64_t{height});
    if (width <= 0 || lines == 0 || width * lines > most_pixels) return std::nullopt;
    return PictureInfo{file[0] == 'B'    ? WiaImgFmt_BMP
                       : file[0] == 0xFF ? WiaImgFmt_JPEG
                                         : WiaImgFmt_PNG,
                       width, static_cast<LONG>(lines)};
}

Picture decode_picture(std::span<const BYTE> file, const std::string& name) {
    int width = 0, height = 0, channels = 0;
    const std::unique_ptr<BYTE, decltype(&stbi_image_free)> rgba(
        inspect_picture(file)
            ? stbi_load_from_memory(file.data(), static_cast<int>(file.size()), &width, &height, &channels, 4)
            : nullptr,
        &stbi_image_free);
    if (!rgba) throw Failure(WIA_ERROR_GENERAL_ERROR, name + " is damaged, too large, or no PNG, JPEG or BMP picture");
    Picture picture{width, height, std::vector<Color>(static_cast<std::size_t>(width) * height)};
    const BYTE* from = rgba.get();
    for (Color& pixel : picture.pixels) {
        pixel = {over_white(from[0], from[3]), over_white(from[1], from[3]), over_white(from[2], from[3])};
        from += 4;
    }
    return picture;
}

}  // namespace drivers
