// Values and valid values, to and from the forms that they have in the ABI. Bad input throws E_INVALIDARG.
#pragma once

#include <wiamindr.h>

#include <wia/value.hpp>

namespace wia {

Value from_variant(const PROPVARIANT& variant);
// The caller owns the result, and clears it with PropVariantClear.
PROPVARIANT to_variant(const Value& value);

ValidValues from_property_info(const WIA_PROPERTY_INFO& info);
// The vector form, indexed by WIA_RANGE_, WIA_LIST_ or WIA_FLAG_. `attributes` selects the kind.
ValidValues from_valid_vector(ULONG attributes, const Value& vector);
Value to_valid_vector(const PropertyInfo& property);

}  // namespace wia
