#pragma once

#include <wia/item.hpp>

namespace wia {

struct Range {
    std::int32_t minimum = 0, maximum = 0, step = 0;
    bool operator==(const Range&) const = default;
};
using Numbers = std::vector<std::int32_t>;
// The numbers that something accepts. A list is never empty.
using Choices = std::variant<Range, Numbers>;

std::int32_t nearest_choice(const Choices& choices, std::int32_t wanted);

// To the nearest that fits.
std::int32_t rounded(double number);

// An integer property as it was when it was read.
class NumberSetting {
public:
    NumberSetting(PropertyInfo info, std::int32_t value) : info_(std::move(info)), value_(value) {}
    // Nothing if the item has no such property, or if that is no integer.
    static std::optional<NumberSetting> read(const Item& item, PROPID id);

    std::int32_t value() const { return value_; }
    bool writable() const { return info_.writable(); }
    // Only the present value, if the driver offers no others.
    Choices choices() const;
    bool accepts(std::int32_t number) const { return nearest_choice(choices(), number) == number; }
    // The flags that are set or can be.
    DWORD possible_flags() const;

private:
    PropertyInfo info_;
    std::int32_t value_;
};

std::int32_t value_or(const Item& item, PROPID id, std::int32_t fallback);
// Writes the valid value that is nearest, if the item has the property and that would change it.
void write_nearest(const Item& item, PROPID id, std::int32_t wanted);

}  // namespace wia
