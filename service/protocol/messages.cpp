#include "messages.hpp"

#include <cmath>
#include <utility>

#include <wia/limits.hpp>
#include <wia/names.hpp>
#include <wia/text.hpp>

#include "plain_json.hpp"

void to_json(wia::Json& json, const GUID& guid) { json = wia::guid_text(guid); }

void from_json(const wia::Json& json, GUID& guid) {
    const auto text = json.get<std::string>();
    const auto parsed = wia::parse_guid(text);
    if (!parsed) throw wia::Error::usage(wia::in_quotes(text) + " is not a GUID");
    guid = *parsed;
}

void to_json(wia::Json& json, const WIA_FORMAT_INFO& format) {
    json = {{"format", format.guidFormatID}, {"tymed", format.lTymed}};
}

void from_json(const wia::Json& json, WIA_FORMAT_INFO& format) {
    format = {json.at("format").get<GUID>(), json.at("tymed").get<LONG>()};
}

namespace wia {
namespace {

constexpr std::string_view pnp_event_names[] = {"connect", "disconnect", "suspend", "resume"};

// Copying and printing JSON recurse, so depth is checked before anything is built.
bool nested_too_deeply(std::string_view line) {
    int depth = 0;
    bool in_string = false;
    for (std::size_t i = 0; i < line.size() && depth <= limits::json_depth; ++i) {
        const char letter = line[i];
        if (letter == '"') in_string = !in_string;
        if (in_string && letter == '\\') ++i;
        if (!in_string && (letter == '[' || letter == '{')) ++depth;
        if (!in_string && (letter == ']' || letter == '}')) --depth;
    }
    return depth > limits::json_depth;
}

Json scalar_json(const Scalar& scalar, VARTYPE type) {
    if (const auto* number = std::get_if<std::int64_t>(&scalar); number && (type & VT_TYPEMASK) == VT_UI8)
        return static_cast<std::uint64_t>(*number);
    return std::visit([](const auto& content) { return Json(content); }, scalar);
}

// JSON has no word for a real that is not finite, so it travels as null.
Scalar json_scalar(const Json& json) {
    if (json.is_number_integer()) return json.get<std::int64_t>();
    if (json.is_boolean()) return std::int64_t{json.get<bool>()};
    if (json.is_string()) return json.get<std::string>();
    return json.is_null() ? NAN : json.get<double>();
}

Json valid_json(const ValidValues& valid, VARTYPE type) {
    const auto json = [type](const Scalar& scalar) { return scalar_json(scalar, type); };
    if (const auto* range = std::get_if<ValidRange>(&valid)) {
        return {{"kind", "range"},
                {"min", json(range->minimum)},
                {"nominal", json(range->nominal)},
                {"max", json(range->maximum)},
                {"step", json(range->step)}};
    }
    if (const auto* list = std::get_if<ValidList>(&valid)) {
        return {{"kind", "list"}, {"nominal", json(list->nominal)}, {"values", plain_json({type, list->values})}};
    }
    if (const auto* flags = std::get_if<ValidFlags>(&valid))
        return {{"kind", "flags"}, {"nominal", flags->nominal}, {"mask", flags->mask}};
    return {{"kind", "none"}};
}

ValidValues json_valid(const Json& json, VARTYPE type) {
    const auto scalar = [type](const Json& element) {
        const auto guid = element.is_string() && scalar_kind(type) != ScalarKind::text
                              ? parse_guid(element.get<std::string>())
                              : std::nullopt;
        return guid ? Scalar(*guid) : json_scalar(element);
    };
    const auto kind = json.at("kind").get<std::string>();
    if (kind == "range")
        return ValidRange{scalar(json.at("min")), scalar(json.at("nominal")), scalar(json.at("max")),
                          scalar(json.at("step"))};
    if (kind == "flags")
        return ValidFlags{json.at("nominal").get<std::uint32_t>(), json.at("mask").get<std::uint32_t>()};
    if (kind != "list") return {};
    ValidList list{scalar(json.at("nominal")), {}};
    for (const Json& entry : json.at("values")) list.values.push_back(scalar(entry));
    return list;
}

// Fields that a message leaves out keep their defaults, which lets either side be the newer one.
template <class Field>
void read_field(const Json& json, const char* name, Field& field) {
    if (const auto found = json.find(name); found != json.end()) found->get_to(field);
}

std::string answer_start(const Json& id, std::string_view member) {
    return cat(R"({"jsonrpc":"2.0","id":)", dump(id), ",\"", member, "\":");
}

std::string failure_line(const Json& id, const Json& error) {
    return cat(answer_start(id, "error"), dump(error), "}\n");
}

}  // namespace

Json parse_message(std::string_view line) {
    if (auto plain = parse_plain(line, limits::json_depth)) return std::move(*plain);
    if (nested_too_deeply(line))
        throw Error::usage(cat("the message is nested more than ", limits::json_depth, " deep"));
    Json message = Json::parse(line, nullptr, false);
    if (message.is_discarded()) throw Error::usage("the message is not JSON");
    return message;
}

std::string request_line(std::uint64_t id, std::string_view method, const Json& params) {
    return cat(R"({"jsonrpc":"2.0","id":)", id, R"(,"method":")", method, R"(","params":)", dump(params), "}\n");
}

std::string notification_line(std::string_view method, const Json& params) {
    return cat(R"({"jsonrpc":"2.0","method":")", method, R"(","params":)", dump(params), "}\n");
}

std::string result_line(const Json& id, const Json& result) { return result_line(id, JsonText{dump(result)}); }

std::string result_line(const Json& id, JsonText result) { return cat(answer_start(id, "result"), result.text, "}\n"); }

std::optional<JsonText> result_in(std::string_view line, std::uint64_t id) {
    const std::string start = answer_start(id, "result");
    if (!line.starts_with(start) || !line.ends_with('}')) return std::nullopt;
    const std::string_view text = line.substr(start.size(), line.size() - start.size() - 1);
    return is_plain(text, limits::json_depth - 1) || (!nested_too_deeply(line) && Json::accept(text))
               ? std::optional(JsonText{text})
               : std::nullopt;
}

std::string error_line(const Json& id, RpcCode code, std::string_view message) {
    return failure_line(id, {{"code", code}, {"message", message}});
}

std::string error_line(const Json& id, const Error& error) {
    const auto code = error.blame() == Error::Blame::user ? RpcCode::bad_input : RpcCode::device_failed;
    const Json data = {{"hresult", error.code()}, {"symbol", hresult_name(error.code())}};
    return failure_line(id, {{"code", code}, {"message", error.what()}, {"data", data}});
}

Error error_from_json(const Json& error) {
    const auto blame =
        error.at("code").get<RpcCode>() == RpcCode::bad_input ? Error::Blame::user : Error::Blame::device;
    return {error.contains("data") ? error["data"].at("hresult").get<HRESULT>() : E_FAIL,
            error.at("message").get<std::string>(), blame};
}

std::string_view pnp_event_name(PnpEvent event) { return pnp_event_names[static_cast<std::size_t>(event)]; }

PnpEvent parse_pnp_event(std::string_view name) {
    const std::vector<std::string> names(std::begin(pnp_event_names), std::end(pnp_event_names));
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end())
        throw Error::usage(cat("there is no event ", in_quotes(name), "; use one of: ", join(names, ", ")));
    return static_cast<PnpEvent>(found - names.begin());
}

