#include "property_store.hpp"

#include <algorithm>
#include <utility>

#include <wia/error.hpp>
#include <wia/limits.hpp>
#include <wia/text.hpp>

#include "setbacks.hpp"

namespace wia {

void Property::set(Value next) {
    info.type = next.type();
    value = std::move(next);
}

void Property::set_valid(ValidValues valid) {
    constexpr ULONG kinds[] = {WIA_PROP_NONE, WIA_PROP_RANGE, WIA_PROP_LIST, WIA_PROP_FLAG};
    for (const ULONG kind : kinds) info.attributes &= ~kind;
    info.attributes |= kinds[valid.index()];
    info.valid = std::move(valid);
}

const Property* PropertyStore::find(PROPID id) const {
    const auto position = positions_.find(id);
    return position == positions_.end() ? nullptr : &properties_[position->second];
}

Property* PropertyStore::find(PROPID id) { return const_cast<Property*>(std::as_const(*this).find(id)); }

const Property* PropertyStore::find(std::string_view name) const {
    const auto found = std::find_if(properties_.begin(), properties_.end(), [name](const Property& property) {
        return equal_ignoring_case(property.info.name, name);
    });
    return found == properties_.end() ? nullptr : &*found;
}

const Property& PropertyStore::at(PROPID id) const {
    if (const Property* property = find(id)) return *property;
    throw Error::usage(cat("the item has no property ", id));
}

Property& PropertyStore::at(PROPID id) { return const_cast<Property&>(std::as_const(*this).at(id)); }

Property& PropertyStore::declare(PROPID id) {
    if (Property* property = find(id)) return *property;
    if (properties_.size() >= limits::properties_per_item)
        throw limit_reached(E_OUTOFMEMORY,
                            cat("an item can have at most ", limits::properties_per_item, " properties"));
    positions_[id] = properties_.size();
    return properties_.emplace_back(Property{.info = {.id = id}});
}

std::optional<LONG> PropertyStore::number(PROPID id) const {
    const Property* property = find(id);
    const auto* number = property ? property->value.get_if<std::int64_t>() : nullptr;
    return number ? std::optional(static_cast<LONG>(*number)) : std::nullopt;
}

std::optional<GUID> PropertyStore::guid(PROPID id) const {
    const Property* property = find(id);
    const auto* guid = property ? property->value.get_if<GUID>() : nullptr;
    return guid ? std::optional(*guid) : std::nullopt;
}

}  // namespace wia
