#include "inf_registry.hpp"

#include <algorithm>

#include <wia/names.hpp>
#include <wia/text.hpp>

namespace wia {
namespace {

using Root = RegistryValue::Root;
using Texts = std::vector<std::string>;

// The FLG_ADDREG flags.
constexpr std::uint32_t binary_data = 0x1;
constexpr std::uint32_t keep_existing = 0x2;
constexpr std::uint32_t delete_value = 0x4;
constexpr std::uint32_t append = 0x8;
constexpr std::uint32_t only_existing = 0x20;
constexpr std::uint32_t view_of_32_bit_programs = 0x4000;
constexpr std::uint32_t type_mask = 0xFFFF0001;
constexpr std::uint32_t type_texts = 0x10000;
constexpr std::uint32_t type_dword = 0x10001;

constexpr std::pair<std::string_view, Root> roots[] = {
    {"HKR", Root::device}, {"HKCR", Root::classes}, {"HKLM", Root::machine}, {"HKCU", Root::user}, {"HKU", Root::user}};

std::uint32_t little_endian(const Bytes& bytes) {
    std::uint32_t number = 0;
    for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte) number = number << 8 | *byte;
    return number;
}

}  // namespace

RegistryName registry_name(Root root, std::string_view key, std::string_view name) {
    return {root, lowercase(key), lowercase(name)};
}

InfRegistry::InfRegistry(const InfFile& inf, const std::vector<const InfSection*>& install, DirectoryResolver resolve)
    : inf_(inf), resolve_(std::move(resolve)) {
    constexpr std::pair<std::string_view, void (InfRegistry::*)(const InfLine&)> directives[] = {
        {"AddReg", &InfRegistry::add_reg},
        {"DeviceData", &InfRegistry::add_device_data},
        {"Events", &InfRegistry::add_event}};
    for (const InfSection* section : install) {
        for (const auto& [directive, add] : directives) {
            for (const auto& [name, reference] : inf.list(*section, directive)) {
                for (const InfLine& line : inf.require(name, *reference).lines) (this->*add)(line);
            }
        }
    }
}

InfRegistry::InfRegistry(const InfFile& inf, const std::vector<const InfSection*>& install, RegistryIndex& index,
                         const std::vector<RegistryName>& wanted)
    : inf_(inf) {
    const auto read = [&](const InfSection& section, std::string_view directive) {
        const bool is_data = directive == "DeviceData";
        const auto [lines, is_new] = index.try_emplace({&section, directive});
        for (const InfLine& line : std::span(section.lines).first(is_new ? section.lines.size() : 0)) {
            if (const auto value =
                    is_data ? RegistryValue{Root::device, "DeviceData", inf.expand(line.key, line)} : target_of(line))
                lines->second[registry_name(value->root, value->key, value->name)].push_back(&line);
        }
        for (const RegistryName& name : wanted) {
            for (const InfLine* line : lines->second[name]) is_data ? add_device_data(*line) : add_reg(*line);
        }
    };
    for (const InfSection* section : install) {
        for (const std::string_view directive : {"AddReg", "DeviceData"}) {
            for (const auto& [name, reference] : inf.list(*section, directive))
                read(inf.require(name, *reference), directive);
        }
    }
}

std::optional<RegistryValue> InfRegistry::target_of(const InfLine& line) const {
    const std::string root_name = inf_.field(line, 0);
    const auto* root = std::find_if(std::begin(roots), std::end(roots),
                                    [&](const auto& known) { return equal_ignoring_case(known.first, root_name); });
    if (root == std::end(roots) || !line.key.empty()) return std::nullopt;
    RegistryValue value{root->second, inf_.field(line, 1), inf_.field(line, 2)};
    constexpr std::string_view machine_classes = "software\\classes\\";
    if (value.root == Root::machine && lowercase(value.key).starts_with(machine_classes)) {
        value.root = Root::classes;
        value.key.erase(0, machine_classes.size());
    }
    return value;
}

void InfRegistry::add_reg(const InfLine& line) {
    std::optional<RegistryValue> target = target_of(line);
    if (!target)
        throw inf_.error(line.number, "an AddReg line must start with HKR, HKCR, HKLM, HKCU or HKU and a comma");
    const std::uint32_t flags = inf_.field(line, 3).empty() ? 0 : inf_.number(line, 3, "the flags of an AddReg line");
    if (flags & view_of_32_bit_programs) return;

    RegistryValue& value = *target;
    if (flags & delete_value) {
        entries_.erase(registry_name(value.root, value.key, value.name));
        return;
    }
    const Entry* existing = find(value.root, value.key, value.name);
    if (flags & (existing ? keep_existing : only_existing)) return;
    value.data = typed_data(line, flags);
    const Texts* before = existing && (flags & append) ? std::get_if<Texts>(&existing->value.data) : nullptr;
    if (Texts* texts = std::get_if<Texts>(&value.data); texts && before) {
        std::erase_if(*texts,
                      [&](const std::string& text) { return std::count(before->begin(), before->end(), text) > 0; });
        texts->insert(texts->begin(), before->begin(), before->end());
    }
    set(std::move(value), line);
}

