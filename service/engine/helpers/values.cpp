// The helpers that read and write property values.
#include <algorithm>

#include "bstr_check.hpp"
#include "service_properties.hpp"
#include "variant.hpp"
#include "item_access.hpp"

using namespace wia;

namespace {

// Each fills its output from a value, or with zeros if the value is of another kind.
void output(const Value& value, LONG& out) {
    const auto* number = value.get_if<std::int64_t>();
    out = number ? static_cast<LONG>(*number) : 0;
}

void output(const Value& value, FLOAT& out) {
    const Value real = value.converted(VT_R4).value_or(Value());
    out = real.empty() ? 0 : static_cast<FLOAT>(*real.get_if<double>());
}

void output(const Value& value, GUID& out) { out = value.get_if<GUID>() ? value.guid() : GUID{}; }

void output(const Value& value, BSTR& out) {
    out = value.get_if<std::string>() ? make_bstr(value.text()).release() : nullptr;
}

void output(const Value& value, BYTE*& out) {
    const bool numbers = (value.type() & VT_VECTOR) && scalar_kind(value.type()) != ScalarKind::text;
    out = numbers ? to_variant(value).caub.pElems : nullptr;
}

const Value& old_value(const ItemAccess& item, const Property& property) {
    const Property* old = item->old_properties().find(property.info.id);
    return old ? old->value : property.value;
}

template <class Out>
HRESULT read_one(const char* name, ScalarKind kind, BYTE* context, PROPID id, Out* current, Out* old, BOOL must_exist) {
    return serve(name, [&](Call& call) {
        required(current, "the output") = Out{};
        if (old) *old = Out{};
        const ItemAccess item(context, call);
        const Property* property = item->properties().find(item.noted(id));
        if (!property || property->value.empty()) return must_exist ? E_INVALIDARG : S_FALSE;
        item.note_value(id, property->value);
        // Microsoft's own sample does this and needs S_OK.
        if (scalar_kind(property->value.type()) != kind)
            CallLog::log(LogLevel::warning, cat(name, " was used on ", property_symbol(id, item->level()),
                                                ", which is a ", type_name(property->value.type())));
        output(property->value, *current);
        if (old) output(old_value(item, *property), *old);
        return S_OK;
    });
}

void store(const ItemAccess& item, PROPID id, Value value) {
    item.note_value(id, value);
    const std::string& name = item->full_name();
    const Property* existing = item->properties().find(id);
    if (CallLog::tracing() || !existing || existing->info.from_service) {
        const std::string symbol = property_symbol(id, item->level());
        expect(prop_required_12, existing != nullptr, name, symbol,
               " was written before wiasSetItemPropNames declared it");
        expect(prop_required_13, !existing || !belongs_to_service(*existing) || existing->value == value, name,
               "the driver overwrote ", symbol, ", which is the service's");
    }
    item->edit_properties().declare(id).set(std::move(value));
}

template <class MakeValue>
HRESULT write_one(const char* name, BYTE* context, PROPID id, MakeValue make_value) {
    return serve(name, [&](Call& call) {
        const ItemAccess item(context, call);
        store(item, item.noted(id), make_value());
        return S_OK;
    });
}

}  // namespace

HRESULT WINAPI wiasReadMultiple(BYTE* context, ULONG count, const PROPSPEC* specs, PROPVARIANT* values,
                                PROPVARIANT* old_values) {
    return serve("wiasReadMultiple", [&](Call& call) {
        for (PROPVARIANT& value : required_array(values, count, "pv")) PropVariantInit(&value);
        for (PROPVARIANT& value : std::span(old_values, old_values ? count : 0)) PropVariantInit(&value);
        const auto wanted = required_array(specs, count, "ps");
        const ItemAccess item(context, call);
        HRESULT result = S_FALSE;
        for (std::size_t i = 0; i < wanted.size(); ++i) {
            const Property* property = item->properties().find(item.id_of(wanted[i]));
            if (!property) continue;
            values[i] = to_variant(property->value);
            if (old_values) old_values[i] = to_variant(old_value(item, *property));
            result = S_OK;
        }
        return result;
    });
}

HRESULT WINAPI wiasReadPropBin(BYTE* context, PROPID id, BYTE** value, BYTE** old, BOOL must_exist) {
    return read_one("wiasReadPropBin", ScalarKind::integer, context, id, value, old, must_exist);
}

HRESULT WINAPI wiasReadPropFloat(BYTE* context, PROPID id, FLOAT* value, FLOAT* old, BOOL must_exist) {
    return read_one("wiasReadPropFloat", ScalarKind::real, context, id, value, old, must_exist);
}

HRESULT WINAPI wiasReadPropGuid(BYTE* context, PROPID id, GUID* value, GUID* old, BOOL must_exist) {
    return read_one("wiasReadPropGuid", ScalarKind::guid, context, id, value, old, must_exist);
}

HRESULT WINAPI wiasReadPropLong(BYTE* context, PROPID id, LONG* value, LONG* old, BOOL must_exist) {
    return read_one("wiasReadPropLong", ScalarKind::integer, context, id, value, old, must_exist);
}

HRESULT WINAPI wiasReadPropStr(BYTE* context, PROPID id, BSTR* value, BSTR* old, BOOL must_exist) {
    return read_one("wiasReadPropStr", ScalarKind::text, context, id, value, old, must_exist);
}

HRESULT WINAPI wiasWriteMultiple(BYTE* context, ULONG count, const PROPSPEC* specs, const PROPVARIANT* values) {
    return serve("wiasWriteMultiple", [&](Call& call) {
        const auto targets = required_array(specs, count, "ps");
        std::vector<Value> converted;
        for (const PROPVARIANT& value : required_array(values, count, "pv")) {
            if (value.vt == VT_BSTR) expect_bstr(memory_10, value.bstrVal, "");
            converted.push_back(from_variant(value));
        }
        const ItemAccess item(context, call);
        for (const PROPSPEC& spec : targets) {
            if (spec.ulKind != PRSPEC_PROPID && !item->properties().find(text_of(spec.lpwstr)))
                throw Error(E_INVALIDARG, cat("no property is named ", in_quotes(text_of(spec.lpwstr))));
        }
        for (std::size_t i = 0; i < targets.size(); ++i) store(item, item.id_of(targets[i]), std::move(converted[i]));
        return S_OK;
    });
}

HRESULT WINAPI wiasWritePropBin(BYTE* context, PROPID id, LONG size, BYTE* bytes) {
    return write_one("wiasWritePropBin", context, id, [&] {
        const auto given = required_array(bytes, size, "pbVal");
        return Value(Bytes(given.begin(), given.end()));
    });
}

HRESULT WINAPI wiasWritePropFloat(BYTE* context, PROPID id, FLOAT value) {
    return write_one("wiasWritePropFloat", context, id, [&] { return Value(VT_R4, Scalar(double{value})); });
}

HRESULT WINAPI wiasWritePropGuid(BYTE* context, PROPID id, GUID value) {
    return write_one("wiasWritePropGuid", context, id, [&] { return Value(value); });
}

HRESULT WINAPI wiasWritePropLong(BYTE* context, PROPID id, LONG value) {
    return write_one("wiasWritePropLong", context, id, [&] { return Value(std::int32_t{value}); });
}

HRESULT WINAPI wiasWritePropStr(BYTE* context, PROPID id, BSTR value) {
    return write_one("wiasWritePropStr", context, id, [&] {
        expect_bstr(memory_10, value, "");
        return Value(text_of(value));
    });
}
