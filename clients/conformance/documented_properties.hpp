// What Microsoft's reference page says of each standard property.
#pragma once

#include <wia/names.hpp>

namespace wia::check {

struct DocumentedProperty {
    enum class Access { read_only, read_write, either };

    std::string_view symbol;
    VARTYPE type;
    Access access;
    ULONG kinds;  // Those of WIA_PROP_NONE, WIA_PROP_RANGE, WIA_PROP_LIST and WIA_PROP_FLAG that are allowed.
};

// Null if the property has no page, or one that does not say.
const DocumentedProperty* documented_property(std::string_view symbol);

}  // namespace wia::check
