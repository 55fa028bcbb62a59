// The commands about items and their properties.
#include <unordered_map>

#include <wia/text.hpp>

#include "commands.hpp"
#include "invocation.hpp"
#include "messages.hpp"
#include "terminal.hpp"

namespace wia::cli {
namespace {

std::string flags_text(LONG flags) {
    std::string text = symbolic(static_cast<ULONG>(flags), item_type_symbols);
    constexpr std::string_view prefix = "WiaItemType";
    for (std::size_t at = 0; (at = text.find(prefix, at)) != std::string::npos;) text.erase(at, prefix.size());
    return text;
}

Json item_json(const Item& item, const std::string& path) {
    const ItemInfo& info = item.info();
    return {{"name", info.name},
            {"path", path},
            {"full_name", info.full_name},
            {"flags", info.flags},
            {"type", split(flags_text(info.flags), '|')},
            {"children", Json::array()}};
}

// Takes the item at `next` and all below it.
Json subtree_json(const std::vector<Item>& items, const std::vector<std::string>& paths, std::size_t& next) {
    const ItemId id = items[next].info().item;
    Json json = item_json(items[next], paths[next]);
    for (++next; next < items.size() && items[next].info().parent == id;)
        json["children"].push_back(subtree_json(items, paths, next));
    return json;
}

Json property_json(const PropertyValue& property, Level level) {
    Json json = property.info;
    json["symbol"] = property_symbol(property.info.id, level);
    json["type"] = type_name(property.info.type);
    json["value"] = plain_json(property.value);
    json["text"] = value_text(property.info.id, level, property.value);
    json["writable"] = property.info.writable();
    json.erase("declared_type");
    return json;
}

void announce(const std::optional<Item>& made, const CommandLine& line) {
    if (line.json)
        print_json({{"item", made ? Json(made->info().full_name) : Json()}});
    else if (made)
        print(made->info().full_name);
}

void list_capabilities(const Capabilities& capabilities, bool json) {
    std::vector<std::vector<std::string>> rows;
    for (const Capability& command : capabilities.commands)
        rows.push_back({"command", guid_name(command.guid), command.name, command.description});
    for (const Capability& event : capabilities.events)
        rows.push_back({"event", guid_name(event.guid), event.name, event.description});
    json ? print_json(capabilities) : print_table(rows);
}

GUID find_command(const std::vector<Capability>& declared, const std::string& name) {
    if (const auto guid = parse_guid(name)) return *guid;
    std::vector<std::string> choices;
    for (const Capability& command : declared) {
        if (abbreviates(name, guid_name(command.guid)) || equal_ignoring_case(name, command.name)) return command.guid;
        choices.push_back(guid_name(command.guid).starts_with('{') ? command.name : guid_name(command.guid));
    }
    throw Error::usage(cat("the driver has no command ", in_quotes(name),
                           "; it has: ", choices.empty() ? "none" : join(choices, ", ")),
                       WIA_ERROR_INVALID_COMMAND);
}

}  // namespace

ExitStatus show_tree(Invocation& invocation, const CommandLine& line) {
    invocation.apply_settings(line);
    const std::vector<Item> items = invocation.device().items();
    if (std::size_t next = 0; line.json) {
        print_json(subtree_json(items, item_paths(items), next));
        return ExitStatus::success;
    }
    std::unordered_map<ItemId, std::size_t> depths;
    std::vector<std::vector<std::string>> rows;
    for (const Item& item : items) {
        const ItemInfo& info = item.info();
        const std::size_t depth = depths[info.item] = info.item == ItemId::root ? 0 : depths[info.parent] + 1;
        rows.push_back({std::string(2 * depth, ' ') + info.name, flags_text(info.flags)});
    }
    print_table(rows);
    return ExitStatus::success;
}

ExitStatus show_properties(Invocation& invocation, const CommandLine& line) {
    const Item item = invocation.prepare(line, line.argument_or(0, "Root"));
    Json json = Json::array();
    std::vector<std::vector<std::string>> rows;
    for (const PropertyValue& property : item.properties()) {
        if (line.json)
            json.push_back(property_json(property, item.level()));
        else
            rows.push_back({property_label(property.info, item.level()), property.info.writable() ? "rw" : "r",
                            brief_value_text(property, item.level()), valid_text(property.info, item.level())});
    }
    line.json ? print_json(json) : print_table(rows);
    return ExitStatus::success;
}

ExitStatus get_values(Invocation& invocation, const CommandLine& line) {
    const Item item = invocation.prepare(line, line.arguments[0]);
    const std::vector<PropertyInfo> infos = item.describe();
    std::vector<PropertyValue> wanted;
    std::vector<PROPID> ids;
    for (const std::string& name : std::span(line.arguments).subspan(1))
        ids.push_back(wanted.emplace_back(PropertyValue{find_property(infos, item.level(), name)}).info.id);
    const std::vector<Value> values = item.read(ids);
    Json json = Json::array();
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (line.json)
            json.push_back(property_json({wanted[i].info, values[i]}, item.level()));
        else
            print(value_text(ids[i], item.level(), values[i]));
    }
    if (line.json) print_json(json);
    return ExitStatus::success;
}

