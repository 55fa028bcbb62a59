#include "page_review.hpp"

#include <wia/text.hpp>

#include "promises.hpp"
#include "terminal.hpp"

namespace wia::cli {
namespace {

using check::Content;

std::optional<ImageInfo> header_of(Content image) {
    try {
        return read_image(image)->info();
    } catch (const Error&) {
        return std::nullopt;
    }
}

bool is_whole(Content image) {
    try {
        decode_to_end(image);
        return true;
    } catch (const Error&) {
        return false;
    }
}

// Where a second image starts, or the end. A small one is a preview that belongs to the first.
std::size_t end_of_first(Content stream) {
    const std::optional<ImageInfo> first = header_of(stream);
    if (!first) return stream.size();
    const auto starts_page = [&](std::size_t at) {
        const auto next = at < stream.size() ? header_of(stream.subspan(at)) : std::nullopt;
        return next && 2 * next->width >= first->width && is_whole(stream.first(at));
    };
    if (image_format_of(stream) == ImageFormat::bmp) {
        const std::size_t end =
            check::end_of_bitmap(stream, *first).value_or(check::header_in<BITMAPFILEHEADER>(stream).bfSize);
        return starts_page(end) ? end : stream.size();
    }
    const std::string_view text = as_text(stream);
    const std::string_view signature = text.substr(0, image_format_of(stream) == ImageFormat::jpeg ? 3 : 4);
    for (std::size_t at = text.find(signature, 1), tries = 0; at != text.npos && tries < 64;
         at = text.find(signature, at + 1), ++tries) {
        if (starts_page(at)) return at;
    }
    return stream.size();
}

}  // namespace

void decode_to_end(Content image) {
    const auto reader = read_image(image);
    Bytes row;
    do {
        row.resize(reader->info().row_bytes());
        for (std::uint32_t y = 0; y < reader->info().height; ++y) reader->read_row(row);
    } while (reader->next_page());
}

std::vector<Content> images_in(Content stream) {
    std::vector<Content> images;
    for (; !stream.empty(); stream = stream.subspan(images.back().size()))
        images.push_back(stream.first(end_of_first(stream)));
    return images;
}

std::string surplus_in(Content image) {
    const std::optional<ImageInfo> info = header_of(image);
    return info ? check::surplus_in_bitmap(image, *info) : "";
}

void PageReview::look_at(Content image, int page) {
    const std::optional<ImageInfo> info = header_of(image);
    if (!info) return;
    check::Snapshot settings;
    bool fed = false;
    try {
        settings.all = item_.properties();
        const Item root = device_.root();
        fed = device_.model() == DriverModel::wia2
                  ? settings.has(WIA_IPS_PAGES)
                  : root.describe(WIA_DPS_DOCUMENT_HANDLING_SELECT) &&
                        (root.get(WIA_DPS_DOCUMENT_HANDLING_SELECT).integer() & FEEDER);
    } catch (const Error&) {
        // The page matters more than a note about it.
        return;
    }
    if (!settings.has(WIA_IPS_XEXTENT)) return;
    const std::string faults[] = {
        check::size_fault(*info, settings, fed ? check::Role::feeder : check::Role::flatbed, device_.model()),
        check::depth_fault(image, *info, settings),
        info->x_dpi == 0 ? "" : check::resolution_fault(image, *info, settings).value_or("")};
    for (std::size_t kind = 0; kind < std::size(faults); ++kind) {
        if (!faults[kind].empty() && told_.insert(kind).second) tell(cat("note: on page ", page, ' ', faults[kind]));
    }
}

}  // namespace wia::cli
