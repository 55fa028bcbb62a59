// Property values and the sets of values that a property accepts.
#pragma once

#include <wiadef.h>

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace wia {

// VT_UI8 is kept as its bit pattern.
using Scalar = std::variant<std::int64_t, double, std::string, GUID>;
using Bytes = std::vector<std::uint8_t>;

// What a PROPVARIANT holds. A vector of VT_UI1 is Bytes, and any other vector a list of scalars.
class Value {
public:
    using Content = std::variant<std::monostate, Scalar, std::vector<Scalar>, Bytes>;

    Value() = default;
    Value(VARTYPE type, Content content) : type_(type), content_(std::move(content)) {}
    Value(std::int32_t number) : Value(VT_I4, Scalar(std::int64_t{number})) {}
    Value(double number) : Value(VT_R8, Scalar(number)) {}
    Value(std::string text) : Value(VT_BSTR, Scalar(std::move(text))) {}
    Value(const char* text) : Value(std::string(text)) {}
    Value(const GUID& guid) : Value(VT_CLSID, Scalar(guid)) {}
    Value(Bytes bytes) : Value(VT_VECTOR | VT_UI1, std::move(bytes)) {}

    VARTYPE type() const { return type_; }
    const Content& content() const { return content_; }
    bool empty() const { return content_.index() == 0; }
    const Scalar* scalar() const { return std::get_if<Scalar>(&content_); }
    // One element for a scalar, and none for an empty value.
    std::vector<Scalar> elements() const;

    // Null unless the value is a scalar of this kind.
    template <class Kind>
    const Kind* get_if() const {
        return std::get_if<Kind>(scalar());
    }
    // These throw an Error if the value is of another kind.
    std::int64_t integer() const;
    const std::string& text() const;
    const GUID& guid() const;

    // The same value as another type, if it fits. The 32-bit integer types share their bit patterns.
    std::optional<Value> converted(VARTYPE type) const;

    bool operator==(const Value&) const = default;

private:
    VARTYPE type_ = VT_EMPTY;
    Content content_;
};

enum class ScalarKind { none, integer, real, text, guid };
// Of the type or, for a vector, of its elements.
ScalarKind scalar_kind(VARTYPE type);

struct ValidRange {
    Scalar minimum, nominal, maximum, step;
    bool operator==(const ValidRange&) const = default;
};

struct ValidList {
    Scalar nominal;
    std::vector<Scalar> values;
    bool operator==(const ValidList&) const = default;
};

struct ValidFlags {
    std::uint32_t nominal = 0;
    std::uint32_t mask = 0;
    bool operator==(const ValidFlags&) const = default;
};

// The first alternative accepts anything.
using ValidValues = std::variant<std::monostate, ValidRange, ValidList, ValidFlags>;

// Whether the value, or each element of a vector, is valid.
bool allows(const ValidValues& valid, const Value& value);

// A property without its value.
struct PropertyInfo {
    PROPID id = 0;
    std::string name;                                  // The display name that the driver gave.
    VARTYPE type = VT_EMPTY;                           // Of the value.
    VARTYPE declared_type = VT_EMPTY;                  // In the attributes; empty until the driver sets them.
    ULONG attributes = WIA_PROP_READ | WIA_PROP_NONE;  // WIA_PROP flags.
    ValidValues valid;
    bool from_service = false;  // The service made it, not the driver.

    bool writable() const { return (attributes & WIA_PROP_WRITE) != 0; }
    bool operator==(const PropertyInfo&) const = default;
};

// A property with the value that it had when it was read.
struct PropertyValue {
    PropertyInfo info;
    Value value;
};

// One that the service makes, and that cannot be written.
PropertyValue fixed_property(PROPID id, std::wstring_view name, Value value);

struct Assignment {
    PROPID id = 0;
    Value value;
};

}  // namespace wia
