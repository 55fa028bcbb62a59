// The helpers that drvValidateItemProperties is built from.
#include <algorithm>

#include "item_access.hpp"
#include "minidriver.hpp"

using namespace wia;

namespace {

constexpr PROPID standard_context[] = {WIA_IPA_DATATYPE, WIA_IPA_DEPTH,           WIA_IPS_XRES,       WIA_IPS_XPOS,
                                       WIA_IPS_XEXTENT,  WIA_IPA_PIXELS_PER_LINE, WIA_IPS_YRES,       WIA_IPS_YPOS,
                                       WIA_IPS_YEXTENT,  WIA_IPA_NUMBER_OF_LINES, WIA_IPS_CUR_INTENT, WIA_IPA_TYMED,
                                       WIA_IPA_FORMAT};

// Null if the context does not cover the property.
BOOL* changed_flag(WIA_PROPERTY_CONTEXT* context, PROPID id) {
    const auto ids = required_array(required(context, "pContext").pProps, context->cProps, "pProps");
    const auto found = std::find(ids.begin(), ids.end(), id);
    return found == ids.end() ? nullptr : &required(context->pChanged, "pChanged") + (found - ids.begin());
}

bool changed(WIA_PROPERTY_CONTEXT* context, PROPID id) {
    const BOOL* flag = changed_flag(context, id);
    return flag && *flag;
}

void validate(const ItemAccess& item, const Property& property) {
    if (property.is_valid()) return;
    throw Error(E_INVALIDARG, cat(value_text(property.info.id, item->level(), property.value), " is not valid for ",
                                  property_label(property.info, item->level())));
}

using ChangedValue = decltype(WIAS_CHANGED_VALUE_INFO::Old);

template <class Fill>
HRESULT get_changed_value(const char* name, ScalarKind kind, BYTE* context, WIA_PROPERTY_CONTEXT* changes,
                          BOOL no_validation, PROPID id, WIAS_CHANGED_VALUE_INFO* info, Fill fill) {
    return serve(name, [&](Call& call) {
        required(info, "pInfo") = {};
        const ItemAccess item(context, call);
        const Property& property = item->properties().at(item.noted(id));
        const Property* old = item->old_properties().find(id);
        if (!old || scalar_kind(old->value.type()) != kind) old = &property;
        if (scalar_kind(property.value.type()) != kind || !property.value.scalar() || !old->value.scalar())
            throw Error(E_INVALIDARG, cat("the property is a ", type_name(property.value.type())));
        required(changes, "pContext");
        // The context says what was written. This says what differs, whether the context covers it or not.
        info->bChanged = *property.value.scalar() != *old->value.scalar();
        info->vt = property.value.type();
        if (!no_validation) validate(item, property);
        fill(info->Old, old->value);
        fill(info->Current, property.value);
        return S_OK;
    });
}

struct Axis {
    PROPID resolution, position, extent, pixels;
};

// A value that the client wrote is only checked. One that it did not write follows the resolution, and is made to fit.
void update_axis(const ItemAccess& item, WIA_PROPERTY_CONTEXT* changes, const Axis& axis, LONG size) {
    PropertyStore& store = item->edit_properties();
    if (changed(changes, axis.resolution)) validate(item, store.at(axis.resolution));
    const std::int64_t resolution = store.at(axis.resolution).value.integer();
    const std::int64_t old_resolution = std::max<LONG>(item->old_properties().number(axis.resolution).value_or(1), 1);
    const std::int64_t limit = size * resolution / 1000;
    if (limit < 1 || limit > MAXLONG)
        throw Error(E_INVALIDARG, cat("the scan area would be ", limit, " pixels across"));

    const auto fit = [&](PROPID id, std::int64_t minimum, std::int64_t maximum, std::int64_t nominal, bool was_whole) {
        Property& property = store.at(id);
        property.set_valid(ValidRange{minimum, nominal, maximum, std::int64_t{1}});
        if (changed(changes, id)) {
            validate(item, property);
        } else {
            // Scaling what the driver has set during this validation, or an earlier call has, would do it twice.
            const bool untouched = item->old_properties().number(id) == property.value.integer();
            const std::int64_t scaled = !untouched ? property.value.integer()
                                        : was_whole && resolution != old_resolution
                                            ? maximum
                                            : property.value.integer() * resolution / old_resolution;
            property.set(static_cast<std::int32_t>(std::clamp(scaled, minimum, maximum)));
        }
        return property.value.integer();
    };
    // The driver's smallest extent is in pixels, so it holds for as long as the resolution does.
    const auto* range = std::get_if<ValidRange>(&store.at(axis.extent).info.valid);
    const auto* own = range && resolution == old_resolution ? std::get_if<std::int64_t>(&range->minimum) : nullptr;
    const std::int64_t smallest = own ? std::clamp<std::int64_t>(*own, 1, limit) : 1;
    // An area that reached the far edge still does, whatever rounding did to it at the old resolution.
    const PropertyStore& old = item->old_properties();
    const bool to_the_edge =
        std::int64_t{old.number(axis.position).value_or(0)} + old.number(axis.extent).value_or(0) ==
        size * old_resolution / 1000;
    const std::int64_t position = fit(axis.position, 0, limit - smallest, 0, false);
    const std::int64_t extent = fit(axis.extent, smallest, limit - position, limit - position, to_the_edge);
    if (Property* pixels = store.find(axis.pixels)) pixels->set(static_cast<std::int32_t>(extent));
}

}  // namespace

