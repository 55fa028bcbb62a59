#include "item.hpp"

#include <algorithm>

#include "failure.hpp"
#include "text.hpp"

namespace drivers {
namespace {

PROPSPEC spec_of(PROPID id) {
    PROPSPEC spec{};
    spec.ulKind = PRSPEC_PROPID;
    spec.propid = id;
    return spec;
}

// The variant points into `value` and `strings`. The service copies what it is given.
PROPVARIANT lend(Value& value, std::vector<Bstr>& strings) {
    PROPVARIANT variant{};
    if (const auto* number = std::get_if<LONG>(&value)) {
        variant.vt = VT_I4;
        variant.lVal = *number;
    } else if (auto* guid = std::get_if<GUID>(&value)) {
        variant.vt = VT_CLSID;
        variant.puuid = guid;
    } else if (const auto* text = std::get_if<std::string>(&value)) {
        variant.vt = VT_BSTR;
        variant.bstrVal = strings.emplace_back(make_bstr(*text)).get();
    } else if (auto* bytes = std::get_if<Bytes>(&value)) {
        variant.vt = VT_VECTOR | VT_UI1;
        variant.caub = {static_cast<ULONG>(bytes->size()), bytes->data()};
    } else {
        variant.vt = VT_VECTOR | VT_UI2;
        variant.caui = {sizeof(SYSTEMTIME) / sizeof(WORD), reinterpret_cast<WORD*>(&std::get<SYSTEMTIME>(value))};
    }
    return variant;
}

}  // namespace

bool contains(PropertySpecs specs, PROPID id) {
    return std::any_of(specs.begin(), specs.end(),
                       [id](const PROPSPEC& spec) { return spec.ulKind == PRSPEC_PROPID && spec.propid == id; });
}

LONG Item::flags() const {
    LONG flags = 0;
    check(wiasGetItemType(context_, &flags));
    return flags;
}

Item Item::root() const {
    BYTE* root = nullptr;
    check(wiasGetRootItem(context_, &root));
    return Item(root);
}

std::vector<Item> Item::children() const {
    ULONG count = 0;
    BYTE** contexts = nullptr;
    check(wiasGetChildrenContexts(context_, &count, &contexts));
    const std::unique_ptr<BYTE*, decltype(&CoTaskMemFree)> owner(contexts, &CoTaskMemFree);
    return {contexts, contexts + count};
}

IWiaDrvItem& Item::driver_item() const {
    IWiaDrvItem* item = nullptr;
    check(wiasGetDrvItem(context_, &item));
    return *item;
}

LONG Item::number(PROPID id) const {
    LONG value = 0;
    check(wiasReadPropLong(context_, id, &value, nullptr, TRUE));
    return value;
}

GUID Item::guid(PROPID id) const {
    GUID value{};
    check(wiasReadPropGuid(context_, id, &value, nullptr, TRUE));
    return value;
}

std::string Item::text(PROPID id) const {
    BSTR value = nullptr;
    check(wiasReadPropStr(context_, id, &value, nullptr, TRUE));
    const Bstr owner(value);
    return narrow({value, SysStringLen(value)});
}

void Item::write(PROPID id, Value value) const {
    std::vector<Bstr> strings;
    const PROPSPEC spec = spec_of(id);
    const PROPVARIANT variant = lend(value, strings);
    check(wiasWriteMultiple(context_, 1, &spec, &variant));
}

void Item::set_valid_list(PROPID id, std::vector<LONG> values) const {
    check(wiasSetValidListLong(context_, id, static_cast<ULONG>(values.size()), values.front(), values.data()));
}

void Item::set_valid_range(PROPID id, Range range) const {
    check(wiasSetValidRangeLong(context_, id, range.minimum, range.nominal, range.maximum, range.step));
}

void Item::validate(PropertySpecs specs) const {
    check(wiasValidateItemProperties(context_, static_cast<ULONG>(specs.size()), specs.data()));
}

void Item::validate(PROPID id) const {
    const PROPSPEC specs[] = {spec_of(id)};
    validate(specs);
}

PropertyList::Entry& PropertyList::add(PropertyName name, Value value, ULONG attributes) {
    return entries_.emplace_back(Entry{name, std::move(value), {attributes}});
}

void PropertyList::fixed(PropertyName name, Value value) {
    add(name, std::move(value), WIA_PROP_READ | WIA_PROP_NONE | WIA_PROP_CACHEABLE);
}

void PropertyList::live(PropertyName name, Value value) { add(name, std::move(value), WIA_PROP_READ | WIA_PROP_NONE); }

void PropertyList::unconstrained(PropertyName name, Value value) {
    add(name, std::move(value), WIA_PROP_RW | WIA_PROP_NONE);
}

void PropertyList::list(PropertyName name, const std::vector<LONG>& values, LONG nominal) {
    Entry& entry = add(name, nominal, WIA_PROP_RW | WIA_PROP_LIST);
    entry.numbers = values;
    entry.info.ValidVal.List = {static_cast<LONG>(entry.numbers.size()), nominal,
                                reinterpret_cast<BYTE*>(entry.numbers.data())};
}

void PropertyList::guid_list(PropertyName name, std::vector<GUID> values, ULONG access) {
    Entry& entry = add(name, values.front(), access | WIA_PROP_LIST);
    entry.guids = std::move(values);
    entry.info.ValidVal.ListGuid = {static_cast<LONG>(entry.guids.size()), entry.guids.front(), entry.guids.data()};
}

void PropertyList::range(PropertyName name, Range range) {
    add(name, range.nominal, WIA_PROP_RW | WIA_PROP_RANGE).info.ValidVal.Range = {range.minimum, range.nominal,
                                                                                  range.maximum, range.step};
}

void PropertyList::flags(PropertyName name, LONG value, LONG valid_bits, ULONG access) {
    add(name, value, access | WIA_PROP_FLAG).info.ValidVal.Flag = {value, valid_bits};
}

void PropertyList::access_rights(LONG rights) { flags(NAMED(WIA_IPA_ACCESS_RIGHTS), rights, rights, WIA_PROP_READ); }

void PropertyList::declare(Item item) {
    std::vector<PROPID> ids;
    std::vector<LPOLESTR> names;
    std::vector<PROPSPEC> specs;
    std::vector<PROPVARIANT> values;
    std::vector<WIA_PROPERTY_INFO> attributes;
    std::vector<Bstr> strings;
    for (Entry& entry : entries_) {
        ids.push_back(entry.name.id);
        names.push_back(const_cast<LPOLESTR>(entry.name.text));
        specs.push_back(spec_of(entry.name.id));
        values.push_back(lend(entry.value, strings));
        attributes.emplace_back(entry.info).vt = values.back().vt;
    }
    const auto count = static_cast<LONG>(entries_.size());
    check(wiasSetItemPropNames(item.context(), count, ids.data(), names.data()));
    check(wiasWriteMultiple(item.context(), count, specs.data(), values.data()));
    check(wiasSetItemPropAttribs(item.context(), count, specs.data(), attributes.data()));
}

}  // namespace drivers
