// One client's application item, which the service hands to a driver as a context, and its properties.
#pragma once

#include <span>
#include <string>
#include <variant>
#include <vector>

#include <wiamindr.h>

namespace drivers {

using Bytes = std::vector<BYTE>;
using Value = std::variant<LONG, GUID, std::string, Bytes, SYSTEMTIME>;
using PropertySpecs = std::span<const PROPSPEC>;

struct Range {
    LONG minimum, nominal, maximum;
    LONG step = 1;
};

bool contains(PropertySpecs specs, PROPID id);

// Every method calls a wias helper, and throws Failure if that fails.
class Item {
public:
    explicit Item(BYTE* context) : context_(context) {}

    BYTE* context() const { return context_; }
    LONG flags() const;
    bool is_root() const { return flags() & WiaItemTypeRoot; }
    // Whether the item is in this client's tree only.
    bool is_generated() const { return flags() & WiaItemTypeGenerated; }
    Item root() const;
    std::vector<Item> children() const;
    // Lent. A generated item has its parent's.
    IWiaDrvItem& driver_item() const;

    LONG number(PROPID id) const;
    GUID guid(PROPID id) const;
    std::string text(PROPID id) const;
    void write(PROPID id, Value value) const;

    // The first of a list is its nominal value.
    void set_valid_list(PROPID id, std::vector<LONG> values) const;
    void set_valid_range(PROPID id, Range range) const;
    // Fails with E_INVALIDARG unless the values are among the valid ones.
    void validate(PropertySpecs specs) const;
    void validate(PROPID id) const;

private:
    BYTE* context_;
};

struct PropertyName {
    PROPID id;
    const WCHAR* text;
};
#define NAMED(id) (::drivers::PropertyName{id, id##_STR})

// Collects an item's properties, to declare them in the order that the service expects: names, values, attributes.
class PropertyList {
public:
    // Read-only, and changed only by a client's writes.
    void fixed(PropertyName name, Value value);
    // Read-only, and refreshed in drvReadItemProperties.
    void live(PropertyName name, Value value);
    // Writable, with any value.
    void unconstrained(PropertyName name, Value value);
    // These are writable. They start at their nominal value, which for a list is by default its first entry.
    void list(PropertyName name, const std::vector<LONG>& values) { list(name, values, values.front()); }
    void list(PropertyName name, const std::vector<LONG>& values, LONG nominal);
    void guid_list(PropertyName name, std::vector<GUID> values, ULONG access = WIA_PROP_RW);
    void range(PropertyName name, Range range);
    void flags(PropertyName name, LONG value, LONG valid_bits, ULONG access = WIA_PROP_RW);
    // WIA_IPA_ACCESS_RIGHTS, which every item has.
    void access_rights(LONG rights);

    void declare(Item item);

private:
    struct Entry {
        PropertyName name;
        Value value;
        WIA_PROPERTY_INFO info;
        std::vector<LONG> numbers;
        std::vector<GUID> guids;
    };

    Entry& add(PropertyName name, Value value, ULONG attributes);

    std::vector<Entry> entries_;
};

}  // namespace drivers