Json plain_json(const Value& value) {
    if (value.empty()) return nullptr;
    if (const auto* scalar = value.scalar()) return scalar_json(*scalar, value.type());
    if (const auto* bytes = std::get_if<Bytes>(&value.content())) return *bytes;
    Json elements = Json::array();
    for (const Scalar& element : value.elements()) elements.push_back(scalar_json(element, value.type()));
    return elements;
}

Value plain_value(const Json& json) {
    constexpr VARTYPE widest[] = {VT_I8, VT_R8, VT_BSTR};
    if (!json.is_array()) {
        Scalar scalar = json_scalar(json);
        const VARTYPE type = widest[scalar.index()];
        return {type, std::move(scalar)};
    }
    std::vector<Scalar> elements;
    for (const Json& element : json) elements.push_back(json_scalar(element));
    const auto type = static_cast<VARTYPE>(VT_VECTOR | widest[elements.empty() ? 0 : elements.front().index()]);
    return {type, std::move(elements)};
}

Value typed_value(const Json& json, VARTYPE type) {
    if (scalar_kind(type) == ScalarKind::none) return {};
    if (type == VT_R4 && json.is_null()) return {type, Scalar(NAN)};
    auto value = plain_value(json).converted(type);
    if (!value) throw Error::usage(cat(dump(json), " is not a ", type_name(type)));
    return std::move(*value);
}