HRESULT WINAPI wiasCreatePropContext(ULONG written_count, PROPSPEC* written, ULONG extra_count, PROPID* extra,
                                     WIA_PROPERTY_CONTEXT* context) {
    return serve("wiasCreatePropContext", [&](Call&) {
        required(context, "pContext") = {};
        const auto specs = required_array(written, written_count, "pPropSpec");
        std::vector<PROPID> all(std::begin(standard_context), std::end(standard_context));
        for (const PROPID id : required_array(extra, extra_count, "pProps")) {
            if (std::count(all.begin(), all.end(), id) == 0) all.push_back(id);
        }
        auto ids = allocate_task_memory<PROPID>(all.size());
        auto flags = allocate_task_memory<BOOL>(all.size());
        for (std::size_t i = 0; i < all.size(); ++i) {
            ids[i] = all[i];
            flags[i] = std::any_of(specs.begin(), specs.end(), [&](const PROPSPEC& spec) {
                return spec.ulKind == PRSPEC_PROPID && spec.propid == all[i];
            });
        }
        *context = {static_cast<ULONG>(all.size()), ids.release(), flags.release()};
        return S_OK;
    });
}

HRESULT WINAPI wiasFreePropContext(WIA_PROPERTY_CONTEXT* context) {
    return serve("wiasFreePropContext", [&](Call&) {
        CoTaskMemFree(required(context, "pContext").pProps);
        CoTaskMemFree(context->pChanged);
        *context = {};
        return S_OK;
    });
}

HRESULT WINAPI wiasIsPropChanged(PROPID id, WIA_PROPERTY_CONTEXT* context, BOOL* is_changed) {
    return serve("wiasIsPropChanged", [&](Call& call) {
        call.note("property", [&] { return property_symbol(id, Level::child); });
        required(is_changed, "pbChanged") = changed(context, id);
        return changed_flag(context, id) ? S_OK : E_INVALIDARG;
    });
}

HRESULT WINAPI wiasSetPropChanged(PROPID id, WIA_PROPERTY_CONTEXT* context, BOOL is_changed) {
    return serve("wiasSetPropChanged", [&](Call& call) {
        call.note("property", [&] { return property_symbol(id, Level::child); });
        BOOL* flag = changed_flag(context, id);
        if (flag) *flag = is_changed;
        return flag ? S_OK : E_INVALIDARG;
    });
}

HRESULT WINAPI wiasGetChangedValueFloat(BYTE* context, WIA_PROPERTY_CONTEXT* changes, BOOL no_validation, PROPID id,
                                        WIAS_CHANGED_VALUE_INFO* info) {
    return get_changed_value(
        "wiasGetChangedValueFloat", ScalarKind::real, context, changes, no_validation, id, info,
        [](ChangedValue& out, const Value& value) { out.fltVal = static_cast<FLOAT>(*value.get_if<double>()); });
}

