#pragma once

#include <sane/sane.h>

#include <wia/item.hpp>

namespace wia::sane {

struct Range {
    SANE_Word minimum = 0, maximum = 0, step = 0;
    bool operator==(const Range&) const = default;
};
using Numbers = std::vector<SANE_Word>;
// The numbers that something accepts. A list is never empty.
using Choices = std::variant<Range, Numbers>;

SANE_Word nearest_choice(const Choices& choices, SANE_Word wanted);

// An integer property as it was when it was read.
class Setting {
public:
    // Nothing if the item has no such property, or if that is no integer.
    static std::optional<Setting> read(const Item& item, PROPID id);

    SANE_Word value() const { return value_; }
    bool writable() const { return info_.writable(); }
    // Only the present value, if the driver offers no others.
    Choices choices() const;
    bool accepts(SANE_Word number) const { return nearest_choice(choices(), number) == number; }
    // The flags that are set or can be.
    DWORD possible_flags() const;

private:
    Setting(PropertyInfo info, SANE_Word value) : info_(std::move(info)), value_(value) {}

    PropertyInfo info_;
    SANE_Word value_;
};

SANE_Word value_or(const Item& item, PROPID id, SANE_Word fallback);
// Writes the valid value that is nearest, if the item has the property and that would change it.
void write_nearest(const Item& item, PROPID id, SANE_Word wanted);

}  // namespace wia::sane
