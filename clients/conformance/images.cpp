#include "images.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "promises.hpp"

namespace wia::check {
namespace {

constexpr double thumbnail_side = 280;
constexpr DWORD raw_version = 0x00010000;
constexpr std::int64_t rounding = 32;  // Pixels by which a driver may widen a row.

std::optional<ImageFormat> decodable(const GUID& format) {
    if (format == WiaImgFmt_BMP) return ImageFormat::bmp;
    if (format == WiaImgFmt_RAW) return ImageFormat::raw;
    if (format == WiaImgFmt_PNG) return ImageFormat::png;
    if (format == WiaImgFmt_TIFF) return ImageFormat::tiff;
    if (format == WiaImgFmt_JPEG || format == WiaImgFmt_EXIF) return ImageFormat::jpeg;
    return std::nullopt;
}

std::string raw_header_fault(Content file) {
    const auto header = header_in<WIA_RAW_HEADER>(file);
    if (std::memcmp(&header.Tag, "WRAW", sizeof header.Tag) != 0 &&
        std::memcmp(&header.Tag, "WARW", sizeof header.Tag) != 0)
        return cat("the RAW data starts with the tag ", hex(header.Tag), "; expected WRAW");
    if (header.Version != raw_version)
        return cat("the RAW header has the version ", hex(header.Version), "; expected ", hex(raw_version));
    if (header.Compression == WIA_COMPRESSION_NONE && header.BytesPerLine % 4 != 0)
        return cat("the RAW header's BytesPerLine is ", header.BytesPerLine, ", which is no multiple of 4");
    const auto bits = std::span(header.BitsPerChannel)
                          .first(std::min<std::size_t>(header.ChannelsPerPixel, std::size(header.BitsPerChannel)));
    if (const DWORD sum = std::accumulate(bits.begin(), bits.end(), DWORD{0}); sum == 0 || sum > header.BitsPerPixel)
        return cat("the RAW header's ", header.ChannelsPerPixel, " channels have ", sum,
                   " bits, but its BitsPerPixel is ", header.BitsPerPixel);
    return "";
}

// It is what a DataType that was never set amounts to.
std::string raw_type_fault(Content file) {
    const auto header = header_in<WIA_RAW_HEADER>(file);
    if (header.Version != raw_version || header.DataType != WIA_DATA_THRESHOLD || header.BitsPerPixel <= 1) return "";
    return cat("the RAW header's DataType is WIA_DATA_THRESHOLD (0), but its BitsPerPixel is ", header.BitsPerPixel);
}

std::string bitmap_header_fault(Content file, const ImageInfo& info) {
    const auto start = header_in<BITMAPFILEHEADER>(file);
    const auto header = header_in<BITMAPINFOHEADER>(file, sizeof start);
    const auto differs = [](std::uint64_t stated, std::uint64_t real) {
        return stated + 4 <= real || stated >= real + 4;
    };
    // OS/2's headers give these fields other meanings.
    if (header.biSize < sizeof header) return "";
    // Wine's GDI+ leaves the palette out of it, which is no fault of a driver that uses that.
    const std::uint64_t palette = start.bfOffBits - sizeof start - header.biSize;
    if (differs(start.bfSize, file.size()) && differs(start.bfSize + palette, file.size()))
        return cat("the BMP header's bfSize is ", start.bfSize, ", but the file has ", file.size(), " bytes");
    if (header.biPlanes != 1) return cat("the BMP header's biPlanes is ", header.biPlanes, "; expected 1");
    const std::uint64_t rows = stride_of(info) * info.height;
    return header.biCompression == BI_RGB && header.biSizeImage != 0 && differs(header.biSizeImage, rows)
               ? cat("the BMP header's biSizeImage is ", header.biSizeImage, ", but the rows have ", rows, " bytes")
               : "";
}

// Drivers differ on whether the headers count.
std::string item_size_fault(Content file, std::int64_t promised) {
    return std::abs(promised - std::ssize(file)) <= header_in<BITMAPFILEHEADER>(file).bfOffBits
               ? ""
               : cat("WIA_IPA_ITEM_SIZE is ", promised, ", but the file has ", file.size(), " bytes");
}

// They need not be exact with WIA 2.0, and 0 says that the driver does not know.
std::string stale_size(const ImageInfo& info, bool is_bitmap, const Snapshot& settings) {
    const std::tuple<PROPID, std::int64_t, std::int64_t> sizes[] = {
        {WIA_IPA_PIXELS_PER_LINE, info.width, rounding},
        {WIA_IPA_NUMBER_OF_LINES, settings.number(WIA_IPS_YEXTENT, info.height), rounding},
        {WIA_IPA_BYTES_PER_LINE, is_bitmap ? stride_of(info) : 0, rounding * info.stored_depth / 8 + 4}};
    for (const auto& [id, real, slack] : sizes) {
        const bool unknown = settings.number(id) == 0 && (id != WIA_IPA_BYTES_PER_LINE || !settings.has(id) ||
                                                          settings.number(WIA_IPA_PIXELS_PER_LINE) == 0);
        if (real > 0 && !unknown && std::abs(settings.number(id) - real) > slack)
            return cat(property_symbol(id, Level::child), " is ", settings.number(id), ", but the image has ", real);
    }
    return "";
}

bool is_colorless(const Snapshot& settings) {
    const std::int64_t type = settings.number(WIA_IPA_DATATYPE, WIA_DATA_COLOR);
    return type == WIA_DATA_GRAYSCALE || type == WIA_DATA_THRESHOLD;
}

// A palette is what can give a colour to grey.
std::string tint_fault(const Raster& raster) {
    const auto tinted = [](const Raster::Pixel& pixel) {
        return std::ranges::max(pixel) - std::ranges::min(pixel) > 32;
    };
    return std::ranges::any_of(raster.pixels, tinted) ? "the image is in colour, but WIA_IPA_DATATYPE asks for none"
                                                      : "";
}

}  // namespace

bool Judgement::spoils() const {
    return !holds && breach.rule != field_04 && breach.rule != transfer_33 && breach.rule != transfer_34 &&
           breach.rule != validate_17;
}

std::vector<Judgement> image_judgements(const SurveyedItem& source, DriverModel model, const Snapshot& settings,
                                        const ReceivedStream& stream) {
    std::vector<Judgement> judgements;
    const auto judge = [&](Rule rule, const std::string& found) {
        judgements.push_back({{rule, source.info.full_name, "", found}, found.empty()});
        return found.empty();
    };
    const auto format = decodable(stream.info.format);
    if (!format) return judgements;
    const MappedFile file = stream.file.map();
    const Content bytes = file.bytes();
    if (format == ImageFormat::raw) {
        const bool formed = judge(transfer_24, raw_header_fault(bytes));
        if (!judge(transfer_23, raw_type_fault(bytes)) || !formed) return judgements;
    }
    const std::string name = guid_name(stream.info.format);
    ImageInfo info;
    try {
        if (image_format_of(bytes) != format) throw Error(E_FAIL, "its first bytes are not that format's");
        info = stream.decoded().info;
    } catch (const Error& error) {
        if (error.code() != E_NOTIMPL && error.code() != E_OUTOFMEMORY)
            judge(transfer_23, cat("the ", name, " data cannot be decoded: ", error.what()));
        return judgements;
    }
    if (!judge(transfer_23, surplus_in_bitmap(bytes, info)) || source.role == Role::automatic) return judgements;

    if (format == ImageFormat::bmp && source.role != Role::file) judge(transfer_34, bitmap_header_fault(bytes, info));
    std::string fault = size_fault(info, settings, source.role, model);
    if (model == DriverModel::wia2 && !device_decides_size(settings) &&
        std::abs(settings.number(WIA_IPS_XEXTENT) - source.properties.number(WIA_IPS_XEXTENT)) > rounding) {
        const bool unmoved =
            !has_extents(info, settings, source.role) && has_extents(info, source.properties, source.role);
        const std::string unapplied =
            cat("the image has the default size of ", info.width, " x ", info.height, " pixels, but the extents are ",
                settings.number(WIA_IPS_XEXTENT), " x ", settings.number(WIA_IPS_YEXTENT),
                "; a WIA 2.0 driver gets no drvWriteItemProperties");
        if ((fault.empty() || unmoved) && !judge(transfer_21, unmoved ? unapplied : "")) return judgements;
    }
    if (fault.empty()) fault = depth_fault(bytes, info, settings);
    if (fault.empty() && source.has_area() && is_colorless(settings)) fault = tint_fault(stream.decoded().raster);
    if (!judge(field_03, fault)) return judgements;

    if (source.has_area() && !device_decides_size(settings) && !is_turned(settings) && !info.stored_sideways) {
        const bool is_plain =
            format == ImageFormat::bmp && settings.number(WIA_IPA_COMPRESSION) == WIA_COMPRESSION_NONE;
        if (model == DriverModel::wia2) judge(validate_17, stale_size(info, is_plain, settings));
        if (is_plain && settings.number(WIA_IPA_ITEM_SIZE) != 0 && settings.number(WIA_IPS_YEXTENT) == info.height)
            judge(transfer_33, item_size_fault(bytes, settings.number(WIA_IPA_ITEM_SIZE)));
    }

    if (const auto stamp = resolution_fault(bytes, info, settings); stamp && source.is_scan_source())
        judge(field_04, *stamp);
    return judgements;
}

bool judge_image(Subject& subject, const Scan& scan) {
    if (!scan.delivered()) return false;
    // A driver may only learn the size by scanning.
    subject.own().forget();
    bool sound = true;
    for (Judgement& judgement :
         image_judgements(subject.facts, subject.survey.model, subject.now(), scan.streams.front())) {
        if (!judgement.holds) judgement.breach.message += subject.own().changes();
        sound &= !judgement.spoils();
        subject.trial.judge(std::move(judgement.breach), judgement.holds);
    }
    return sound;
}

void judge_headers(Subject& subject, const Scan& scan) {
    int page = 0;
    for (const ReceivedStream& stream : scan.streams) {
        ++page;
        if (!stream.whole || !subject.facts.image_matches) continue;
        for (Judgement& judgement : image_judgements(subject.facts, subject.survey.model, subject.now(), stream)) {
            judgement.breach.message.insert(0, cat("on page ", page, " of a job, "));
            if (judgement.breach.rule == transfer_23) subject.trial.judge(std::move(judgement.breach), judgement.holds);
        }
    }
}

int count_pages(const Scan& scan) {
    int pages = scan.files();
    for (const ReceivedStream& stream : scan.streams) {
        try {
            const MappedFile file = stream.file.map();
            if (image_format_of(file.bytes()) != ImageFormat::tiff) continue;
            for (const auto reader = read_image(file.bytes()); reader->next_page();) ++pages;
        } catch (const Error&) {
            // The pages up to the damage count, and the damage is another rule's matter.
        }
    }
    return pages;
}

std::optional<Thumbnail> thumbnail_of(const ReceivedStream& stream, const std::string& caption) {
    if (!stream.decodes()) return std::nullopt;
    const auto& [info, raster] = stream.decoded();
    const double scale = std::min(thumbnail_side / std::max(info.width, info.height), 1.0);
    const auto scaled = [&](std::uint32_t pixels) { return std::max(static_cast<int>(pixels * scale), 1); };
    return Thumbnail{cat(caption, ", ", info.width, " x ", info.height, " x ", info.stored_depth),
                     as_png(resized(raster, scaled(info.width), scaled(info.height)))};
}

}  // namespace wia::check
