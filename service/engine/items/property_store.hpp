#pragma once

#include <unordered_map>

#include <wia/value.hpp>

namespace wia {

struct Property {
    PropertyInfo info;
    Value value;

    void set(Value next);
    // Keeps the access, and changes the kind in the attributes to match.
    void set_valid(ValidValues valid);
    bool is_valid() const { return allows(info.valid, value); }
};

// The properties of one application item, in the order in which they were declared.
class PropertyStore {
public:
    const std::vector<Property>& all() const { return properties_; }

    const Property* find(PROPID id) const;
    Property* find(PROPID id);
    // By display name, in any case.
    const Property* find(std::string_view name) const;
    // These throw E_INVALIDARG if the property is missing.
    const Property& at(PROPID id) const;
    Property& at(PROPID id);
    // Adds the property if it is missing. References to the others do not survive that.
    Property& declare(PROPID id);

    // Nothing if the property is missing or of another kind.
    std::optional<LONG> number(PROPID id) const;
    std::optional<GUID> guid(PROPID id) const;

private:
    std::vector<Property> properties_;
    std::unordered_map<PROPID, std::size_t> positions_;
};

}  // namespace wia
