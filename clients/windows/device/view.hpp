// A device as one version of WIA shows it. This class shows what the driver has, and two others are the
// compatibility layer.
#pragma once

#include <utility>

#include <wia/client.hpp>
#include <wia/text.hpp>

namespace wia::windows {

enum class Source { none, flatbed, feeder };

// An item in a view.
struct Node {
    Item item;  // The driver's.
    ItemInfo info = item.info();
    bool translated = false;
    Source source = Source::none;  // With a WIA 1.0 driver: what must be selected while this is used.
};

struct ShownProperty {
    PropertyInfo info;
    std::optional<Item> holder;  // Nothing if the view has made it up.
    PROPID held_as = info.id;
    std::function<Value(const Value& held)> show;  // Empty if it is shown as it is held.
};
using ShownProperties = std::vector<ShownProperty>;

class View {
public:
    explicit View(Device device) : device_(std::move(device)) {}
    virtual ~View() = default;

    // Parents come first.
    virtual std::vector<Node> nodes();
    // The driver's item that stands behind the node now, ready for use.
    virtual Item enter(const Node& node) { return node.item; }
    // What a dialog would offer first. `named` is the item that the user has set something on, or none.
    virtual Node current_source(ItemId named);

    virtual ShownProperties properties(const Node& node);
    // A property that is absent reads as empty.
    std::vector<Value> read(const Node& node, const std::vector<PROPID>& ids);
    virtual void write(const Node& node, std::vector<Assignment> assignments);

    virtual std::vector<WIA_FORMAT_INFO> formats(const Node& node) { return enter(node).formats(); }
    // Gives one stream for each file.
    virtual HRESULT download(const Node& node, TransferSink& sink, const TransferOptions& options);

protected:
    Device device_;
};

// Null if there is none.
ShownProperty* find_shown(ShownProperties& properties, PROPID id);
// In the place of any with its id.
void put(ShownProperties& properties, ShownProperty property);
ShownProperty made_up(const PropertyValue& property);
void make_up_if_absent(ShownProperties& properties, const PropertyValue& property);

inline bool is_banded(std::int64_t medium) { return medium == TYMED_CALLBACK || medium == TYMED_MULTIPAGE_CALLBACK; }
inline bool has_data(const ItemInfo& item) {
    return item.item != ItemId::root && (item.flags & (WiaItemTypeTransfer | WiaItemTypeFile));
}

}  // namespace wia::windows
