// JSON-RPC 2.0, one message per line, and the JSON forms of the records. docs/protocol.md is the specification.
#pragma once

#include <wia/error.hpp>
#include <wia/installation.hpp>
#include <wia/records.hpp>
#include <wia/checking.hpp>

#include "json.hpp"

void to_json(wia::Json& json, const GUID& guid);
void from_json(const wia::Json& json, GUID& guid);
void to_json(wia::Json& json, const WIA_FORMAT_INFO& format);
void from_json(const wia::Json& json, WIA_FORMAT_INFO& format);

namespace wia {

constexpr int protocol_version = 1;

// The requests that are answered during a transfer, from stored values.
constexpr bool is_lookup(std::string_view method) {
    return method == "read" || method == "describe" || method == "tree";
}
// The daemon puts this before such a method to ask a host for that.
constexpr std::string_view stored_prefix = "stored.";

enum class RpcCode {
    parse_error = -32700,
    invalid_request = -32600,
    unknown_method = -32601,
    invalid_params = -32602,
    device_failed = -32000,
    bad_input = -32001,
};

// Throws an Error if the line is not JSON or is nested too deeply.
Json parse_message(std::string_view line);

// One JSON value that is known to be well formed, and is passed on without being built.
struct JsonText {
    std::string_view text;
};

// The result in a line that result_line made for this id. Nothing for any other line.
std::optional<JsonText> result_in(std::string_view line, std::uint64_t id);

// Each of these is a whole line. A method's name needs no escapes.
std::string request_line(std::uint64_t id, std::string_view method, const Json& params);
std::string notification_line(std::string_view method, const Json& params);
std::string result_line(const Json& id, const Json& result);
std::string result_line(const Json& id, JsonText result);
std::string error_line(const Json& id, RpcCode code, std::string_view message);
std::string error_line(const Json& id, const Error& error);
// The reverse of error_line, from the "error" member.
Error error_from_json(const Json& error);

std::string_view pnp_event_name(PnpEvent event);
// The Error lists the choices.
PnpEvent parse_pnp_event(std::string_view name);

// A value without its type. Reading one gives the widest type of its kind, and a GUID as text.
Json plain_json(const Value& value);
Value plain_value(const Json& json);
// Throws an Error if the value does not fit the type.
Value typed_value(const Json& json, VARTYPE type);

#define WIA_DECLARE_JSON(Type)                    \
    void to_json(Json& json, const Type& record); \
    void from_json(const Json& json, Type& record)

WIA_DECLARE_JSON(PropertyInfo);
WIA_DECLARE_JSON(ItemInfo);
WIA_DECLARE_JSON(Capability);
WIA_DECLARE_JSON(Capabilities);
WIA_DECLARE_JSON(Event);
WIA_DECLARE_JSON(CallRecord);
WIA_DECLARE_JSON(Finding);
WIA_DECLARE_JSON(Crash);
WIA_DECLARE_JSON(StreamInfo);
WIA_DECLARE_JSON(TransferFaults);
WIA_DECLARE_JSON(TransferOptions);
WIA_DECLARE_JSON(DiagnosticResult);
WIA_DECLARE_JSON(DeviceInfo);
WIA_DECLARE_JSON(Extension);
WIA_DECLARE_JSON(DeviceStatus);
WIA_DECLARE_JSON(ServiceStatus);
WIA_DECLARE_JSON(RegistryValue);
WIA_DECLARE_JSON(Installation);
WIA_DECLARE_JSON(HardwareAction);
WIA_DECLARE_JSON(CheckSettings);
WIA_DECLARE_JSON(UsbFault);
WIA_DECLARE_JSON(InfFault);
WIA_DECLARE_JSON(InfReport);

}  // namespace wia
