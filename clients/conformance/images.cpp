#include "images.hpp"

#include <algorithm>
#include <cstring>

#include <wia/image.hpp>

namespace wia::check {
namespace {

constexpr std::uint32_t thumbnail_side = 200;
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

template <class Header>
Header header_in(const Bytes& file, std::size_t offset = 0) {
    Header header{};
    if (file.size() >= offset + sizeof header) std::memcpy(&header, &file[offset], sizeof header);
    return header;
}

std::string raw_header_fault(const Bytes& file) {
    const auto header = header_in<WIA_RAW_HEADER>(file);
    if (std::memcmp(&header.Tag, "WRAW", sizeof header.Tag) != 0 &&
        std::memcmp(&header.Tag, "WARW", sizeof header.Tag) != 0)
        return cat("the RAW data starts with the tag ", hex(header.Tag), "; expected WRAW");
    if (header.Version != raw_version)
        return cat("the RAW header has the version ", hex(header.Version), "; expected ", hex(raw_version));
    if (header.Compression == WIA_COMPRESSION_NONE && header.BytesPerLine % 4 != 0)
        return cat("the RAW header's BytesPerLine is ", header.BytesPerLine, ", which is no multiple of 4");
    return "";
}

// It is what a DataType that was never set amounts to.
std::string raw_type_fault(const Bytes& file) {
    const auto header = header_in<WIA_RAW_HEADER>(file);
    if (header.Version != raw_version || header.DataType != WIA_DATA_THRESHOLD || header.BitsPerPixel <= 1) return "";
    return cat("the RAW header's DataType is WIA_DATA_THRESHOLD (0), but its BitsPerPixel is ", header.BitsPerPixel);
}

// Its resolution is in tags that the decoder does not read.
bool is_exif(const Bytes& file) {
    constexpr std::string_view mark = "Exif";
    const auto end = file.begin() + std::min<std::ptrdiff_t>(std::ssize(file), 64);
    return std::search(file.begin(), end, mark.begin(), mark.end()) != end;
}

// The decoder notices too little data, but not too much.
std::string surplus_in_bitmap(const Bytes& file, const ImageInfo& info) {
    const std::uint64_t stride = (std::uint64_t{info.width} * info.stored_depth + 31) / 32 * 4;
    const std::uint64_t end = header_in<BITMAPFILEHEADER>(file).bfOffBits + stride * info.height;
    const auto header = header_in<BITMAPINFOHEADER>(file, sizeof(BITMAPFILEHEADER));
    const bool may_have_profile = header.biSize > sizeof header;
    const bool has_runs = header.biCompression == BI_RLE4 || header.biCompression == BI_RLE8;
    return may_have_profile || has_runs || file.size() < end + std::max<std::uint64_t>(stride, 4)
               ? ""
               : cat("the BMP header accounts for ", end, " bytes, but the file has ", file.size());
}

ImageInfo read_through(const Bytes& file) {
    const auto reader = read_image(file);
    Bytes row(reader->info().row_bytes());
    for (std::uint32_t y = 0; y < reader->info().height; ++y) reader->read_row(row);
    return reader->info();
}

using Size = std::pair<std::int64_t, std::int64_t>;

Size extents_in(const Snapshot& settings) {
    return {settings.number(WIA_IPS_XEXTENT, -1), settings.number(WIA_IPS_YEXTENT, -1)};
}

Size size_promised_by(const Snapshot& settings) {
    return settings.has(WIA_IPA_PIXELS_PER_LINE) && settings.has(WIA_IPA_NUMBER_OF_LINES)
               ? Size{settings.number(WIA_IPA_PIXELS_PER_LINE), settings.number(WIA_IPA_NUMBER_OF_LINES)}
               : extents_in(settings);
}

// Pages disagree on whether PIXELS_PER_LINE follows a rotation, so either way round is taken for a turned image.
bool has_size(const ImageInfo& info, const Size& promised, const Snapshot& settings, Role role) {
    const bool turned = settings.number(WIA_IPS_ROTATION) % 2 != 0 || settings.number(WIA_IPS_ORIENTATION) % 2 != 0;
    // A sheet ends where it ends, and a size of 0 is one that the driver does not know yet.
    const auto fits = [&](const Size& size) {
        return (size.first <= 0 || size.first == info.width) &&
               (size.second <= 0 || size.second == info.height || (role == Role::feeder && info.height < size.second));
    };
    return fits(promised) || (turned && fits({promised.second, promised.first}));
}

bool is_scaled(const Snapshot& settings) {
    return settings.number(WIA_IPS_XSCALING, 100) != 100 || settings.number(WIA_IPS_YSCALING, 100) != 100;
}

bool device_decides_size(const Snapshot& settings) {
    return settings.number(WIA_IPS_PAGE_SIZE, WIA_PAGE_CUSTOM) == WIA_PAGE_AUTO ||
           settings.number(WIA_IPS_AUTO_CROP) != 0 || settings.number(WIA_IPS_OVER_SCAN) != 0 || is_scaled(settings);
}

// Takes every nth pixel of every nth row.
class Reduction final : public ImageReader {
public:
    explicit Reduction(ImageReader& source)
        : source_(source),
          step_((std::max(source.info().width, source.info().height) - 1) / thumbnail_side + 1),
          line_{source.info(), Bytes(source.info().row_bytes())} {
        set_info({std::max(source.info().width / step_, 1U), std::max(source.info().height / step_, 1U),
                  PixelFormat::color, 24});
    }

