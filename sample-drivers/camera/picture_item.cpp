#include "picture_item.hpp"

#include <algorithm>

#include "driver-base/image.hpp"

namespace drivers {
namespace {

constexpr LONG buffer_bytes = 64 * 1024;

// About ten reports of progress, and more for a large file.
std::size_t chunk_bytes(std::size_t total) { return std::clamp<std::size_t>(total / 10, 1024, std::size_t{1} << 20); }

ImageLayout bitmap_layout(LONG width, LONG height) { return {width, height, 24, 96, 96}; }

Bytes to_bitmap(const Picture& picture) {
    const ImageLayout layout = bitmap_layout(picture.width, picture.height);
    Bytes file = image_header(WiaImgFmt_BMP, layout);
    const std::size_t header = file.size();
    file.resize(header + layout.pixel_bytes());
    const Color* from = picture.pixels.data();
    for (LONG y = 0; y < picture.height; ++y) {
        BYTE* to = &file[header + y * layout.row_bytes()];
        for (LONG x = 0; x < picture.width; ++x, ++from) {
            *to++ = from->blue;
            *to++ = from->green;
            *to++ = from->red;
        }
    }
    return file;
}

void add_transfer_properties(PropertyList& properties, const std::vector<GUID>& formats) {
    properties.fixed(NAMED(WIA_IPA_ITEM_CATEGORY), WIA_CATEGORY_FINISHED_FILE);
    properties.list(NAMED(WIA_IPA_TYMED), {TYMED_FILE});
    properties.guid_list(NAMED(WIA_IPA_FORMAT), formats);
    properties.fixed(NAMED(WIA_IPA_PREFERRED_FORMAT), formats.front());
    properties.fixed(NAMED(WIA_IPA_BUFFER_SIZE), buffer_bytes);
    properties.fixed(NAMED(WIA_IPA_ITEM_SIZE), 0);
    properties.fixed(NAMED(WIA_IPA_FILENAME_EXTENSION), std::string());
}

}  // namespace

std::vector<GUID> file_formats(const CardEntry& file) {
    const GUID& own = file.picture.format;
    return own == WiaImgFmt_BMP || own == WiaImgFmt_UNDEFINED ? std::vector{own} : std::vector{own, WiaImgFmt_BMP};
}

void declare_file(Item item, const CardEntry& file) {
    PropertyList properties;
    add_transfer_properties(properties, file_formats(file));
    properties.access_rights(file.is_protected ? WIA_ITEM_READ : WIA_ITEM_RD);
    if (file.picture.format != WiaImgFmt_UNDEFINED) {
        properties.fixed(NAMED(WIA_IPA_PIXELS_PER_LINE), file.picture.width);
        properties.fixed(NAMED(WIA_IPA_NUMBER_OF_LINES), file.picture.height);
    }
    properties.declare(item);
    describe_file(item, file);
}

void describe_file(Item item, const CardEntry& file) {
    const GUID format = item.guid(WIA_IPA_FORMAT);
    const LONG converted_size = item_size(format, bitmap_layout(file.picture.width, file.picture.height));
    item.write(WIA_IPA_ITEM_SIZE, format == file.picture.format ? static_cast<LONG>(file.size) : converted_size);
    item.write(WIA_IPA_FILENAME_EXTENSION, file_extension(format));
}

// The file is read first, so that a failure leaves the client with no empty stream.
void download_file(StreamTransfer& transfer, Item item, const SimulatedCamera& camera, EntryId id) {
    const CardEntry file = camera.entry(id);
    Bytes data = camera.read(id);
    if (item.guid(WIA_IPA_FORMAT) != file.picture.format) data = to_bitmap(decode_picture(data, file.name));
    if (!transfer.next_stream(item)) return;
    for (std::span<const BYTE> rest = data; !rest.empty();) {
        const auto chunk = rest.first(std::min(rest.size(), chunk_bytes(data.size())));
        transfer.append(chunk);
        transfer.progress(static_cast<LONG>(transfer.transferred() * 100 / data.size()));
        rest = rest.subspan(chunk.size());
    }
}

void declare_upload(Item item) {
    PropertyList properties;
    add_transfer_properties(properties, {WiaImgFmt_UNDEFINED});
    properties.access_rights(WIA_ITEM_WRITE | WIA_ITEM_CAN_BE_DELETED);
    properties.unconstrained(NAMED(WIA_IPA_UPLOAD_ITEM_SIZE), 0);
    properties.declare(item);
}

std::optional<Bytes> receive_upload(StreamTransfer& transfer, Item item) {
    if (!transfer.next_stream(item)) return std::nullopt;
    const std::uint64_t size = transfer.size();
    if (size == 0) throw Failure(E_INVALIDARG, "the camera stores no empty files");
    if (size > SimulatedCamera::largest_upload)
        throw Failure(STG_E_MEDIUMFULL, "the camera stores files of up to 64 MB");
    Bytes data(size);
    for (std::span<BYTE> rest = data; !rest.empty();) {
        const auto chunk = rest.first(std::min(rest.size(), chunk_bytes(data.size())));
        transfer.read(chunk);
        transfer.progress(static_cast<LONG>(transfer.transferred() * 100 / size));
        rest = rest.subspan(chunk.size());
    }
    return data;
}

}  // namespace drivers
