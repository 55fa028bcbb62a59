#include "scan_source.hpp"

#include <algorithm>
#include <bit>

#include "failure.hpp"

namespace drivers {
namespace {

constexpr LONG default_resolution = 150;
constexpr LONG quality_resolution = 300;
constexpr LONG smallest_buffer = 64 * 1024;

// Which properties a write changes: those that the client wrote, and those that the driver changes as a result.
class Changes {
public:
    explicit Changes(PropertySpecs written) {
        check(wiasCreatePropContext(static_cast<ULONG>(written.size()), const_cast<PROPSPEC*>(written.data()), 0,
                                    nullptr, &context_));
    }
    Changes(const Changes&) = delete;
    Changes& operator=(const Changes&) = delete;
    ~Changes() { wiasFreePropContext(&context_); }

    WIA_PROPERTY_CONTEXT* get() { return &context_; }

    bool has(PROPID id) {
        BOOL changed = FALSE;
        check(wiasIsPropChanged(id, &context_, &changed));
        return changed;
    }

    // What the client wrote itself takes precedence.
    void suggest(Item item, PROPID id, LONG value) {
        if (has(id)) return;
        item.write(id, value);
        check(wiasSetPropChanged(id, &context_, TRUE));
    }

private:
    WIA_PROPERTY_CONTEXT context_{};
};

template <class Element>
bool has(const std::vector<Element>& list, const Element& value) {
    return std::find(list.begin(), list.end(), value) != list.end();
}

LONG resolution_near(const ScannerModel& model, LONG wanted) {
    const auto found = std::lower_bound(model.resolutions.begin(), model.resolutions.end(), wanted);
    return found == model.resolutions.end() ? model.resolutions.back() : *found;
}

bool offers_raw(const ScanSource& source) {
    return std::any_of(source.formats.begin(), source.formats.end(),
                       [](const WIA_FORMAT_INFO& pair) { return pair.guidFormatID == WiaImgFmt_RAW; });
}

struct ImageType {
    LONG intent, data_type;
};
constexpr ImageType image_types[] = {{WIA_INTENT_IMAGE_TYPE_COLOR, WIA_DATA_COLOR},
                                     {WIA_INTENT_IMAGE_TYPE_GRAYSCALE, WIA_DATA_GRAYSCALE},
                                     {WIA_INTENT_IMAGE_TYPE_TEXT, WIA_DATA_THRESHOLD}};

LONG valid_intents(const ScannerModel& model) {
    LONG intents = WIA_INTENT_MINIMIZE_SIZE | WIA_INTENT_MAXIMIZE_QUALITY | WIA_INTENT_BEST_PREVIEW;
    for (const ImageType& type : image_types) intents |= has(model.data_types, type.data_type) ? type.intent : 0;
    return intents;
}

void follow_intent(Item item, Changes& changes, const ScannerModel& model) {
    item.validate(WIA_IPS_CUR_INTENT);
    const auto intent = static_cast<ULONG>(item.number(WIA_IPS_CUR_INTENT));
    if (std::popcount(intent & WIA_INTENT_IMAGE_TYPE_MASK) > 1 || std::popcount(intent & WIA_INTENT_SIZE_MASK) > 1)
        throw Failure(E_INVALIDARG, "an intent can name only one image type and one size");
    for (const ImageType& type : image_types) {
        if (intent & type.intent) changes.suggest(item, WIA_IPA_DATATYPE, type.data_type);
    }
    if (!(intent & WIA_INTENT_SIZE_MASK)) return;
    const LONG resolution = resolution_near(model, intent & WIA_INTENT_MAXIMIZE_QUALITY ? quality_resolution : 0);
    changes.suggest(item, WIA_IPS_XRES, resolution);
    changes.suggest(item, WIA_IPS_YRES, resolution);
}

void follow_data_type(Item item, Changes& changes) {
    item.validate(WIA_IPA_DATATYPE);
    const LONG depth = depth_of(item.number(WIA_IPA_DATATYPE));
    item.set_valid_list(WIA_IPA_DEPTH, {depth});
    changes.suggest(item, WIA_IPA_DEPTH, depth);
}

void add_formats(PropertyList& properties, std::span<const WIA_FORMAT_INFO> pairs) {
    std::vector<LONG> media;
    std::vector<GUID> formats;
    for (const WIA_FORMAT_INFO& pair : pairs) {
        if (!has(media, pair.lTymed)) media.push_back(pair.lTymed);
        if (pair.lTymed == media.front()) formats.push_back(pair.guidFormatID);
    }
    properties.list(NAMED(WIA_IPA_TYMED), media);
    properties.guid_list(NAMED(WIA_IPA_FORMAT), formats);
    properties.fixed(NAMED(WIA_IPA_PREFERRED_FORMAT), formats.front());
    properties.list(NAMED(WIA_IPA_COMPRESSION), {WIA_COMPRESSION_NONE});
    properties.fixed(NAMED(WIA_IPA_BUFFER_SIZE), smallest_buffer);
}

}  // namespace

void ScanSource::declare(Item item, PropertyList properties) const {
    const LONG resolution = resolution_near(model, default_resolution);
    const LONG width = to_pixels(area.width, resolution);
    const LONG height = to_pixels(area.height, resolution);
    properties.access_rights(WIA_ITEM_READ);
    properties.flags(NAMED(WIA_IPS_CUR_INTENT), WIA_INTENT_NONE, valid_intents(model));
    properties.list(NAMED(WIA_IPA_DATATYPE), model.data_types);
    properties.list(NAMED(WIA_IPA_DEPTH), {depth_of(model.data_types.front())});
    properties.list(NAMED(WIA_IPS_XRES), model.resolutions, resolution);
    properties.list(NAMED(WIA_IPS_YRES), model.resolutions, resolution);
    properties.range(NAMED(WIA_IPS_XPOS), {0, 0, width - 1});
    properties.range(NAMED(WIA_IPS_YPOS), {0, 0, height - 1});
    properties.range(NAMED(WIA_IPS_XEXTENT), {1, width, width});
    properties.range(NAMED(WIA_IPS_YEXTENT), {1, height, height});
    properties.range(NAMED(WIA_IPS_BRIGHTNESS), model.brightness);
    properties.range(NAMED(WIA_IPS_CONTRAST), model.contrast);
    properties.range(NAMED(WIA_IPS_THRESHOLD), model.threshold);
    properties.list(NAMED(WIA_IPS_ROTATION),
                    rotates ? std::vector<LONG>{PORTRAIT, LANDSCAPE, ROT180, ROT270} : std::vector<LONG>{PORTRAIT});
    properties.list(NAMED(WIA_IPS_PHOTOMETRIC_INTERP), {WIA_PHOTO_WHITE_1});
    properties.fixed(NAMED(WIA_IPA_PLANAR), WIA_PACKED_PIXEL);
    add_formats(properties, formats);

    for (const PropertyName name :
         {NAMED(WIA_IPA_CHANNELS_PER_PIXEL), NAMED(WIA_IPA_BITS_PER_CHANNEL), NAMED(WIA_IPA_PIXELS_PER_LINE),
          NAMED(WIA_IPA_NUMBER_OF_LINES), NAMED(WIA_IPA_BYTES_PER_LINE), NAMED(WIA_IPA_ITEM_SIZE)})
        properties.fixed(name, 0);
    properties.fixed(NAMED(WIA_IPA_FILENAME_EXTENSION), std::string());
    if (offers_raw(*this)) properties.fixed(NAMED(WIA_IPA_RAW_BITS_PER_CHANNEL), Bytes(1));
    properties.declare(item);
}

// The order is the one in which WIA resolves conflicts: intent, data type, depth, resolution, position, extent.
void ScanSource::validate(Item item, PropertySpecs written, IWiaMiniDrv& driver) const {
    Changes changes(written);
    if (changes.has(WIA_IPS_CUR_INTENT)) follow_intent(item, changes, model);
    if (changes.has(WIA_IPA_DATATYPE)) follow_data_type(item, changes);
    check(wiasUpdateScanRect(item.context(), changes.get(), area.width, area.height));
    check(wiasUpdateValidFormat(item.context(), changes.get(), &driver));
    item.validate(written);
}

void ScanSource::describe_image(Item item) const {
    const ScanSettings now = settings(item);
    const ImageLayout layout = now.layout();
    const LONG channel_bits = layout.depth / layout.channels();
    item.write(WIA_IPA_CHANNELS_PER_PIXEL, layout.channels());
    item.write(WIA_IPA_BITS_PER_CHANNEL, channel_bits);
    item.write(WIA_IPA_PIXELS_PER_LINE, layout.width);
    item.write(WIA_IPA_NUMBER_OF_LINES, layout.height);
    item.write(WIA_IPA_BYTES_PER_LINE, static_cast<LONG>(layout.row_bytes()));
    item.write(WIA_IPA_ITEM_SIZE, item_size(now.format, layout));
    item.write(WIA_IPA_FILENAME_EXTENSION, file_extension(now.format));
    if (offers_raw(*this))
        item.write(WIA_IPA_RAW_BITS_PER_CHANNEL, Bytes(layout.channels(), static_cast<BYTE>(channel_bits)));
}

ScanSettings ScanSource::settings(Item item) const {
    return {.x_resolution = item.number(WIA_IPS_XRES),
            .y_resolution = item.number(WIA_IPS_YRES),
            .x = item.number(WIA_IPS_XPOS),
            .y = item.number(WIA_IPS_YPOS),
            .width = item.number(WIA_IPS_XEXTENT),
            .height = item.number(WIA_IPS_YEXTENT),
            .depth = item.number(WIA_IPA_DEPTH),
            .brightness = item.number(WIA_IPS_BRIGHTNESS),
            .contrast = item.number(WIA_IPS_CONTRAST),
            .threshold = item.number(WIA_IPS_THRESHOLD),
            .quarter_turns = rotates ? item.number(WIA_IPS_ROTATION) : 0,
            .format = item.guid(WIA_IPA_FORMAT)};
}

void validate_sides(LONG select) {
    const auto both = [select](LONG a, LONG b) { return (select & a) && (select & b); };
    if (both(DUPLEX, FRONT_ONLY)) throw Failure(E_INVALIDARG, "DUPLEX and FRONT_ONLY exclude each other");
    if (both(FRONT_FIRST, BACK_FIRST)) throw Failure(E_INVALIDARG, "FRONT_FIRST and BACK_FIRST exclude each other");
    if (both(FLATBED, FEEDER | DUPLEX)) throw Failure(E_INVALIDARG, "FLATBED excludes FEEDER and DUPLEX");
}

void add_scanner_status(PropertyList& root, const ScannerModel& model) {
    root.live(NAMED(WIA_DPA_CONNECT_STATUS), WIA_DEVICE_CONNECTED);
    root.fixed(NAMED(WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES), model.handling);
    root.live(NAMED(WIA_DPS_DOCUMENT_HANDLING_STATUS), 0);
}

void refresh_scanner_status(Item root, PropertySpecs wanted, ScannerDevice& device) {
    if (contains(wanted, WIA_DPA_CONNECT_STATUS))
        root.write(WIA_DPA_CONNECT_STATUS, device.is_online() ? WIA_DEVICE_CONNECTED : WIA_DEVICE_NOT_CONNECTED);
    if (contains(wanted, WIA_DPS_DOCUMENT_HANDLING_STATUS))
        root.write(WIA_DPS_DOCUMENT_HANDLING_STATUS, device.sensors());
}

}  // namespace drivers
