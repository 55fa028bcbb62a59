#include "number_setting.hpp"

#include <algorithm>
#include <cmath>

namespace wia {
namespace {

std::int32_t word_of(const Scalar& scalar) {
    const auto* number = std::get_if<std::int64_t>(&scalar);
    return number ? static_cast<std::int32_t>(*number) : 0;
}

}  // namespace

std::int32_t nearest_choice(const Choices& choices, std::int32_t wanted) {
    if (const auto* list = std::get_if<Numbers>(&choices)) {
        return *std::min_element(list->begin(), list->end(), [wanted](std::int64_t a, std::int64_t b) {
            return std::abs(a - wanted) < std::abs(b - wanted);
        });
    }
    const auto& range = std::get<Range>(choices);
    const std::int64_t step = std::max(range.step, 1);
    const std::int64_t above = std::int64_t{std::clamp(wanted, range.minimum, range.maximum)} - range.minimum;
    const std::int64_t rounded = range.minimum + (above + step / 2) / step * step;
    return static_cast<std::int32_t>(rounded > range.maximum ? rounded - step : rounded);
}

std::int32_t rounded(double number) {
    return std::isnan(number) ? 0
                              : static_cast<std::int32_t>(std::clamp<double>(std::round(number), INT32_MIN, INT32_MAX));
}

std::optional<NumberSetting> NumberSetting::read(const Item& item, PROPID id) {
    auto info = item.describe(id);
    if (!info) return std::nullopt;
    const Value value = item.get(id);
    if (!value.get_if<std::int64_t>()) return std::nullopt;
    return NumberSetting(std::move(*info), word_of(*value.scalar()));
}

Choices NumberSetting::choices() const {
    if (const auto* valid = std::get_if<ValidRange>(&info_.valid); valid && writable()) {
        const Range range{word_of(valid->minimum), word_of(valid->maximum), std::max(word_of(valid->step), 0)};
        if (range.minimum <= range.maximum) return range;
    }
    Numbers numbers;
    if (const auto* valid = std::get_if<ValidList>(&info_.valid); valid && writable()) {
        for (const Scalar& entry : valid->values) numbers.push_back(word_of(entry));
    }
    return numbers.empty() ? Numbers{value_} : numbers;
}

DWORD NumberSetting::possible_flags() const {
    const auto* valid = std::get_if<ValidFlags>(&info_.valid);
    return static_cast<DWORD>(value_) | (valid && writable() ? valid->mask : 0);
}

std::int32_t value_or(const Item& item, PROPID id, std::int32_t fallback) {
    const auto setting = NumberSetting::read(item, id);
    return setting ? setting->value() : fallback;
}

void write_nearest(const Item& item, PROPID id, std::int32_t wanted) {
    const auto setting = NumberSetting::read(item, id);
    if (!setting || setting->value() == wanted) return;
    if (const std::int32_t nearest = nearest_choice(setting->choices(), wanted); nearest != setting->value())
        item.set(id, nearest);
}

}  // namespace wia
