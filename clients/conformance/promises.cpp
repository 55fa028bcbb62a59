#include "promises.hpp"

#include <wia/text.hpp>

namespace wia::check {
namespace {

using Size = std::pair<std::int64_t, std::int64_t>;

// Pages disagree on whether PIXELS_PER_LINE follows a rotation, so either way round is taken for a turned image.
bool has_size(const ImageInfo& info, const Size& promised, const Snapshot& settings, Role role) {
    // A sheet ends where it ends, and a size of 0 is one that the driver does not know yet.
    const auto fits = [&](const Size& size) {
        return (size.first <= 0 || size.first == info.width) &&
               (size.second <= 0 || size.second == info.height || (role == Role::feeder && info.height < size.second));
    };
    return fits(promised) || ((is_turned(settings) || info.stored_sideways) && fits({promised.second, promised.first}));
}

bool is_scaled(const Snapshot& settings) {
    return settings.number(WIA_IPS_XSCALING, 100) != 100 || settings.number(WIA_IPS_YSCALING, 100) != 100;
}

// Such a file may leave its resolution out.
bool is_exif(Content file) {
    return image_format_of(file) == ImageFormat::jpeg &&
           as_text(file).substr(0, 64).find("Exif") != std::string_view::npos;
}

}  // namespace

std::uint64_t stride_of(const ImageInfo& info) { return (std::uint64_t{info.width} * info.stored_depth + 31) / 32 * 4; }

std::optional<std::uint64_t> end_of_bitmap(Content file, const ImageInfo& info) {
    const auto header = header_in<BITMAPINFOHEADER>(file, sizeof(BITMAPFILEHEADER));
    const bool is_coded = header.biSize > offsetof(BITMAPINFOHEADER, biCompression) &&
                          (header.biCompression == BI_RLE4 || header.biCompression == BI_RLE8);
    if (image_format_of(file) != ImageFormat::bmp || header.biSize > sizeof header || is_coded) return std::nullopt;
    return header_in<BITMAPFILEHEADER>(file).bfOffBits + stride_of(info) * info.height;
}

bool is_turned(const Snapshot& settings) {
    return settings.number(WIA_IPS_ROTATION) % 2 != 0 || settings.number(WIA_IPS_ORIENTATION) % 2 != 0;
}

bool device_decides_size(const Snapshot& settings) {
    return settings.number(WIA_IPS_PAGE_SIZE, WIA_PAGE_CUSTOM) == WIA_PAGE_AUTO ||
           settings.number(WIA_IPS_AUTO_CROP) != 0 || settings.number(WIA_IPS_OVER_SCAN) != 0 || is_scaled(settings);
}

bool has_extents(const ImageInfo& info, const Snapshot& settings, Role role) {
    const Size extents{settings.number(WIA_IPS_XEXTENT), settings.number(WIA_IPS_YEXTENT)};
    return extents.first > 0 && has_size(info, extents, settings, role);
}

// The decoder notices too little data, but not too much.
std::string surplus_in_bitmap(Content file, const ImageInfo& info) {
    const std::optional<std::uint64_t> end = end_of_bitmap(file, info);
    return !end || file.size() < *end + std::max<std::uint64_t>(stride_of(info), 4)
               ? ""
               : cat("the BMP header accounts for ", *end, " bytes, but the file has ", file.size());
}

std::string size_fault(const ImageInfo& info, const Snapshot& settings, Role role, DriverModel model) {
    const Size promised = settings.has(WIA_IPA_PIXELS_PER_LINE) && settings.has(WIA_IPA_NUMBER_OF_LINES)
                              ? Size{settings.number(WIA_IPA_PIXELS_PER_LINE), settings.number(WIA_IPA_NUMBER_OF_LINES)}
                              : Size{settings.number(WIA_IPS_XEXTENT), settings.number(WIA_IPS_YEXTENT)};
    // With WIA 2.0, PIXELS_PER_LINE and NUMBER_OF_LINES need not be exact.
    if (device_decides_size(settings) || has_size(info, promised, settings, role) ||
        (model == DriverModel::wia2 && has_extents(info, settings, role)))
        return "";
    return cat("the image is ", info.width, " x ", info.height, " pixels, but the properties say ", promised.first,
               " x ", promised.second);
}

std::string depth_fault(Content file, const ImageInfo& info, const Snapshot& settings) {
    const std::optional<ImageFormat> format = image_format_of(file);
    const std::int64_t depth = settings.number(WIA_IPA_DEPTH);
    const bool keeps_depth = (format == ImageFormat::bmp || format == ImageFormat::raw) && depth > 0 && depth <= 32;
    return keeps_depth && depth != info.stored_depth
               ? cat("the image has ", info.stored_depth, " bits per pixel, but WIA_IPA_DEPTH is ", depth)
               : "";
}

std::optional<std::string> resolution_fault(Content file, const ImageInfo& info, const Snapshot& settings) {
    const auto [across, down] = Size{settings.number(WIA_IPS_XRES), settings.number(WIA_IPS_YRES)};
    if (across <= 0 || down <= 0 || is_scaled(settings) || (info.x_dpi == 0 && is_exif(file))) return std::nullopt;
    const auto stamped = [&](std::int64_t x, std::int64_t y) {
        return std::abs(x - info.x_dpi) <= 1 && std::abs(y - info.y_dpi) <= 1;
    };
    return stamped(across, down) || ((is_turned(settings) || info.stored_sideways) && stamped(down, across))
               ? ""
               : cat("the image's header says ", info.x_dpi, " x ", info.y_dpi, " dpi, but the scan was made at ",
                     across, " x ", down);
}

}  // namespace wia::check
