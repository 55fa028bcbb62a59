#include <algorithm>

#include "survey.hpp"

namespace wia::check {

const PropertyValue* Snapshot::find(PROPID id) const {
    const auto found =
        std::find_if(all.begin(), all.end(), [id](const PropertyValue& one) { return one.info.id == id; });
    return found == all.end() ? nullptr : &*found;
}

bool Snapshot::has(PROPID id) const { return find(id) && !find(id)->info.from_service; }
bool Snapshot::writable(PROPID id) const { return has(id) && find(id)->info.writable(); }

std::int64_t Snapshot::number(PROPID id, std::int64_t fallback) const {
    return find(id) && find(id)->value.get_if<std::int64_t>() ? find(id)->value.integer() : fallback;
}

GUID Snapshot::guid(PROPID id) const {
    return find(id) && find(id)->value.get_if<GUID>() ? find(id)->value.guid() : GUID{};
}

bool Snapshot::offers(PROPID id, const Value& value) const {
    const PropertyValue* property = find(id);
    if (!property) return false;
    return property->value.elements() == value.elements() ||
           (property->info.writable() && property->info.valid.index() != 0 && allows(property->info.valid, value));
}

std::vector<Value> Snapshot::choices(PROPID id) const {
    if (!writable(id) || !find(id)->value.scalar()) return {};
    const PropertyInfo& info = find(id)->info;
    std::vector<Scalar> scalars;
    if (const auto* list = std::get_if<ValidList>(&info.valid)) scalars = list->values;
    if (const auto* range = std::get_if<ValidRange>(&info.valid);
        range && scalar_kind(info.type) == ScalarKind::integer)
        scalars = {std::int64_t{nearest(id, INT32_MIN)}, range->nominal, std::int64_t{nearest(id, INT32_MAX)}};
    std::vector<Value> values;
    for (const Scalar& scalar : scalars) {
        const auto value = Value(info.declared_type, scalar).converted(info.type);
        if (value && allows(info.valid, *value) && std::count(values.begin(), values.end(), *value) == 0)
            values.push_back(*value);
    }
    return values;
}

std::int32_t Snapshot::nearest(PROPID id, std::int64_t wanted) const {
    std::int64_t best = number(id);
    if (!writable(id)) return static_cast<std::int32_t>(best);
    const auto integer = [best](const Scalar& scalar) {
        return std::holds_alternative<std::int64_t>(scalar) ? std::get<std::int64_t>(scalar) : best;
    };
    const ValidValues& valid = find(id)->info.valid;
    if (const auto* range = std::get_if<ValidRange>(&valid)) {
        const std::int64_t low = integer(range->minimum);
        const std::int64_t step = std::max<std::int64_t>(integer(range->step), 1);
        best = low + (std::clamp(wanted, low, std::max(low, integer(range->maximum))) - low) / step * step;
    } else if (const auto* list = std::get_if<ValidList>(&valid)) {
        for (const Scalar& entry : list->values) {
            if (std::abs(integer(entry) - wanted) < std::abs(best - wanted)) best = integer(entry);
        }
    } else {
        best = wanted;
    }
    return static_cast<std::int32_t>(best);
}

}  // namespace wia::check