HRESULT WINAPI wiasGetChangedValueGuid(BYTE* context, WIA_PROPERTY_CONTEXT* changes, BOOL no_validation, PROPID id,
                                       WIAS_CHANGED_VALUE_INFO* info) {
    return get_changed_value("wiasGetChangedValueGuid", ScalarKind::guid, context, changes, no_validation, id, info,
                             [](ChangedValue& out, const Value& value) { out.guidVal = value.guid(); });
}

HRESULT WINAPI wiasGetChangedValueLong(BYTE* context, WIA_PROPERTY_CONTEXT* changes, BOOL no_validation, PROPID id,
                                       WIAS_CHANGED_VALUE_INFO* info) {
    return get_changed_value(
        "wiasGetChangedValueLong", ScalarKind::integer, context, changes, no_validation, id, info,
        [](ChangedValue& out, const Value& value) { out.lVal = static_cast<LONG>(value.integer()); });
}

HRESULT WINAPI wiasGetChangedValueStr(BYTE* context, WIA_PROPERTY_CONTEXT* changes, BOOL no_validation, PROPID id,
                                      WIAS_CHANGED_VALUE_INFO* info) {
    return get_changed_value(
        "wiasGetChangedValueStr", ScalarKind::text, context, changes, no_validation, id, info,
        [](ChangedValue& out, const Value& value) { out.bstrVal = make_bstr(value.text()).release(); });
}

HRESULT WINAPI wiasUpdateScanRect(BYTE* context, WIA_PROPERTY_CONTEXT* changes, LONG width, LONG height) {
    return serve("wiasUpdateScanRect", [&](Call& call) {
        const ItemAccess item(context, call);
        call.note("width", width).note("height", height);
        update_axis(item, changes, {WIA_IPS_XRES, WIA_IPS_XPOS, WIA_IPS_XEXTENT, WIA_IPA_PIXELS_PER_LINE}, width);
        update_axis(item, changes, {WIA_IPS_YRES, WIA_IPS_YPOS, WIA_IPS_YEXTENT, WIA_IPA_NUMBER_OF_LINES}, height);
        return S_OK;
    });
}

HRESULT WINAPI wiasUpdateValidFormat(BYTE* context, WIA_PROPERTY_CONTEXT* changes, IWiaMiniDrv* driver) {
    return serve("wiasUpdateValidFormat", [&](Call& call) {
        ApplicationItem::from_context(context);
        required(driver, "pIMiniDrv");
        if (!changed(changes, WIA_IPA_TYMED)) return S_OK;
        std::vector<WIA_FORMAT_INFO> pairs;
        if (const Outcome asked = ask_formats(*driver, context, pairs); asked.failed()) return asked.result;

        const ItemAccess item(context, call);
        PropertyStore& store = item->edit_properties();
        validate(item, store.at(WIA_IPA_TYMED));
        std::vector<Scalar> formats;
        for (const WIA_FORMAT_INFO& pair : pairs) {
            if (pair.lTymed == store.number(WIA_IPA_TYMED)) formats.emplace_back(pair.guidFormatID);
        }
        if (formats.empty()) throw Error(E_INVALIDARG, "drvGetWiaFormatInfo pairs no format with this medium");
        const Scalar preferred = store.guid(WIA_IPA_PREFERRED_FORMAT).value_or(GUID{});
        const Scalar nominal = std::count(formats.begin(), formats.end(), preferred) > 0 ? preferred : formats.front();
        Property& format = store.at(WIA_IPA_FORMAT);
        format.set_valid(ValidList{nominal, formats});
        if (changed(changes, WIA_IPA_FORMAT)) validate(item, format);
        if (!format.is_valid()) format.set(std::get<GUID>(nominal));
        return S_OK;
    });
}

HRESULT WINAPI wiasValidateItemProperties(BYTE* context, ULONG count, const PROPSPEC* specs) {
    return serve("wiasValidateItemProperties", [&](Call& call) {
        const ItemAccess item(context, call);
        for (const PROPSPEC& spec : required_array(specs, count, "pPropSpec"))
            validate(item, item->properties().at(item.id_of(spec)));
        return S_OK;
    });
}
