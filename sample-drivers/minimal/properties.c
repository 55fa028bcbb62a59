/* The properties that WIA requires of a root and a flatbed. */
#include "driver.h"

/* A number, unless it has a GUID or a text. A list holds just the one value. */
typedef struct Property {
    PROPID id;
    const WCHAR* name;
    ULONG attributes;
    LONG value, minimum, maximum; /* For flags, the maximum is the mask. */
    const GUID* guid;
    const WCHAR* text;
} Property;

#define FIXED(id, ...) \
    { id, id##_STR, WIA_PROP_READ | WIA_PROP_NONE, __VA_ARGS__ }
#define LIST(id, ...) \
    { id, id##_STR, WIA_PROP_RW | WIA_PROP_LIST, __VA_ARGS__ }
#define RANGE(id, minimum, value, maximum) \
    { id, id##_STR, WIA_PROP_RW | WIA_PROP_RANGE, value, minimum, maximum }
#define FLAGS(id, access, value, mask) \
    { id, id##_STR, (access) | WIA_PROP_FLAG, value, 0, mask }

static const Property root_properties[] = {
    FIXED(WIA_IPA_ITEM_CATEGORY, .guid = &WIA_CATEGORY_ROOT),
    FLAGS(WIA_IPA_ACCESS_RIGHTS, WIA_PROP_READ, WIA_ITEM_READ, WIA_ITEM_READ),
    FIXED(WIA_DPS_DOCUMENT_HANDLING_CAPABILITIES, FLAT),
    FIXED(WIA_DPS_DOCUMENT_HANDLING_STATUS, FLAT_READY),
};

static const Property flatbed_properties[] = {
    FIXED(WIA_IPA_ITEM_CATEGORY, .guid = &WIA_CATEGORY_FLATBED),
    FLAGS(WIA_IPA_ACCESS_RIGHTS, WIA_PROP_READ, WIA_ITEM_READ, WIA_ITEM_READ),
    FLAGS(WIA_IPS_CUR_INTENT, WIA_PROP_RW, WIA_INTENT_NONE, WIA_INTENT_IMAGE_TYPE_GRAYSCALE),
    LIST(WIA_IPA_DATATYPE, WIA_DATA_GRAYSCALE),
    LIST(WIA_IPA_DEPTH, 8),
    FIXED(WIA_IPA_BITS_PER_CHANNEL, 8),
    FIXED(WIA_IPA_CHANNELS_PER_PIXEL, 1),
    FIXED(WIA_IPA_PLANAR, WIA_PACKED_PIXEL),
    LIST(WIA_IPS_PHOTOMETRIC_INTERP, WIA_PHOTO_WHITE_1),
    LIST(WIA_IPS_XRES, RESOLUTION),
    LIST(WIA_IPS_YRES, RESOLUTION),
    FIXED(WIA_IPS_OPTICAL_XRES, RESOLUTION),
    FIXED(WIA_IPS_OPTICAL_YRES, RESOLUTION),
    RANGE(WIA_IPS_XPOS, 0, 0, BED_COLUMNS - 1),
    RANGE(WIA_IPS_YPOS, 0, 0, BED_ROWS - 1),
    RANGE(WIA_IPS_XEXTENT, 1, BED_COLUMNS, BED_COLUMNS),
    RANGE(WIA_IPS_YEXTENT, 1, BED_ROWS, BED_ROWS),
    FIXED(WIA_IPA_PIXELS_PER_LINE, BED_COLUMNS),
    FIXED(WIA_IPA_NUMBER_OF_LINES, BED_ROWS),
    FIXED(WIA_IPS_MAX_HORIZONTAL_SIZE, BED_WIDTH),
    FIXED(WIA_IPS_MAX_VERTICAL_SIZE, BED_HEIGHT),
    FIXED(WIA_IPS_MIN_HORIZONTAL_SIZE, 1000 / RESOLUTION),
    FIXED(WIA_IPS_MIN_VERTICAL_SIZE, 1000 / RESOLUTION),
    RANGE(WIA_IPS_BRIGHTNESS, -1000, 0, 1000),
    RANGE(WIA_IPS_CONTRAST, -1000, 0, 1000),
    LIST(WIA_IPS_ROTATION, PORTRAIT),
    LIST(WIA_IPS_PREVIEW, WIA_FINAL_SCAN),
    LIST(WIA_IPA_TYMED, TYMED_FILE),
    LIST(WIA_IPA_FORMAT, .guid = &WiaImgFmt_BMP),
    FIXED(WIA_IPA_PREFERRED_FORMAT, .guid = &WiaImgFmt_BMP),
    FIXED(WIA_IPA_FILENAME_EXTENSION, .text = L"bmp"),
    LIST(WIA_IPA_COMPRESSION, WIA_COMPRESSION_NONE),
    FIXED(WIA_IPA_ITEM_SIZE, 0),
    FIXED(WIA_IPA_BUFFER_SIZE, BED_COLUMNS),
    {WIA_IPA_PROP_STREAM_COMPAT_ID, WIA_IPA_PROP_STREAM_COMPAT_ID_STR, WIA_PROP_READ | WIA_PROP_LIST,
     .guid = &WIA_CATEGORY_FLATBED},
};

/* The name, then the value, then the attributes. The service copies all that it is given. */
static HRESULT declare_property(BYTE* item, Property property) {
    PROPSPEC spec = {.ulKind = PRSPEC_PROPID, .propid = property.id};
    LPOLESTR name = (LPOLESTR)property.name;
    PROPVARIANT value;
    PropVariantInit(&value);
    WIA_PROPERTY_INFO info = {.lAccessFlags = property.attributes};
    BSTR text = property.text ? SysAllocString(property.text) : NULL;
    if (property.text) {
        info.vt = VT_BSTR;
        value.bstrVal = text;
    } else if (property.guid) {
        info.vt = VT_CLSID;
        value.puuid = (GUID*)property.guid;
        info.ValidVal.ListGuid.cNumList = 1;
        info.ValidVal.ListGuid.Nom = *property.guid;
        info.ValidVal.ListGuid.pList = value.puuid;
    } else {
        info.vt = VT_I4;
        value.lVal = property.value;
        if (property.attributes & WIA_PROP_LIST) {
            info.ValidVal.List.cNumList = 1;
            info.ValidVal.List.Nom = property.value;
            info.ValidVal.List.pList = (BYTE*)&property.value;
        } else if (property.attributes & WIA_PROP_RANGE) {
            info.ValidVal.Range.Min = property.minimum;
            info.ValidVal.Range.Nom = property.value;
            info.ValidVal.Range.Max = property.maximum;
            info.ValidVal.Range.Inc = 1;
        } else {
            info.ValidVal.Flag.Nom = property.value;
            info.ValidVal.Flag.ValidBits = property.maximum;
        }
    }
    value.vt = info.vt;
    HRESULT result = property.text && !text ? E_OUTOFMEMORY : wiasSetItemPropNames(item, 1, &property.id, &name);
    if (SUCCEEDED(result)) result = wiasWriteMultiple(item, 1, &spec, &value);
    if (SUCCEEDED(result)) result = wiasSetItemPropAttribs(item, 1, &spec, &info);
    SysFreeString(text);
    return result;
}

static HRESULT declare_all(BYTE* item, const Property* properties, size_t count) {
    HRESULT result = S_OK;
    for (size_t i = 0; i < count && SUCCEEDED(result); ++i) result = declare_property(item, properties[i]);
    return result;
}

static HRESULT update_sizes(BYTE* item) {
    LONG width = 0;
    LONG height = 0;
    HRESULT result = wiasReadPropLong(item, WIA_IPS_XEXTENT, &width, NULL, TRUE);
    if (SUCCEEDED(result)) result = wiasReadPropLong(item, WIA_IPS_YEXTENT, &height, NULL, TRUE);
    if (SUCCEEDED(result)) result = wiasWritePropLong(item, WIA_IPA_PIXELS_PER_LINE, width);
    if (SUCCEEDED(result)) result = wiasWritePropLong(item, WIA_IPA_NUMBER_OF_LINES, height);
    return SUCCEEDED(result) ? wiasWritePropLong(item, WIA_IPA_ITEM_SIZE, bitmap_size(width, height)) : result;
}

HRESULT declare_root(BYTE* item) { return declare_all(item, root_properties, ARRAYSIZE(root_properties)); }

HRESULT declare_flatbed(BYTE* item) {
    const HRESULT result = declare_all(item, flatbed_properties, ARRAYSIZE(flatbed_properties));
    return SUCCEEDED(result) ? update_sizes(item) : result;
}

HRESULT validate_flatbed(BYTE* item, ULONG count, const PROPSPEC* written) {
    WIA_PROPERTY_CONTEXT changes;
    HRESULT result = wiasCreatePropContext(count, (PROPSPEC*)written, 0, NULL, &changes);
    if (FAILED(result)) return result;
    result = wiasUpdateScanRect(item, &changes, BED_WIDTH, BED_HEIGHT);
    wiasFreePropContext(&changes);
    if (SUCCEEDED(result)) result = wiasValidateItemProperties(item, count, written);
    return SUCCEEDED(result) ? update_sizes(item) : result;
}
