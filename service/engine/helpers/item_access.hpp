#pragma once

#include "application_item.hpp"
#include "com.hpp"
#include "state_lock.hpp"

namespace wia {

// What a property helper works on: the item behind a context, initialised, with the StateLock held.
class ItemAccess {
public:
    ItemAccess(BYTE* context, Call& call) : item_(initialized(context)), call_(call) {
        call.note("item", item_->full_name());
    }

    ApplicationItem* operator->() const { return item_.get(); }

    // Notes the property in the trace. An unknown name gives an id that no property has.
    PROPID id_of(const PROPSPEC& spec) const {
        if (spec.ulKind == PRSPEC_PROPID) return noted(spec.propid);
        const Property* property = item_->properties().find(text_of(spec.lpwstr));
        return noted(property ? property->info.id : 0);
    }

    PROPID noted(PROPID id) const {
        call_.note("property", [&] { return property_symbol(id, item_->level()); });
        return id;
    }

    void note_value(PROPID id, const Value& value) const {
        call_.note("value", [&] {
            return std::holds_alternative<Bytes>(value.content())
                       ? cat(std::get<Bytes>(value.content()).size(), " bytes")
                       : value_text(id, item_->level(), value);
        });
    }

private:
    static ApplicationItem::Pointer initialized(BYTE* context) {
        auto item = ApplicationItem::from_context(context);
        if (const Outcome outcome = item->initialize(); outcome.failed())
            throw Error::from_call(outcome.call, outcome.result);
        return item;
    }

    ApplicationItem::Pointer item_;
    StateLock lock_;
    Call& call_;
};

}  // namespace wia
