#include "properties.hpp"

#include <vector>

#include <wiautil.h>

#include "transfer.hpp"

// A standard property's id and its name.
#define NAMED(id) id, id##_STR

namespace driver {
namespace {

// Declares one property in each call. The service copies all that it is given.
class Declarer {
public:
    explicit Declarer(BYTE* item) : item_(item) {}

    void fixed(PROPID id, LPCOLESTR name, LONG value) const { read_only(id, name, value); }
    void fixed(PROPID id, LPCOLESTR name, const GUID& value) const { read_only(id, name, &value); }
    void text(PROPID id, LPCOLESTR name, LPCOLESTR value) const { read_only(id, name, make_bstr(value).get()); }

    // A list starts at its first entry.
    void list(PROPID id, LPCOLESTR name, std::vector<LONG> values) const {
        constrained(id, name, WIA_PROP_RW, values[0], values[0], static_cast<INT>(values.size()), values.data());
    }
    void guid_list(PROPID id, LPCOLESTR name, std::vector<GUID> values, ULONG access = WIA_PROP_RW) const {
        GUID* first = values.data();
        constrained(id, name, access, first, first, static_cast<INT>(values.size()), &first);
    }
    void range(PROPID id, LPCOLESTR name, LONG minimum, LONG value, LONG maximum) const {
        constrained(id, name, WIA_PROP_RW, value, value, minimum, maximum, LONG{1});
    }
    void flags(PROPID id, LPCOLESTR name, LONG value, LONG valid, ULONG access = WIA_PROP_RW) const {
        constrained(id, name, access, value, value, valid);
    }

private:
    template <class Fill>
    void declare(PROPID id, LPCOLESTR name, ULONG access, Fill fill) const {
        CWiauPropertyList property;
        int index = 0;
        check(property.Init(1));
        check(property.DefineProperty(&index, id, name, access, WIA_PROP_NONE));
        check(fill(property, index));
        check(property.SendToWia(item_));
    }
    template <class Value>
    void read_only(PROPID id, LPCOLESTR name, Value value) const {
        declare(id, name, WIA_PROP_READ,
                [&](auto& property, int index) { return property.SetCurrentValue(index, value); });
    }
    template <class... Values>
    void constrained(PROPID id, LPCOLESTR name, ULONG access, Values... values) const {
        declare(id, name, access, [&](auto& property, int index) { return property.SetValidValues(index, values...); });
    }

    BYTE* item_;
};

// Which properties a write has changed, as the service's helpers want it.
struct Changes {
    Changes(ULONG count, const PROPSPEC* written) {
        check(wiasCreatePropContext(count, const_cast<PROPSPEC*>(written), 0, nullptr, &context));
    }
    Changes(const Changes&) = delete;
    Changes& operator=(const Changes&) = delete;
    ~Changes() { wiasFreePropContext(&context); }

    bool has(PROPID id) {
        BOOL changed = FALSE;
        check(wiasIsPropChanged(id, &context, &changed));
        return changed;
    }

