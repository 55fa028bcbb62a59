// A client's reads and writes.
#include <algorithm>

#include "connection.hpp"
#include "device_lock.hpp"
#include "state_lock.hpp"

namespace wia {
namespace {

PROPSPEC spec_of(PROPID id) {
    PROPSPEC spec{};
    spec.ulKind = PRSPEC_PROPID;
    spec.propid = id;
    return spec;
}

// The signature that drvReadItemProperties and drvValidateItemProperties share.
using PropertyMethod = decltype(&IWiaMiniDrv::drvReadItemProperties);

Outcome call_with_specs(LoadedDevice& device, const char* name, PropertyMethod method, const ApplicationItem& item,
                        const std::vector<PROPID>& ids) {
    std::vector<PROPSPEC> specs(ids.size());
    std::transform(ids.begin(), ids.end(), specs.begin(), spec_of);
    return call_wia(name, [&](Call& call, LONG* device_error) {
        call.note("item", item.full_name()).note("properties", [&] {
            std::vector<std::string> symbols;
            for (const PROPID id : ids) symbols.push_back(property_symbol(id, item.level()));
            return join(symbols, ", ");
        });
        return (device.driver().wia().*method)(item.context(), 0, static_cast<ULONG>(specs.size()), specs.data(),
                                               device_error);
    });
}

// What does not change by itself can still be read from an item that has left the tree.
bool readable_without_driver(const ApplicationItem& item, const std::vector<PROPID>& ids) {
    const StateLock lock;
    return item.removed() && item.stage() == ApplicationItem::Stage::ready &&
           std::all_of(ids.begin(), ids.end(), [&](PROPID id) {
               const PropertyInfo& info = item.properties().at(id).info;
               return info.from_service || (info.attributes & WIA_PROP_CACHEABLE);
           });
}

std::vector<PropertyInfo> infos_of(const ApplicationItem& item) {
    const StateLock lock;
    std::vector<PropertyInfo> infos;
    for (const Property& property : item.properties().all()) infos.push_back(property.info);
    return infos;
}

std::vector<Value> values_of(const ApplicationItem& item, const std::vector<PROPID>& properties) {
    const StateLock lock;
    std::vector<Value> values;
    values.reserve(properties.size());
    for (const PROPID property : properties) {
        values.push_back(property == WIA_IPA_ITEM_FLAGS && item.removed()
                             ? Value(static_cast<std::int32_t>(item.info().flags))
                             : item.properties().at(property).value);
    }
    return values;
}

std::optional<Error> invalid_value(const ApplicationItem& item, const Assignment& assignment) {
    const PropertyInfo& info = item.properties().at(assignment.id).info;
    if (allows(info.valid, assignment.value)) return std::nullopt;
    return Error::usage(cat(value_text(info.id, item.level(), assignment.value), " is not valid for ",
                            property_label(info, item.level()),
                            " (E_INVALIDARG); valid: ", valid_text(info, item.level())));
}

// The service's own checks, which come before the driver's. Gives the value the property's type.
void admit(const ApplicationItem& item, Assignment& assignment) {
    const PropertyInfo& info = item.properties().at(assignment.id).info;
    if (!info.writable())
        throw Error::usage(cat(property_label(info, item.level()), " is read-only (E_ACCESSDENIED)"), E_ACCESSDENIED);
    // VT_I4 and VT_UI4 stand for each other, and the driver sees the one that the client chose.
    const auto is_long = [](VARTYPE type) { return type == VT_I4 || type == VT_UI4; };
    const VARTYPE own =
        info.type == VT_EMPTY || (is_long(info.type) && is_long(info.declared_type)) ? info.declared_type : info.type;
    auto value =
        assignment.value.converted(is_long(own) && is_long(assignment.value.type()) ? assignment.value.type() : own);
    if (!value)
        throw Error::usage(cat(property_label(info, item.level()), " takes a ", type_name(own), ", which ",
                               in_quotes(value_text(info.id, item.level(), assignment.value)), " is not"));
    assignment.value = std::move(*value);
    if (const auto error = info.from_service ? invalid_value(item, assignment) : std::nullopt) throw Error(*error);
}

// Restores every property of the connection, unless the write is kept.
class PendingWrite {
public:
    PendingWrite(ApplicationItem& item, const std::vector<Assignment>& assignments) : tree_(item.tree()) {
        const StateLock lock;
        tree_.begin_write();
        for (const Assignment& assignment : assignments) item.edit_properties().at(assignment.id).set(assignment.value);
    }
    PendingWrite(const PendingWrite&) = delete;
    PendingWrite& operator=(const PendingWrite&) = delete;
    ~PendingWrite() {
        const StateLock lock;
        tree_.end_write(kept_);
    }