RegistryValue::Data InfRegistry::typed_data(const InfLine& line, std::uint32_t flags) const {
    constexpr std::size_t first = 4;
    const std::uint32_t type = flags & type_mask;
    if (type == type_texts) return inf_.fields(line, first, resolve_);
    if (!(type & binary_data)) return inf_.field(line, first, resolve_);
    const Texts fields = inf_.fields(line, first);
    if (type == type_dword && fields.size() != sizeof(std::uint32_t))
        return inf_.field(line, first).empty() ? 0 : inf_.number(line, first, "a DWORD value");
    Bytes bytes;
    for (const std::string& field : fields) {
        if (field.empty()) continue;
        const auto byte = parse_integer(lowercase(field).starts_with("0x") ? field : "0x" + field);
        if (!byte || *byte < 0 || *byte > 0xFF)
            throw inf_.error(line.number,
                             cat("a binary value is bytes in hexadecimal, and ", in_quotes(field), " is not one"));
        bytes.push_back(static_cast<std::uint8_t>(*byte));
    }
    if (type == type_dword) return little_endian(bytes);
    return bytes;
}

// A second field of 1 makes the value a DWORD, and one of 0 a text.
void InfRegistry::add_device_data(const InfLine& line) {
    if (line.key.empty()) throw inf_.error(line.number, "a DeviceData line must be name=value");
    RegistryValue value{Root::device, "DeviceData", inf_.expand(line.key, line)};
    const Texts fields = inf_.fields(line, 0, resolve_);
    const std::string type = fields.size() == 2 ? fields[1] : "";
    if (type == "1") {
        value.data = inf_.number(line, 0, value.name);
    } else {
        value.data = type == "0" ? fields[0] : join(fields, ",");
    }
    set(std::move(value), line);
}

void InfRegistry::add_event(const InfLine& line) {
    const auto id = parse_guid(inf_.field(line, 1));
    if (line.key.empty() || !id)
        throw inf_.error(line.number, "an Events line must be name=\"text\",{GUID},application");
    const std::string key = "Events\\" + inf_.expand(line.key, line);
    set({Root::device, key, "", inf_.field(line, 0)}, line);
    set({Root::device, key, "GUID", guid_text(*id)}, line);
    set({Root::device, key, "LaunchApplications", inf_.field(line, 2)}, line);
}

void InfRegistry::set(RegistryValue value, const InfLine& line) {
    Entry& entry = entries_[registry_name(value.root, value.key, value.name)];
    entry = {std::move(value), line.number};
}

const InfRegistry::Entry* InfRegistry::find(Root root, std::string_view key, std::string_view name) const {
    const auto found = entries_.find(registry_name(root, key, name));
    return found == entries_.end() ? nullptr : &found->second;
}

std::optional<std::string> InfRegistry::text(std::string_view key, std::string_view name) const {
    const Entry* entry = find(Root::device, key, name);
    if (!entry) return std::nullopt;
    if (const auto* one = std::get_if<std::string>(&entry->value.data)) return *one;
    if (const auto* several = std::get_if<Texts>(&entry->value.data)) return join(*several, ",");
    throw inf_.error(entry->line, cat(name, " must be text"));
}

std::optional<std::uint32_t> InfRegistry::number(std::string_view key, std::string_view name) const {
    const Entry* entry = find(Root::device, key, name);
    if (!entry) return std::nullopt;
    const RegistryValue::Data& data = entry->value.data;
    if (const auto* dword = std::get_if<std::uint32_t>(&data)) return *dword;
    if (const auto* bytes = std::get_if<Bytes>(&data); bytes && bytes->size() <= sizeof(std::uint32_t))
        return little_endian(*bytes);
    const auto* digits = std::get_if<std::string>(&data);
    const auto parsed = digits ? parse_integer(*digits) : std::nullopt;
    if (!parsed || *parsed < 0 || *parsed > UINT32_MAX) throw inf_.error(entry->line, cat(name, " must be a number"));
    return static_cast<std::uint32_t>(*parsed);
}

std::vector<RegistryValue> InfRegistry::values() const {
    std::vector<RegistryValue> all;
    all.reserve(entries_.size());
    for (const auto& entry : entries_) all.push_back(entry.second.value);
    return all;
}

}  // namespace wia
