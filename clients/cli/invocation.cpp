#include "invocation.hpp"

#include <algorithm>

#include <wia/text.hpp>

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

Service Invocation::reach(const PrivateDaemon& daemon) const {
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
    return found;
}

Service Invocation::connect(const PrivateDaemon& daemon) {
    if (!trace_ && !options_.trace.empty()) trace_.emplace(options_.trace);
    Service service = reach(daemon);
    service.listeners().notice = tell;
    if (trace_) {
        service.listeners().call = [this](const CallRecord& call) { trace_->add(call); };
        service.listeners().crash = [this](const Crash& crash) { trace_->add(crash); };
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
    if (trace_) service_->trace();
    return *service_;
}

Service Invocation::separate_service(const std::vector<std::string>& data) {
    PrivateDaemon daemon = options_.daemon;
    daemon.data.insert(daemon.data.begin(), data.begin(), data.end());
    daemon.for_check = true;
    daemon.quiet = !daemon.verbose && daemon.host_wrapper.empty();
    return connect(daemon);
}

const Device& Invocation::device() {
    if (std::exchange(host_died_, false)) forget_device();
    if (!device_) device_ = service().open(device_id());
    return *device_;
}

std::pair<std::string, std::string> split_assignment(std::string_view text) {
    const std::size_t equals = text.find('=');
    if (equals == 0 || equals == std::string_view::npos)
        throw Error::usage(cat("expected PROP=VALUE, not ", in_quotes(text)));
    return {std::string(text.substr(0, equals)), std::string(text.substr(equals + 1))};
}

Setting parse_setting(std::string_view text) {
    const auto [target, value] = split_assignment(text);
    const std::size_t colon = target.rfind(':');
    if (colon == std::string::npos) return {std::nullopt, target, value};
    return {target.substr(0, colon), target.substr(colon + 1), value};
}

void Invocation::apply_setting(const std::string& setting, const Item& item) {
    const auto [named, target, value] = parse_setting(setting);
    if (named) return device().item(*named).set(target, value);
    if (!has_property(item, target)) {
        const std::vector<Item> items = device().items();
        for (std::size_t i = 0; i < std::min(items.size(), most_items_searched); ++i) {
            if (!has_property(items[i], target)) continue;
            const std::string path = item_paths(items)[i];
            throw Error::usage(cat(item.info().name, " has no property ", in_quotes(target), ", but ", path,
                                   " has: use --set ", path, ':', setting));
        }
    }
    item.set(target, value);
}

void Invocation::apply_settings(const CommandLine& line, const Item& item) {
    for (const std::string& setting : line.settings) apply_setting(setting, item);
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

}  // namespace wia::cli
