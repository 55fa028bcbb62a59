// The helpers for names, access and valid values.
#include "service_properties.hpp"
#include "variant.hpp"
#include "item_access.hpp"

using namespace wia;

namespace {

struct Attributes {
    ULONG flags;
    VARTYPE type;
    ValidValues valid;
};

template <class AttributesAt>
HRESULT set_attributes(BYTE* context, Call& call, std::span<const PROPSPEC> specs, AttributesAt attributes_at) {
    const ItemAccess item(context, call);
    HRESULT result = S_OK;
    for (std::size_t i = 0; i < specs.size(); ++i) {
        const PROPID id = item.id_of(specs[i]);
        Property* property = item->edit_properties().find(id);
        if (!expect(prop_required_12, property != nullptr, item->full_name(), "property ", id,
                    " was given attributes before wiasSetItemPropNames declared it")) {
            result = S_FALSE;
            continue;
        }
        Attributes attributes = attributes_at(i, property->info);
        property->info.attributes = attributes.flags;
        property->info.declared_type = attributes.type;
        property->info.valid = std::move(attributes.valid);
    }
    return result;
}

template <class MakeValid>
HRESULT set_valid(const char* name, BYTE* context, PROPID id, MakeValid make_valid) {
    return serve(name, [&](Call& call) {
        const ItemAccess item(context, call);
        Property& property = item->edit_properties().at(item.noted(id));
        property.set_valid(make_valid());
        call.note("valid", [&] { return valid_text(property.info, item->level()); });
        return S_OK;
    });
}

Scalar scalar(LONG number) { return std::int64_t{number}; }
Scalar scalar(FLOAT number) { return double{number}; }
Scalar scalar(const GUID& guid) { return guid; }
Scalar scalar(BSTR text) { return text_of(text); }

template <class Element>
HRESULT set_list(const char* name, BYTE* context, PROPID id, ULONG count, Element nominal, const Element* values) {
    return set_valid(name, context, id, [&] {
        ValidList list{scalar(nominal), {}};
        for (const Element& value : required_array(values, count, "the list")) list.values.push_back(scalar(value));
        return list;
    });
}

}  // namespace

HRESULT WINAPI wiasGetPropertyAttributes(BYTE* context, LONG count, PROPSPEC* specs, ULONG* flags, PROPVARIANT* valid) {
    return serve("wiasGetPropertyAttributes", [&](Call& call) {
        for (ULONG& flag : required_array(flags, count, "pulAccessFlags")) flag = 0;
        for (PROPVARIANT& vector : required_array(valid, count, "pPropVar")) PropVariantInit(&vector);
        const ItemAccess item(context, call);
        std::vector<const PropertyInfo*> infos;
        for (const PROPSPEC& spec : required_array(specs, count, "pPropSpec"))
            infos.push_back(&item->properties().at(item.id_of(spec)).info);
        for (std::size_t i = 0; i < infos.size(); ++i) {
            flags[i] = infos[i]->attributes;
            valid[i] = to_variant(to_valid_vector(*infos[i]));
        }
        return S_OK;
    });
}

HRESULT WINAPI wiasSetPropertyAttributes(BYTE* context, LONG count, PROPSPEC* specs, ULONG* flags, PROPVARIANT* valid) {
    return serve("wiasSetPropertyAttributes", [&](Call& call) {
        required_array(flags, count, "pulAccessFlags");
        required_array(valid, count, "pPropVar");
        return set_attributes(
            context, call, required_array(specs, count, "pPropSpec"), [&](std::size_t i, const PropertyInfo& info) {
                const bool constrained = (flags[i] & (WIA_PROP_RANGE | WIA_PROP_LIST | WIA_PROP_FLAG)) != 0;
                const auto type =
                    static_cast<VARTYPE>(info.type != VT_EMPTY || !constrained ? info.type : valid[i].vt & VT_TYPEMASK);
                return Attributes{flags[i], type,
                                  constrained ? from_valid_vector(flags[i], from_variant(valid[i])) : ValidValues{}};
            });
    });
}

HRESULT WINAPI wiasSetItemPropAttribs(BYTE* context, LONG count, PROPSPEC* specs, PWIA_PROPERTY_INFO infos) {
    return serve("wiasSetItemPropAttribs", [&](Call& call) {
        required_array(infos, count, "pwpi");
        return set_attributes(context, call, required_array(specs, count, "pPropSpec"),
                              [&](std::size_t i, const PropertyInfo&) {
                                  return Attributes{infos[i].lAccessFlags, infos[i].vt, from_property_info(infos[i])};
                              });
    });
}

HRESULT WINAPI wiasSetItemPropNames(BYTE* context, LONG count, PROPID* ids, LPOLESTR* names) {
    return serve("wiasSetItemPropNames", [&](Call& call) {
        const auto declared = required_array(ids, count, "ppId");
        required_array(names, count, "ppszNames");
        const ItemAccess item(context, call);
        for (std::size_t i = 0; i < declared.size(); ++i) {
            Property& property = item->edit_properties().declare(item.noted(declared[i]));
            property.info.name = text_of(names[i]);
            property.info.from_service = belongs_to_service(property);
        }
        return S_OK;
    });
}

HRESULT WINAPI wiasSetValidFlag(BYTE* context, PROPID id, ULONG nominal, ULONG valid_bits) {
    return set_valid("wiasSetValidFlag", context, id, [&] { return ValidFlags{nominal, valid_bits}; });
}

HRESULT WINAPI wiasSetValidListFloat(BYTE* context, PROPID id, ULONG count, FLOAT nominal, FLOAT* values) {
    return set_list("wiasSetValidListFloat", context, id, count, nominal, values);
}

HRESULT WINAPI wiasSetValidListGuid(BYTE* context, PROPID id, ULONG count, GUID nominal, GUID* values) {
    return set_list("wiasSetValidListGuid", context, id, count, nominal, values);
}

HRESULT WINAPI wiasSetValidListLong(BYTE* context, PROPID id, ULONG count, LONG nominal, LONG* values) {
    return set_list("wiasSetValidListLong", context, id, count, nominal, values);
}

HRESULT WINAPI wiasSetValidListStr(BYTE* context, PROPID id, ULONG count, BSTR nominal, BSTR* values) {
    return set_list("wiasSetValidListStr", context, id, count, nominal, values);
}

HRESULT WINAPI wiasSetValidRangeFloat(BYTE* context, PROPID id, FLOAT minimum, FLOAT nominal, FLOAT maximum,
                                      FLOAT step) {
    return set_valid("wiasSetValidRangeFloat", context, id, [&] {
        return ValidRange{scalar(minimum), scalar(nominal), scalar(maximum), scalar(step)};
    });
}

HRESULT WINAPI wiasSetValidRangeLong(BYTE* context, PROPID id, LONG minimum, LONG nominal, LONG maximum, LONG step) {
    return set_valid("wiasSetValidRangeLong", context, id, [&] {
        return ValidRange{scalar(minimum), scalar(nominal), scalar(maximum), scalar(step)};
    });
}
