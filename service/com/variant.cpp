#include "variant.hpp"

#include <algorithm>
#include <cstring>

#include <wia/names.hpp>

#include "arguments.hpp"
#include "com.hpp"

namespace wia {
namespace {

// Calls `visit` with a value of the C type in which an element of this VARTYPE is stored.
template <class Visit>
auto with_element_type(VARTYPE type, Visit visit) {
    switch (type & ~VT_VECTOR) {
    case VT_I1: return visit(std::int8_t{});
    case VT_UI1: return visit(std::uint8_t{});
    case VT_I2:
    case VT_BOOL: return visit(std::int16_t{});
    case VT_UI2: return visit(std::uint16_t{});
    case VT_I4:
    case VT_INT: return visit(std::int32_t{});
    case VT_UI4:
    case VT_UINT: return visit(std::uint32_t{});
    case VT_I8:
    case VT_UI8: return visit(std::int64_t{});
    case VT_R4: return visit(float{});
    case VT_R8: return visit(double{});
    case VT_BSTR:
    case VT_LPWSTR: return visit(LPWSTR{});
    case VT_CLSID: return visit(GUID{});
    default: throw Error(E_INVALIDARG, cat("a property cannot have the type ", type_name(type)));
    }
}

template <class Element>
Scalar to_scalar(const Element& element) {
    if constexpr (std::is_integral_v<Element>)
        return std::int64_t{element};
    else if constexpr (std::is_floating_point_v<Element>)
        return double{element};
    else if constexpr (std::is_pointer_v<Element>)
        return text_of(element);
    else
        return element;
}

LPWSTR allocate_text(const std::string& text, VARTYPE type) {
    if ((type & VT_TYPEMASK) == VT_BSTR) return make_bstr(text).release();
    const std::wstring wide = to_wide(text);
    auto copy = allocate_task_memory<wchar_t>(wide.size() + 1);
    wide.copy(copy.get(), wide.size());
    return copy.release();
}

template <class Element>
Element to_element(const Scalar& scalar, VARTYPE type) {
    if constexpr (std::is_integral_v<Element>)
        return static_cast<Element>(std::get<std::int64_t>(scalar));
    else if constexpr (std::is_floating_point_v<Element>)
        return static_cast<Element>(std::get<double>(scalar));
    else if constexpr (std::is_pointer_v<Element>)
        return allocate_text(std::get<std::string>(scalar), type);
    else
        return std::get<GUID>(scalar);
}

std::vector<Scalar> read_elements(VARTYPE type, const BYTE* bytes, std::int64_t count) {
    return with_element_type(type, [&]<class Element>(Element element) {
        check_array(bytes != nullptr, count, "the array of values");
        std::vector<Scalar> scalars;
        for (std::size_t i = 0; i < static_cast<std::size_t>(count); ++i) {
            std::memcpy(&element, bytes + i * sizeof(Element), sizeof(Element));
            scalars.push_back(to_scalar(element));
        }
        return scalars;
    });
}

std::uint32_t bits_of(const Scalar& scalar) {
    const auto* number = std::get_if<std::int64_t>(&scalar);
    if (!number) throw Error(E_INVALIDARG, "flags must be integers");
    return static_cast<std::uint32_t>(*number);
}

ValidList list_from_property_info(const WIA_PROPERTY_INFO& info) {
    const auto& valid = info.ValidVal;
    switch (scalar_kind(info.vt)) {
    case ScalarKind::real:
        return {valid.ListFloat.Nom, read_elements(info.vt, valid.ListFloat.pList, valid.ListFloat.cNumList)};
    case ScalarKind::guid:
        return {valid.ListGuid.Nom,
                read_elements(info.vt, reinterpret_cast<const BYTE*>(valid.ListGuid.pList), valid.ListGuid.cNumList)};
    case ScalarKind::text:
        return {text_of(valid.ListBStr.Nom),
                read_elements(info.vt, reinterpret_cast<const BYTE*>(valid.ListBStr.pList), valid.ListBStr.cNumList)};
    default: return {to_scalar(valid.List.Nom), read_elements(info.vt, valid.List.pList, valid.List.cNumList)};
    }
}

// A list's count has the type of its entries. In a GUID it is the first field.
Scalar count_as(ScalarKind kind, std::size_t count) {
    if (kind == ScalarKind::text) return cat(count);
    if (kind == ScalarKind::guid) return GUID{static_cast<DWORD>(count), 0, 0, {}};
    return static_cast<std::int64_t>(count);
}

}  // namespace

Value from_variant(const PROPVARIANT& variant) {
    const VARTYPE type = variant.vt;
    if (type == VT_EMPTY || type == VT_NULL) return {};
    if (type == (VT_VECTOR | VT_UI1)) {
        const auto bytes = required_array(variant.caub.pElems, variant.caub.cElems, "the vector");
        return Bytes(bytes.begin(), bytes.end());
    }
    if (type & VT_VECTOR) return {type, read_elements(type, variant.caub.pElems, variant.caub.cElems)};
    if (type == VT_CLSID) return required(variant.puuid, "puuid");
    return {type, read_elements(type, &variant.bVal, 1).front()};
}

PROPVARIANT to_variant(const Value& value) {
    PROPVARIANT variant;
    PropVariantInit(&variant);
    if (value.empty()) return variant;
    variant.vt = value.type();
    with_element_type(value.type(), [&]<class Element>(Element) {
        const std::vector<Scalar> scalars = value.elements();
        auto elements = allocate_task_memory<Element>(scalars.size());
        for (std::size_t i = 0; i < scalars.size(); ++i) elements[i] = to_element<Element>(scalars[i], value.type());
        if (value.type() & VT_VECTOR) {
            variant.caub = {static_cast<ULONG>(scalars.size()), reinterpret_cast<BYTE*>(elements.release())};
        } else if constexpr (std::is_same_v<Element, GUID>) {
            variant.puuid = elements.release();
        } else {
            std::memcpy(&variant.hVal, elements.get(), sizeof(Element));
        }
    });
    return variant;
}

ValidValues from_property_info(const WIA_PROPERTY_INFO& info) {
    const auto& valid = info.ValidVal;
    if (info.lAccessFlags & WIA_PROP_RANGE) {
        if (scalar_kind(info.vt) == ScalarKind::real)
            return ValidRange{valid.RangeFloat.Min, valid.RangeFloat.Nom, valid.RangeFloat.Max, valid.RangeFloat.Inc};
        const auto bound = [&](LONG number) {
            return (info.vt & VT_TYPEMASK) == VT_UI4 ? to_scalar(static_cast<ULONG>(number)) : to_scalar(number);
        };
        return ValidRange{bound(valid.Range.Min), bound(valid.Range.Nom), bound(valid.Range.Max),
                          bound(valid.Range.Inc)};
    }
    if (info.lAccessFlags & WIA_PROP_LIST) return list_from_property_info(info);
    if (info.lAccessFlags & WIA_PROP_FLAG)
        return ValidFlags{static_cast<std::uint32_t>(valid.Flag.Nom), static_cast<std::uint32_t>(valid.Flag.ValidBits)};
    return {};
}

ValidValues from_valid_vector(ULONG attributes, const Value& vector) {
    const std::vector<Scalar> entries = vector.elements();
    const auto need = [&](std::size_t count) {
        if (entries.size() < count)
            throw Error(E_INVALIDARG, cat("these valid values need at least ", count, " elements"));
    };
    if (attributes & WIA_PROP_RANGE) {
        need(WIA_RANGE_NUM_ELEMS);
        return ValidRange{entries[WIA_RANGE_MIN], entries[WIA_RANGE_NOM], entries[WIA_RANGE_MAX],
                          entries[WIA_RANGE_STEP]};
    }
    if (attributes & WIA_PROP_LIST) {
        need(WIA_LIST_NUM_ELEMS);
        return ValidList{entries[WIA_LIST_NOM], {entries.begin() + WIA_LIST_VALUES, entries.end()}};
    }
    if (!(attributes & WIA_PROP_FLAG)) return {};
    need(WIA_FLAG_NUM_ELEMS);
    return ValidFlags{bits_of(entries[WIA_FLAG_NOM]), bits_of(entries[WIA_FLAG_VALUES])};
}

Value to_valid_vector(const PropertyInfo& property) {
    const VARTYPE own = (property.declared_type == VT_EMPTY ? property.type : property.declared_type) & VT_TYPEMASK;
    std::vector<Scalar> entries;
    if (const auto* range = std::get_if<ValidRange>(&property.valid)) {
        entries = {range->minimum, range->nominal, range->maximum, range->step};
    } else if (const auto* flags = std::get_if<ValidFlags>(&property.valid)) {
        entries = {to_scalar(flags->nominal), to_scalar(flags->mask)};
    } else if (const auto* list = std::get_if<ValidList>(&property.valid)) {
        entries = {count_as(scalar_kind(own), list->values.size()), list->nominal};
        entries.insert(entries.end(), list->values.begin(), list->values.end());
    } else {
        return {};
    }
    // The fallback serves a count or a bound that does not fit a narrow type.
    const Value loose(VT_VECTOR, entries);
    if (auto vector = loose.converted(VT_VECTOR | own)) return std::move(*vector);
    return loose.converted(VT_VECTOR | VT_I4).value_or(Value());
}

}  // namespace wia