#define WRITE_FIELD(field) json[#field] = record.field;
#define READ_FIELD(field) read_field(json, #field, record.field);
#define WRITE_FIELDS(...) NLOHMANN_JSON_EXPAND(NLOHMANN_JSON_PASTE(WRITE_FIELD, __VA_ARGS__))
#define READ_FIELDS(...) NLOHMANN_JSON_EXPAND(NLOHMANN_JSON_PASTE(READ_FIELD, __VA_ARGS__))
#define DEFINE_JSON(Type, ...)                                                 \
    void to_json(Json& json, const Type& record) { WRITE_FIELDS(__VA_ARGS__) } \
    void from_json(const Json& json, Type& record) { READ_FIELDS(__VA_ARGS__) }

DEFINE_JSON(ItemInfo, item, parent, name, full_name, flags)
DEFINE_JSON(Capability, guid, flags, name, description)
DEFINE_JSON(Capabilities, commands, events)
DEFINE_JSON(Event, device, guid, item, missed, description)
DEFINE_JSON(Finding, rule, item, message)
DEFINE_JSON(Crash, device, message, call, timeout, log, transfer, link_failed)
DEFINE_JSON(StreamInfo, name, full_name, format)
DEFINE_JSON(TransferFaults, point, occurrence, result, prefill, move_position, forward_only, no_callback)
DEFINE_JSON(TransferOptions, children, buffer_size, double_buffering, faults)
DEFINE_JSON(DiagnosticResult, generic_error, vendor_error, text)
DEFINE_JSON(DeviceInfo, id, name, manufacturer, type, driver, host, hardware_ids, problem)
DEFINE_JSON(Extension, kind, class_id, server)
DEFINE_JSON(DeviceStatus, id, state, pid, connections, failure)
DEFINE_JSON(ServiceStatus, pid, clients, devices)
DEFINE_JSON(HardwareAction, kind, means, target, value)
DEFINE_JSON(CheckSettings, simulated, allow_delete, data, actions, original, allow_usb_faults, usb_peer)
DEFINE_JSON(UsbFault, kind, transfer)
DEFINE_JSON(InfFault, rule, place, line, message)
DEFINE_JSON(InfReport, file, judged, faults, has_image_filter)

void to_json(Json& json, const PropertyInfo& record) {
    WRITE_FIELDS(id, name, type, declared_type, attributes, from_service)
    json["valid"] = valid_json(record.valid, record.type);
}

void from_json(const Json& json, PropertyInfo& record) {
    READ_FIELDS(id, name, type, declared_type, attributes, from_service)
    record.valid = json_valid(json.at("valid"), record.type);
}

void to_json(Json& json, const CallRecord& record) {
    WRITE_FIELDS(device, sequence, thread, depth, name, arguments, result)
    json["callee"] = record.callee == CallRecord::Callee::driver ? "driver" : "service";
    json["start"] = record.start.count();
    json["duration"] = record.duration.count();
}

void from_json(const Json& json, CallRecord& record) {
    READ_FIELDS(device, sequence, thread, depth, name, arguments, result)
    record.callee = json.at("callee") == "driver" ? CallRecord::Callee::driver : CallRecord::Callee::service;
    record.start = std::chrono::nanoseconds(json.at("start").get<std::int64_t>());
    record.duration = std::chrono::nanoseconds(json.at("duration").get<std::int64_t>());
}

void to_json(Json& json, const RegistryValue& record) {
    WRITE_FIELDS(root, key, name)
    json["kind"] = record.data.index();
    std::visit([&json](const auto& data) { json["data"] = data; }, record.data);
}

void from_json(const Json& json, RegistryValue& record) {
    READ_FIELDS(root, key, name)
    const RegistryValue::Data kinds[] = {0U, std::string(), std::vector<std::string>(), Bytes()};
    record.data = kinds[json.at("kind").get<std::size_t>() % std::size(kinds)];
    std::visit([&json](auto& data) { json.at("data").get_to(data); }, record.data);
}

#define INSTALLATION_FIELDS                                                                                            \
    index, driver, class_id, name, description, manufacturer, port, hardware_id, driver_version, ui_class_id, type,    \
        subtype, hardware_configuration, poll_milliseconds, sti_version, eager_items, bottom_up_bands, color_profiles, \
        registry, usb_driver, hardware_registry, library_folders, drive_c

void to_json(Json& json, const Installation& record) {
    WRITE_FIELDS(INSTALLATION_FIELDS)
    if (record.capabilities) json["capabilities"] = *record.capabilities;
}

void from_json(const Json& json, Installation& record) {
    READ_FIELDS(INSTALLATION_FIELDS)
    if (json.contains("capabilities")) record.capabilities = json["capabilities"].get<std::uint32_t>();
}

}  // namespace wia