    void read_row(std::span<std::uint8_t> row) override {
        for (std::uint32_t i = 0; i < std::min(step_, source_.info().height); ++i) source_.read_row(line_.rows);
        for (std::size_t i = 0; i < row.size(); ++i)
            row[i] = static_cast<std::uint8_t>(line_.rgb(static_cast<std::uint32_t>(i / 3) * step_, 0) >>
                                               (16 - 8 * (i % 3)));
    }

private:
    ImageReader& source_;
    std::uint32_t step_;
    Image line_;
};

}  // namespace

std::vector<Judgement> image_judgements(const SurveyedItem& source, DriverModel model, const Snapshot& settings,
                                        const ReceivedStream& stream) {
    std::vector<Judgement> judgements;
    const auto judge = [&](Rule rule, const std::string& fault) {
        judgements.push_back({{rule, source.info.full_name, "", fault}, fault.empty()});
        return fault.empty();
    };
    const auto format = decodable(stream.info.format);
    if (!format) return judgements;
    if (format == ImageFormat::raw) {
        const bool formed = judge(transfer_24, raw_header_fault(stream.bytes));
        if (!judge(transfer_23, raw_type_fault(stream.bytes)) || !formed) return judgements;
    }
    const std::string name = guid_name(stream.info.format);
    ImageInfo info;
    try {
        if (image_format_of(stream.bytes) != format) throw Error(E_FAIL, "its first bytes are not that format's");
        info = read_through(stream.bytes);
    } catch (const Error& error) {
        if (error.code() != E_NOTIMPL && error.code() != E_OUTOFMEMORY)
            judge(transfer_23, cat("the ", name, " data cannot be decoded: ", error.what()));
        return judgements;
    }
    if (!judge(transfer_23, format == ImageFormat::bmp ? surplus_in_bitmap(stream.bytes, info) : "") ||
        source.role == Role::automatic)
        return judgements;

    const std::string sizes = cat("the image is ", info.width, " x ", info.height, " pixels, but the properties say ",
                                  settings.number(WIA_IPA_PIXELS_PER_LINE, settings.number(WIA_IPS_XEXTENT)), " x ",
                                  settings.number(WIA_IPA_NUMBER_OF_LINES, settings.number(WIA_IPS_YEXTENT)));
    // With WIA 2.0, PIXELS_PER_LINE and NUMBER_OF_LINES need not be exact.
    const Size extents = extents_in(settings);
    const bool has_extents =
        model == DriverModel::wia2 && extents.first > 0 && has_size(info, extents, settings, source.role);
    const bool sized = device_decides_size(settings) || has_extents ||
                       has_size(info, size_promised_by(settings), settings, source.role);
    const Size defaults = extents_in(source.properties);
    if (model == DriverModel::wia2 && !device_decides_size(settings) &&
        std::abs(extents.first - defaults.first) > rounding) {
        const bool unmoved = !has_extents && has_size(info, defaults, source.properties, source.role);
        const std::string fault =
            cat("the image has the default size of ", info.width, " x ", info.height, " pixels, but the extents are ",
                extents.first, " x ", extents.second, "; a WIA 2.0 driver gets no drvWriteItemProperties");
        if ((sized || unmoved) && !judge(transfer_21, unmoved ? fault : "")) return judgements;
    }
    const std::int64_t depth = settings.number(WIA_IPA_DEPTH);
    const bool keeps_depth = (format == ImageFormat::bmp || format == ImageFormat::raw) && depth > 0 && depth <= 32;
    if (!judge(field_03, !sized ? sizes
                         : keeps_depth && depth != info.stored_depth
                             ? cat("the image has ", info.stored_depth, " bits per pixel, but WIA_IPA_DEPTH is ", depth)
                             : ""))
        return judgements;

    const Size wanted{settings.number(WIA_IPS_XRES), settings.number(WIA_IPS_YRES)};
    if (!source.is_scan_source() || wanted.first <= 0 || wanted.second <= 0 || is_scaled(settings) ||
        (format == ImageFormat::jpeg && info.x_dpi == 0 && is_exif(stream.bytes)))
        return judgements;
    const auto stamped = [&](std::int64_t x, std::int64_t y) {
        return std::abs(x - info.x_dpi) <= 1 && std::abs(y - info.y_dpi) <= 1;
    };
    judge(field_04, stamped(wanted.first, wanted.second) || stamped(wanted.second, wanted.first)
                        ? ""
                        : cat("the ", name, " header says ", info.x_dpi, " x ", info.y_dpi,
                              " dpi, but the scan was made at ", wanted.first, " x ", wanted.second));
    return judgements;
}

bool judge_image(Subject& subject, const Scan& scan) {
    if (!scan.delivered()) return false;
    // A driver may only learn the size by scanning.
    subject.own().forget();
    bool sound = true;
    for (Judgement& judgement :
         image_judgements(subject.facts, subject.survey.model, subject.now(), scan.streams.front())) {
        if (!judgement.holds) {
            for (const std::string& write : subject.own().writes())
                judgement.breach.message += (&write == subject.own().writes().data() ? " (after " : ", ") + write;
            if (!subject.own().writes().empty()) judgement.breach.message += ')';
        }
        const bool is_stamp = judgement.breach.rule == field_04;
        sound &= subject.trial.judge(std::move(judgement.breach), judgement.holds) || is_stamp;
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
            if (image_format_of(stream.bytes) != ImageFormat::tiff) continue;
            for (const auto reader = read_image(stream.bytes); reader->next_page();) ++pages;
        } catch (const Error&) {
            // The pages up to the damage count, and the damage is another rule's matter.
        }
    }
    return pages;
}

std::optional<Thumbnail> thumbnail_of(const ReceivedStream& stream, const std::string& caption) {
    try {
        const auto reader = read_image(stream.bytes);
        Reduction reduced(*reader);
        ScratchFile file(std::filesystem::temp_directory_path());
        write_image(ImageFormat::png, file)->add_page(reduced);
        const MappedFile png = file.map();
        return Thumbnail{
            cat(caption, ", ", reader->info().width, " x ", reader->info().height, " x ", reader->info().stored_depth),
            {png.bytes().begin(), png.bytes().end()}};
    } catch (const Error&) {
        return std::nullopt;
    }
}

}  // namespace wia::check
