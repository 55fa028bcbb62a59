// What a caller has passed across the ABI.
#pragma once

#include <span>

#include <wia/error.hpp>
#include <wia/limits.hpp>
#include <wia/text.hpp>

namespace wia {

// Throws E_INVALIDARG for a null pointer.
template <class Target>
Target& required(Target* pointer, const char* name) {
    if (!pointer) throw Error(E_INVALIDARG, cat(name, " is null"));
    return *pointer;
}

// Throws E_INVALIDARG for a null array that should have elements, or for an absurd count.
inline void check_array(bool present, std::int64_t count, const char* name) {
    if (count < 0 || count > std::int64_t{limits::vector_elements})
        throw Error(E_INVALIDARG,
                    cat(name, " cannot have ", count, " elements; the limit is ", limits::vector_elements));
    if (!present && count > 0) throw Error(E_INVALIDARG, cat(name, " is null"));
}

template <class Element>
std::span<Element> required_array(Element* elements, std::int64_t count, const char* name) {
    check_array(elements != nullptr, count, name);
    return {elements, static_cast<std::size_t>(count)};
}

}  // namespace wia
