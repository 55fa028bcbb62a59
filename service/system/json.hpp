// The project's JSON type. The library is slow to compile, so few units include this.
#pragma once

#include <climits>
#include <type_traits>

#include <nlohmann/json.hpp>

namespace wia {

template <class Type, class = void>
struct JsonSerializer : nlohmann::adl_serializer<Type> {};

using Json = nlohmann::basic_json<std::map, std::vector, std::string, bool, std::int64_t, std::uint64_t, double,
                                  std::allocator, JsonSerializer>;

// Ill-formed UTF-8 is replaced.
std::string dump(const Json& json, int indent = -1);

// Signed and unsigned both fit, since people write an HRESULT or a set of flags either way.
bool is_integer_of(const Json& json, int bits);
// Throws an Error for a number that is not an integer of so many bits.
void refuse_unfit_number(const Json& json, int bits);

// The library casts any number to the integer that is asked for: a large one wraps, and a large real is undefined.
template <class Integer>
struct JsonSerializer<Integer, std::enable_if_t<std::is_integral_v<Integer> || std::is_enum_v<Integer>>>
    : nlohmann::adl_serializer<Integer> {
    static void from_json(const Json& json, Integer& integer) {
        refuse_unfit_number(json, sizeof(Integer) * CHAR_BIT);
        nlohmann::adl_serializer<Integer>::from_json(json, integer);
    }
};

}  // namespace wia
