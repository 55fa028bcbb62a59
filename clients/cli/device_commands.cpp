// The commands about devices as a whole.
#include <charconv>

#include <wia/text.hpp>

#include "commands.hpp"
#include "invocation.hpp"
#include "messages.hpp"
#include "terminal.hpp"

namespace wia::cli {
namespace {

constexpr DWORD escape_output_bytes = 65536;

void print_event(const Event& event, bool json) {
    if (json && event.missed > 0) return print_json({{"device", event.device}, {"missed", event.missed}}, -1);
    if (json)
        return print_json(
            {{"device", event.device}, {"event", guid_name(event.guid)}, {"guid", event.guid}, {"item", event.item}},
            -1);
    print(event.missed > 0 ? cat(event.device, " missed ", event.missed, " events")
                           : cat(event.device, ' ', guid_name(event.guid), event.item.empty() ? "" : " ", event.item));
}

Bytes bytes_from_hex(std::string_view text) {
    Bytes bytes(text.size() / 2);
    bool valid = text.size() % 2 == 0;
    for (std::size_t i = 0; i < bytes.size(); ++i)
        valid = valid && std::from_chars(&text[2 * i], &text[2 * i] + 2, bytes[i], 16).ptr == &text[2 * i] + 2;
    if (!valid) throw Error::usage(in_quotes(text) + " is not pairs of hexadecimal digits");
    return bytes;
}

void send_escape(const Device& device, const CommandLine& line) {
    const auto code = parse_integer(line.argument_or(1, ""));
    if (!code || *code < 0 || *code > std::int64_t{UINT32_MAX})
        throw Error::usage("usage: wia sti escape CODE [HEX], where CODE is a number of 32 bits");
    const Bytes output =
        device.escape(static_cast<DWORD>(*code), bytes_from_hex(line.argument_or(2, "")), escape_output_bytes);
    std::string digits;
    for (const std::uint8_t byte : output) digits += hex(byte).substr(8);
    line.json ? print_json({{"output", output}}) : print(digits);
}

}  // namespace

ExitStatus list_devices(Invocation& invocation, const CommandLine& line) {
    invocation.apply_settings(line);
    const std::vector<DeviceInfo> devices = invocation.service().devices();
    std::vector<std::vector<std::string>> rows;
    for (const DeviceInfo& device : devices)
        rows.push_back({device.id, device.type, device.name, device.problem.empty() ? device.driver : "(unusable)",
                        device.problem.empty() ? join(device.hardware_ids, " ") : device.problem});
    line.json ? print_json(devices) : print_table(rows);
    return ExitStatus::success;
}

ExitStatus show_status(Invocation& invocation, const CommandLine& line) {
    invocation.apply_settings(line);
    const ServiceStatus status = invocation.service().status();
    std::vector<std::vector<std::string>> rows{{"DEVICE", "STATE", "HOST", "CONNECTIONS", "LAST FAILURE"}};
    for (const DeviceStatus& device : status.devices)
        rows.push_back({device.id, device.state, device.pid != 0 ? cat(device.pid) : "-", cat(device.connections),
                        device.failure});
    line.json ? print_json(status) : print_table(rows);
    return ExitStatus::success;
}

ExitStatus watch_events(Invocation& invocation, const CommandLine& line) {
    using namespace std::chrono;
    const Service& service = invocation.service();
    if (invocation.device_id().empty() && !service.is_private())
        service.watch_all();
    else
        service.watch(invocation.device_id());
    const Interruptible interruptible(service);
    tell("watching for events");
    invocation.apply_settings(line);
    const auto deadline = steady_clock::now() + duration<double>(line.seconds.value_or(0));
    for (std::uint64_t seen = 0; seen != line.count; ++seen) {
        const auto event = service.next_event(
            line.seconds ? std::optional(ceil<milliseconds>(deadline - steady_clock::now())) : std::nullopt);
        if (!event && line.count && !Interruptible::interrupted())
            throw Error(HRESULT_FROM_WIN32(ERROR_TIMEOUT),
                        cat("only ", seen, " of ", *line.count, " events came in time"));
        if (!event) break;
        print_event(*event, line.json);
    }
    return ExitStatus::success;
}

ExitStatus cause_pnp_event(Invocation& invocation, const CommandLine& line) {
    const PnpEvent event = parse_pnp_event(line.arguments[0]);
    invocation.apply_settings(line);
    invocation.service().cause(event, invocation.device_id());
    if (event == PnpEvent::disconnect) invocation.forget_device();
    return ExitStatus::success;
}

ExitStatus call_sti(Invocation& invocation, const CommandLine& line) {
    const std::string& call = line.arguments[0];
    if (call != "escape" &&
        (line.arguments.size() > 1 || (call != "status" && call != "diagnostic" && call != "reset")))
        throw Error::usage(cat("usage: wia sti ", line.command->usage));
    invocation.apply_settings(line);
    const Device& device = invocation.device();
    if (call == "status") {
        const DWORD state = device.online_state();
        line.json ? print_json({{"state", state}, {"text", symbolic(state, online_state_symbols)}})
                  : print(symbolic(state, online_state_symbols));
    } else if (call == "diagnostic") {
        const DiagnosticResult result = device.diagnose();
        const bool passed = result.generic_error == 0;
        line.json ? print_json(result)
                  : print(cat(passed ? "passed"
                                     : cat("failed with ", hresult_name(static_cast<HRESULT>(result.generic_error)),
                                           ", vendor error ", result.vendor_error),
                              result.text.empty() ? "" : ": ", result.text));
        if (!passed) return ExitStatus::failure;
    } else if (call == "reset") {
        device.reset();
    } else {
        send_escape(device, line);
    }
    return ExitStatus::success;
}

}  // namespace wia::cli