    void keep() { kept_ = true; }

private:
    ApplicationTree& tree_;
    bool kept_ = false;
};

}  // namespace

ApplicationItem::Pointer Connection::stored(ItemId id, const std::vector<PROPID>& properties) {
    const StateLock lock;
    auto item = find(id);
    if (readable_without_driver(*item, properties) || present(id)->stage() == ApplicationItem::Stage::ready)
        return item;
    throw Error(E_PENDING, cat("the driver has yet to initialise ", item->full_name()));
}

std::vector<PropertyInfo> Connection::stored_infos(ItemId id) { return infos_of(*stored(id, {})); }

std::vector<Value> Connection::stored_values(ItemId id, const std::vector<PROPID>& properties) {
    return values_of(*stored(id, properties), properties);
}

std::vector<PropertyInfo> Connection::describe(ItemId id) {
    const LoadedDevice::Request request(device_);
    const auto item = find(id);
    return infos_of(readable_without_driver(*item, {}) ? *item : *usable(id));
}

std::vector<Value> Connection::read(ItemId id, const std::vector<PROPID>& properties) {
    const LoadedDevice::Request request(device_);
    auto item = find(id);
    if (!readable_without_driver(*item, properties) && !properties.empty()) {
        item = usable(id);
        for (const StateLock lock; const PROPID property : properties) item->properties().at(property);
        const Outcome refreshed = with_device_lock(device_, *item, [&] {
            return call_with_specs(device_, "drvReadItemProperties", &IWiaMiniDrv::drvReadItemProperties, *item,
                                   properties);
        });
        device_.driver().require(refreshed.unless_unimplemented());
    }
    return values_of(*item, properties);
}

void Connection::write(ItemId id, std::vector<Assignment> assignments) {
    const LoadedDevice::Request request(device_);
    write(*usable(id), std::move(assignments));
}

void Connection::write(ApplicationItem& item, std::vector<Assignment> assignments) {
    if (assignments.empty()) return;
    std::vector<PROPID> ids;
    for (const StateLock lock; Assignment & assignment : assignments) {
        admit(item, assignment);
        ids.push_back(assignment.id);
    }
    std::optional<Error> explanation;
    const Outcome outcome = with_device_lock(device_, item, [&] {
        PendingWrite pending(item, assignments);
        const Outcome validated =
            call_with_specs(device_, "drvValidateItemProperties", &IWiaMiniDrv::drvValidateItemProperties, item, ids);
        if (!validated.failed()) pending.keep();
        // Judged by the valid values as the driver left them, since one write can change those of another.
        for (const StateLock lock; const Assignment& assignment : assignments) {
            if (validated.result == E_INVALIDARG && !explanation) explanation = invalid_value(item, assignment);
        }
        return validated;
    });
    if (explanation) throw Error(*explanation);
    device_.driver().require(outcome);
}

void Connection::copy_writable_values(const ApplicationItem& parent, ApplicationItem& child) {
    std::vector<Assignment> assignments;
    for (const StateLock lock; const Property& property : parent.properties().all()) {
        const Property* own = child.properties().find(property.info.id);
        if (own && own->info.writable() && property.info.writable() && own->value != property.value)
            assignments.push_back({property.info.id, property.value});
    }
    write(child, std::move(assignments));
}

}  // namespace wia
