#include "json.hpp"

#include <utility>

#include <wia/error.hpp>
#include <wia/text.hpp>

#include "plain_json.hpp"

namespace wia {

std::string dump(const Json& json, int indent) {
    if (std::string text; indent < 0 && append_plain(text, json)) return text;
    return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

bool is_integer_of(const Json& json, int bits) {
    const std::uint64_t largest = UINT64_MAX >> (64 - bits);
    if (const auto* number = json.get_ptr<const std::uint64_t*>()) return *number <= largest;
    const auto* number = json.get_ptr<const std::int64_t*>();
    if (!number) return false;
    return *number < 0 ? static_cast<std::uint64_t>(~*number) <= largest / 2 : std::cmp_less_equal(*number, largest);
}

void refuse_unfit_number(const Json& json, int bits) {
    if (json.is_number() && !is_integer_of(json, bits))
        throw Error::usage(cat(dump(json), " is not an integer of ", bits, " bits"));
}

}  // namespace wia
