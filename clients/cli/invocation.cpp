#include "invocation.hpp"

#include <algorithm>

#include <wia/text.hpp>

#include "commands.hpp"
#include "terminal.hpp"

namespace wia::cli {
namespace {

constexpr std::size_t most_findings_shown = 5;
constexpr std::size_t most_items_searched = 20;

bool has_property(const Item& item, std::string_view name) {
    try {
        find_property(item.describe(), item.level(), name);
        return true;
    } catch (const Error& error) {
        if (error.blame() != Error::Blame::user) throw;
        return false;
    }
}

}  // namespace

// The listeners refer to members, and the connection's last words must still find them.
Invocation::~Invocation() { device_.reset(); }

Service Invocation::reach(const PrivateDaemon& daemon) {
    if (!daemon.driver.empty() || !daemon.configuration.empty()) return Service::start(daemon);
    Service found = options_.socket.empty() ? Service::find(daemon) : Service::connect(options_.socket);
    if (!found.is_private() && (!daemon.data.empty() || !daemon.host_wrapper.empty()))
        throw Error::usage(
            "--data and --under are for a private daemon, but this one is already running: add --driver or --config, "
            "or give them to wiad");
    if (!found.is_private() && (!daemon.usb.empty() || !daemon.usb_recording.empty()))
        throw Error::usage(
            "--usb and --usb-record are for a private daemon, but this one is already running: add --driver or "
            "--config, or give them to wiad");
    if (!found.is_private() && daemon.timeout_seconds)
        tell("--timeout has no effect on a daemon that is already running; give it to wiad");
    if (found.is_private() && !daemon.for_check && daemon.device.empty() && !std::exchange(told_of_samples_, true)) {
        if (const auto own = driver_nearby())
            tell(cat("note: this uses wiad's samples; for your own driver, add --driver ", shell_word(*own)));
    }
    return found;
}

Service Invocation::connect(const PrivateDaemon& daemon) {
    if (options_.trace == "-" && !printer_) {
        const auto is_output = [](const std::string& name) { return name == "-" || is_stream(name); };
        const bool carries_data = options_.json || options_.command->run == run_shell || is_output(options_.output) ||
                                  std::ranges::any_of(options_.arguments, is_output);
        printer_.emplace(carries_data ? Stream::error : Stream::output);
    }
    if (!trace_ && !printer_ && !options_.trace.empty()) trace_.emplace(options_.trace);
    Service service = reach(daemon);
    Listeners& listeners = service.listeners();
    listeners.notice = tell;
    if (trace_) {
        listeners.call = [this](const CallRecord& call) { trace_->add(call); };
        listeners.crash = [this](const Crash& crash) { trace_->add(crash); };
    }
    if (printer_) {
        listeners.call_start = [this](const CallRecord& call) { printer_->start(call); };
        listeners.call = [this](const CallRecord& call) { printer_->end(call); };
    }
    return service;
}

const Service& Invocation::service() {
    if (service_) return *service_;
    Listeners& listeners = service_.emplace(connect(options_.daemon)).listeners();
    listeners.finding = [this](const Finding& finding) {
        if (std::none_of(findings_.begin(), findings_.end(),
                         [&](const Finding& seen) { return seen.rule == finding.rule; }))
            findings_.push_back(finding);
    };
    // A private daemon's log, with the backtrace, is on this terminal already.
    listeners.crash = [this, show = !service_->is_private()](const Crash& crash) {
        if (trace_) trace_->add(crash);
        host_died_ = host_died_ || (device_ && device_->id() == crash.device);
        for (const std::string& line : show ? crash.log : std::vector<std::string>())
            tell(cat(crash.device, ": ", line));
        if (tells_of_crashes_) tell(cat(crash.device, ": ", crash.message));
    };
    if (!options_.trace.empty()) service_->trace();
    return *service_;
}

Service Invocation::separate_service(const std::vector<std::string>& data, Purpose purpose) {
    PrivateDaemon daemon = options_.daemon;
    daemon.data.insert(daemon.data.begin(), data.begin(), data.end());
    daemon.for_check = purpose == Purpose::check;
    daemon.quiet = daemon.for_check && !daemon.verbose && daemon.host_wrapper.empty();
    return connect(daemon);
}

const Device& Invocation::device() {
    if (std::exchange(host_died_, false)) forget_device();
    if (!device_) device_ = service().open(device_id());
    return *device_;
}

void Invocation::write(const Item& item, const std::vector<Setting>& settings) {
    for (const PROPID id : write_settings(item, settings)) written_.emplace(item.info().item, id);
}

void Invocation::apply_setting(const CommandLine& line, const std::string& setting, const Item& item) {
    const auto [named, target, value] = parse_setting(setting);
    if (named) return write(device().item(*named), {{named, target, value}});
    if (!has_property(item, target)) {
        const std::vector<Item> items = device().items();
        for (std::size_t i = 0; i < std::min(items.size(), most_items_searched); ++i) {
            if (!has_property(items[i], target)) continue;
            const std::string path = item_paths(items)[i];
            // One source's settings do nothing for a scan from another.
            const bool other_source = line.command->run == scan && items[i].level() == Level::child &&
                                      items[i].info().parent != item.info().item;
            const std::string remedy = other_source ? cat("to scan from there, use wia scan ", shell_word(path),
                                                          " --set ", shell_word(setting))
                                                    : cat("use --set ", path, ':', setting);
            throw Error::usage(cat(
                item.info().name, " has no property ", in_quotes(target), ", but ", path, " has: ", remedy,
                other_source && equal_ignoring_case(target, "page_size") ? "; --page-size works on any source" : ""));
        }
    }
    write(item, {{named, target, value}});
}

void Invocation::apply_settings(const CommandLine& line, const Item& item) {
    for (const std::string& setting : line.settings) apply_setting(line, setting, item);
}

void Invocation::apply_settings(const CommandLine& line) {
    if (!line.settings.empty()) apply_settings(line, device().root());
}

Item Invocation::prepare(const CommandLine& line, std::string_view path) {
    Item item = device().item(path);
    apply_settings(line, item);
    return item;
}

void Invocation::disconnect() {
    if (!device_ || !service_) return;
    device_->close();
    if (service_->is_private()) service_->unload(device_->id());
}

void Invocation::finish() {
    // A driver that did not load has had its error already, and the cause may well be the user's --data.
    std::erase_if(findings_, [](const Finding& finding) { return finding.rule == "lifecycle-03"; });
    for (std::size_t i = 0; i < std::min(findings_.size(), most_findings_shown); ++i) {
        const Finding& finding = findings_[i];
        tell(cat("note: the driver breaks rule ", finding.rule, finding.item.empty() ? "" : " on " + finding.item, ": ",
                 finding.message));
    }
    if (findings_.size() > most_findings_shown)
        tell(cat("note: it breaks ", findings_.size() - most_findings_shown, " more"));
    if (trace_) trace_->finish();
}

std::optional<std::filesystem::path> driver_nearby() {
    for (const std::filesystem::path folder : {"build", "build-windows", "."}) {
        std::error_code unreadable;
        for (std::filesystem::directory_iterator entry(folder, unreadable), end; entry != end;
             entry.increment(unreadable)) {
            if (equal_ignoring_case(entry->path().extension().native(), ".inf"))
                return entry->path().lexically_normal();
        }
    }
    return std::nullopt;
}

}  // namespace wia::cli