ExitStatus set_values(Invocation& invocation, const CommandLine& line) {
    const Item item = invocation.prepare(line, line.arguments[0]);
    std::vector<Setting> settings;
    for (const std::string& text : std::span(line.arguments).subspan(1)) settings.push_back(parse_assignment(text));
    invocation.write(item, settings);
    if (line.context == Context::program)
        tell(
            "note: values belong to a connection, so these have ended with the command; give them to another command "
            "with --set, or use wia shell");
    return ExitStatus::success;
}

ExitStatus send_command(Invocation& invocation, const CommandLine& line) {
    const Item item = invocation.prepare(line, line.argument_or(1, "Root"));
    if (line.arguments.empty())
        list_capabilities(item.capabilities(), line.json);
    else
        announce(item.command(find_command(item.capabilities().commands, line.arguments[0])), line);
    return ExitStatus::success;
}

ExitStatus create_item(Invocation& invocation, const CommandLine& line) {
    const Item parent = invocation.prepare(line, line.arguments[0]);
    LONG flags = line.arguments.size() > 2
                     ? 0
                     : (parent.info().flags & ~(WiaItemTypeFolder | WiaItemTypeRoot | WiaItemTypeStorage)) |
                           WiaItemTypeFile | WiaItemTypeTransfer | COPY_PARENT_PROPERTY_VALUES;
    for (const std::string& word :
         line.arguments.size() > 2 ? split(line.arguments[2], '|') : std::vector<std::string>()) {
        const auto symbols = item_type_symbols.symbols;
        const auto symbol = std::find_if(symbols.begin(), symbols.end(), [&](const Symbol& known) {
            return equal_ignoring_case(known.name, word) || equal_ignoring_case(known.name, "WiaItemType" + word);
        });
        if (symbol == symbols.end())
            throw Error::usage(
                cat(in_quotes(word), " is not an item type; use any of ",
                    flags_text(WiaItemTypeImage | WiaItemTypeFile | WiaItemTypeFolder | WiaItemTypeTransfer |
                               WiaItemTypeDocument | WiaItemTypeProgrammableDataSource)));
        flags |= static_cast<LONG>(symbol->value);
    }
    announce(parent.create_child(line.arguments[1], flags), line);
    if (line.context == Context::program)
        tell("note: such an item belongs to a connection, so it has ended with the command; use wia shell");
    return ExitStatus::success;
}

ExitStatus delete_item(Invocation& invocation, const CommandLine& line) {
    invocation.prepare(line, line.arguments[0]).remove();
    return ExitStatus::success;
}

ExitStatus analyze_item(Invocation& invocation, const CommandLine& line) {
    invocation.prepare(line, line.arguments[0]).analyze();
    return ExitStatus::success;
}

}  // namespace wia::cli
