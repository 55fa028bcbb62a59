// What the page is told of items and properties. page/types.js describes each of these.
#pragma once

#include <map>

#include "json.hpp"
#include "sources.hpp"

namespace wia::inspector {

Json tree_view(const std::vector<Item>& items);
// Null for an item that has no scan area.
Json bed_view(const Source& source);

// An item's properties, and what the driver has changed in them.
class PropertyWatch {
public:
    // What was asked for is not the driver's change.
    void note_write(const Assignment& assignment) { written_[assignment.id] = assignment.value; }
    void note_refusal(PROPID id, std::string reason) { refusal_ = {id, std::move(reason)}; }
    // Marks stay until the next action.
    void start_action();
    // Reads them all, and marks those that differ from what they were before the action.
    Json view(const Item& item);

private:
    std::map<PROPID, PropertyValue> before_, now_;
    std::map<PROPID, Value> written_;
    std::pair<PROPID, std::string> refusal_;
    std::uint64_t actions_ = 0;
};

}  // namespace wia::inspector
