#include <wia/value.hpp>

#include <algorithm>
#include <cfloat>
#include <cmath>

#include <wia/error.hpp>
#include <wia/names.hpp>
#include <wia/text.hpp>

namespace wia {
namespace {

template <class Narrow>
std::optional<Scalar> if_fits(std::int64_t number) {
    if (static_cast<Narrow>(number) != number) return std::nullopt;
    return number;
}

std::optional<Scalar> convert_integer(std::int64_t number, VARTYPE type) {
    const bool has_32_bits = number >= INT32_MIN && number <= std::int64_t{UINT32_MAX};
    switch (type) {
    case VT_I1: return if_fits<std::int8_t>(number);
    case VT_UI1: return if_fits<std::uint8_t>(number);
    case VT_I2: return if_fits<std::int16_t>(number);
    case VT_UI2: return if_fits<std::uint16_t>(number);
    case VT_BOOL: return std::int64_t{number != 0 ? -1 : 0};
    case VT_I4:
    case VT_INT: return if_fits<std::int32_t>(has_32_bits ? static_cast<std::int32_t>(number) : number);
    case VT_UI4:
    case VT_UINT: return if_fits<std::uint32_t>(has_32_bits ? static_cast<std::uint32_t>(number) : number);
    default: return number;
    }
}

std::optional<double> as_real(const Scalar& scalar) {
    if (const auto* number = std::get_if<std::int64_t>(&scalar)) return static_cast<double>(*number);
    if (const auto* number = std::get_if<double>(&scalar)) return *number;
    return std::nullopt;
}

std::optional<Scalar> convert(const Scalar& scalar, VARTYPE type) {
    const auto* text = std::get_if<std::string>(&scalar);
    switch (scalar_kind(type)) {
    case ScalarKind::integer:
        if (const auto* number = std::get_if<std::int64_t>(&scalar)) return convert_integer(*number, type);
        break;
    case ScalarKind::real:
        if (const auto number = as_real(scalar); number && (type == VT_R8 || std::abs(*number) <= FLT_MAX))
            return type == VT_R4 ? static_cast<float>(*number) : *number;
        break;
    case ScalarKind::text:
        if (text) return scalar;
        break;
    case ScalarKind::guid:
        if (std::holds_alternative<GUID>(scalar)) return scalar;
        if (const auto guid = text ? parse_guid(*text) : std::nullopt) return *guid;
        break;
    case ScalarKind::none: break;
    }
    return std::nullopt;
}

bool in_range(const ValidRange& range, const Scalar& scalar) {
    const auto* number = std::get_if<std::int64_t>(&scalar);
    const auto* minimum = std::get_if<std::int64_t>(&range.minimum);
    const auto* maximum = std::get_if<std::int64_t>(&range.maximum);
    const auto* step = std::get_if<std::int64_t>(&range.step);
    if (number && minimum && maximum && step) {
        const std::uint64_t distance = static_cast<std::uint64_t>(*number) - static_cast<std::uint64_t>(*minimum);
        return *number >= *minimum && *number <= *maximum &&
               (*step <= 1 || distance % static_cast<std::uint64_t>(*step) == 0);
    }
    // Steps of reals are not enforced. The bounds are compared as floats, since VT_R4 values have been rounded to one.
    const auto rounded = [](const Scalar& real) {
        return static_cast<float>(std::clamp<double>(as_real(real).value_or(NAN), -FLT_MAX, FLT_MAX));
    };
    return rounded(scalar) >= rounded(range.minimum) && rounded(scalar) <= rounded(range.maximum);
}

bool allows_element(const ValidValues& valid, const Scalar& scalar, VARTYPE type) {
    if (const auto* range = std::get_if<ValidRange>(&valid)) return in_range(*range, scalar);
    if (const auto* list = std::get_if<ValidList>(&valid)) {
        return std::any_of(list->values.begin(), list->values.end(),
                           [&](const Scalar& entry) { return convert(entry, type) == scalar; });
    }
    const auto* bits = std::get_if<std::int64_t>(&scalar);
    return bits && (static_cast<std::uint32_t>(*bits) & ~std::get<ValidFlags>(valid).mask) == 0;
}

template <class Kind>
const Kind& require(const Value& value, std::string_view wanted) {
    if (const auto* content = value.get_if<Kind>()) return *content;
    throw Error(DISP_E_BADVARTYPE, cat("expected ", wanted, ", but the value is ", type_name(value.type())));
}

}  // namespace

ScalarKind scalar_kind(VARTYPE type) {
    switch (type & ~VT_VECTOR) {
    case VT_I1:
    case VT_I2:
    case VT_I4:
    case VT_I8:
    case VT_UI1:
    case VT_UI2:
    case VT_UI4:
    case VT_UI8:
    case VT_INT:
    case VT_UINT:
    case VT_BOOL: return ScalarKind::integer;
    case VT_R4:
    case VT_R8: return ScalarKind::real;
    case VT_BSTR:
    case VT_LPWSTR: return ScalarKind::text;
    case VT_CLSID: return ScalarKind::guid;
    default: return ScalarKind::none;
    }
}

std::vector<Scalar> Value::elements() const {
    if (const auto* one = scalar()) return {*one};
    if (const auto* many = std::get_if<std::vector<Scalar>>(&content_)) return *many;
    std::vector<Scalar> result;
    if (const auto* bytes = std::get_if<Bytes>(&content_)) {
        for (const auto byte : *bytes) result.emplace_back(std::int64_t{byte});
    }
    return result;
}

std::int64_t Value::integer() const { return require<std::int64_t>(*this, "an integer"); }
const std::string& Value::text() const { return require<std::string>(*this, "text"); }
const GUID& Value::guid() const { return require<GUID>(*this, "a GUID"); }

std::optional<Value> Value::converted(VARTYPE type) const {
    if (empty()) return type == VT_EMPTY ? std::optional(*this) : std::nullopt;
    if (!(type & VT_VECTOR)) {
        auto result = scalar() ? convert(*scalar(), type) : std::nullopt;
        return result ? std::optional(Value(type, std::move(*result))) : std::nullopt;
    }
    std::vector<Scalar> results;
    for (const Scalar& element : elements()) {
        auto result = convert(element, type & VT_TYPEMASK);
        if (!result) return std::nullopt;
        results.push_back(std::move(*result));
    }
    if (type != (VT_VECTOR | VT_UI1)) return Value(type, std::move(results));
    Bytes bytes;
    for (const Scalar& result : results) bytes.push_back(static_cast<std::uint8_t>(std::get<std::int64_t>(result)));
    return bytes;
}

bool allows(const ValidValues& valid, const Value& value) {
    if (std::holds_alternative<std::monostate>(valid)) return true;
    const auto elements = value.elements();
    return !value.empty() && std::all_of(elements.begin(), elements.end(), [&](const Scalar& element) {
        return allows_element(valid, element, value.type() & VT_TYPEMASK);
    });
}

PropertyValue fixed_property(PROPID id, std::wstring_view name, Value value) {
    const VARTYPE type = value.type();
    return {{.id = id, .name = to_utf8(name), .type = type, .declared_type = type, .from_service = true},
            std::move(value)};
}

}  // namespace wia