    WIA_PROPERTY_CONTEXT context{};
};

LONG number(BYTE* item, PROPID id) {
    LONG value = 0;
    check(wiasReadPropLong(item, id, &value, nullptr, TRUE));
    return value;
}

// Brings the read-only properties into line with the settings.
void describe_image(BYTE* item) {
    const ScanSettings settings = read_settings(item);
    check(wiasWritePropLong(item, WIA_IPA_CHANNELS_PER_PIXEL, settings.channels));
    check(wiasWritePropLong(item, WIA_IPA_PIXELS_PER_LINE, settings.width));
    check(wiasWritePropLong(item, WIA_IPA_NUMBER_OF_LINES, settings.height));
    check(wiasWritePropLong(item, WIA_IPA_ITEM_SIZE, bitmap_size(settings)));
}

}  // namespace

void declare_root(BYTE* item) {
    const Declarer add(item);
    add.fixed(NAMED(WIA_IPA_ITEM_CATEGORY), WIA_CATEGORY_ROOT);
    add.flags(NAMED(WIA_IPA_ACCESS_RIGHTS), WIA_ITEM_READ, WIA_ITEM_READ, WIA_PROP_READ);
    add.fixed(NAMED(WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES), FLAT);
    add.fixed(NAMED(WIA_DPS_DOCUMENT_HANDLING_STATUS), FLAT_READY);
}

void declare_flatbed(BYTE* item) {
    const std::vector<LONG> offered(std::begin(resolutions), std::end(resolutions));
    const LONG width = bed_width * offered.front() / 1000;
    const LONG height = bed_height * offered.front() / 1000;
    const Declarer add(item);
    add.fixed(NAMED(WIA_IPA_ITEM_CATEGORY), WIA_CATEGORY_FLATBED);
    add.flags(NAMED(WIA_IPA_ACCESS_RIGHTS), WIA_ITEM_READ, WIA_ITEM_READ, WIA_PROP_READ);
    add.guid_list(NAMED(WIA_IPA_PROP_STREAM_COMPAT_ID), {WIA_CATEGORY_FLATBED}, WIA_PROP_READ);

    add.flags(NAMED(WIA_IPS_CUR_INTENT), WIA_INTENT_NONE,
              WIA_INTENT_IMAGE_TYPE_COLOR | WIA_INTENT_IMAGE_TYPE_GRAYSCALE);
    add.list(NAMED(WIA_IPA_DATATYPE), {WIA_DATA_COLOR, WIA_DATA_GRAYSCALE});
    add.list(NAMED(WIA_IPA_DEPTH), {24});
    add.fixed(NAMED(WIA_IPA_BITS_PER_CHANNEL), 8);
    add.fixed(NAMED(WIA_IPA_PLANAR), WIA_PACKED_PIXEL);
    add.list(NAMED(WIA_IPS_PHOTOMETRIC_INTERP), {WIA_PHOTO_WHITE_1});
    add.range(NAMED(WIA_IPS_BRIGHTNESS), -1000, 0, 1000);
    add.range(NAMED(WIA_IPS_CONTRAST), -1000, 0, 1000);
    add.list(NAMED(WIA_IPS_ROTATION), {PORTRAIT});
    add.list(NAMED(WIA_IPS_PREVIEW), {WIA_FINAL_SCAN, WIA_PREVIEW_SCAN});

    add.list(NAMED(WIA_IPS_XRES), offered);
    add.list(NAMED(WIA_IPS_YRES), offered);
    add.fixed(NAMED(WIA_IPS_OPTICAL_XRES), offered.back());
    add.fixed(NAMED(WIA_IPS_OPTICAL_YRES), offered.back());
    add.range(NAMED(WIA_IPS_XPOS), 0, 0, width - 1);
    add.range(NAMED(WIA_IPS_YPOS), 0, 0, height - 1);
    add.range(NAMED(WIA_IPS_XEXTENT), 1, width, width);
    add.range(NAMED(WIA_IPS_YEXTENT), 1, height, height);
    add.fixed(NAMED(WIA_IPS_MAX_HORIZONTAL_SIZE), bed_width);
    add.fixed(NAMED(WIA_IPS_MAX_VERTICAL_SIZE), bed_height);
    add.fixed(NAMED(WIA_IPS_MIN_HORIZONTAL_SIZE), 1000 / offered.front());
    add.fixed(NAMED(WIA_IPS_MIN_VERTICAL_SIZE), 1000 / offered.front());

    add.list(NAMED(WIA_IPA_TYMED), {TYMED_FILE});
    add.guid_list(NAMED(WIA_IPA_FORMAT), {WiaImgFmt_BMP});
    add.fixed(NAMED(WIA_IPA_PREFERRED_FORMAT), WiaImgFmt_BMP);
    add.text(NAMED(WIA_IPA_FILENAME_EXTENSION), L"bmp");
    add.list(NAMED(WIA_IPA_COMPRESSION), {WIA_COMPRESSION_NONE});
    add.fixed(NAMED(WIA_IPA_BUFFER_SIZE), 64 * 1024);

    add.fixed(NAMED(WIA_IPA_CHANNELS_PER_PIXEL), 0);
    add.fixed(NAMED(WIA_IPA_PIXELS_PER_LINE), 0);
    add.fixed(NAMED(WIA_IPA_NUMBER_OF_LINES), 0);
    add.fixed(NAMED(WIA_IPA_ITEM_SIZE), 0);
    describe_image(item);
}

// The data type follows the intent, the depth the data type, and the area the resolution. What the application wrote
// itself is never changed, so a combination that does not fit fails the service's check at the end.
void validate_flatbed(BYTE* item, ULONG count, const PROPSPEC* written) {
    Changes changes(count, written);
    const LONG intent = changes.has(WIA_IPS_CUR_INTENT) ? number(item, WIA_IPS_CUR_INTENT) : WIA_INTENT_NONE;
    if ((intent & WIA_INTENT_IMAGE_TYPE_COLOR) && (intent & WIA_INTENT_IMAGE_TYPE_GRAYSCALE))
        throw Failure{E_INVALIDARG};
    if (intent != WIA_INTENT_NONE && !changes.has(WIA_IPA_DATATYPE))
        check(wiasWritePropLong(item, WIA_IPA_DATATYPE,
                                intent & WIA_INTENT_IMAGE_TYPE_COLOR ? WIA_DATA_COLOR : WIA_DATA_GRAYSCALE));

    LONG depth = number(item, WIA_IPA_DATATYPE) == WIA_DATA_COLOR ? 24 : 8;
    check(wiasSetValidListLong(item, WIA_IPA_DEPTH, 1, depth, &depth));
    if (!changes.has(WIA_IPA_DEPTH)) check(wiasWritePropLong(item, WIA_IPA_DEPTH, depth));

    check(wiasUpdateScanRect(item, &changes.context, bed_width, bed_height));
    check(wiasValidateItemProperties(item, count, written));
    describe_image(item);
}

ScanSettings read_settings(BYTE* item) {
    ScanSettings settings{};
    settings.x_resolution = number(item, WIA_IPS_XRES);
    settings.y_resolution = number(item, WIA_IPS_YRES);
    settings.x = number(item, WIA_IPS_XPOS);
    settings.y = number(item, WIA_IPS_YPOS);
    settings.width = number(item, WIA_IPS_XEXTENT);
    settings.height = number(item, WIA_IPS_YEXTENT);
    settings.channels = number(item, WIA_IPA_DEPTH) / 8;
    settings.brightness = number(item, WIA_IPS_BRIGHTNESS);
    settings.contrast = number(item, WIA_IPS_CONTRAST);
    return settings;
}

}  // namespace driver
