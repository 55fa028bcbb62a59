// Settings as people type them.
#pragma once

#include <wia/item.hpp>

namespace wia {

// [ITEM:]PROP=VALUE. The item is as Device::item takes it.
struct Setting {
    std::optional<std::string> item;
    std::string property, value;
};

Setting parse_setting(std::string_view text);
// PROP=VALUE, in which a colon is part of the name.
Setting parse_assignment(std::string_view text);

// One write. A position or an extent may end in mm, cm or in, and is converted at the resolution that the write leaves.
// The Error of a refusal names properties and values. Gives the properties that were written.
std::vector<PROPID> write_settings(const Item& item, const std::vector<Setting>& settings);

}  // namespace wia
