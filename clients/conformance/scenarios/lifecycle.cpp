// Connections, locks, the STI calls and the death of a host.
#include <csignal>

#include "images.hpp"
#include "scenario.hpp"

namespace wia::check {
namespace {

void expect_service(Subject& s, Rule rule, const char* when, bool reconnect) {
    s.about(rule);
    Scan scan;
    const auto failure = s.trial.failure_of([&] {
        if (reconnect) s.reconnect();
        s.own().forget();
        s.prepare_small_scan();
        scan = s.scan();
    });
    s.expect(rule, !failure && scan.delivered(),
             cat(when, ", ", failure ? failure->what() : "a scan " + scan.summary()));
}

void overlap_connections(Subject& s) {
    if (const auto failure = s.trial.failure_of([&] { s.trial.connect().close(); })) {
        s.expect(lifecycle_09, false, cat("a second client cannot connect: ", failure->what()));
        return;
    }
    expect_service(s, lifecycle_09, "after a later client has left", false);
    if (s.trial.has_breach_of(lifecycle_09)) return;
    Subject later(s.trial, s.facts);
    s.device().close();
    expect_service(later, lifecycle_09, "after an earlier client has left", false);
}

void connect_again(Subject& s) { expect_service(s, lifecycle_10, "after the last client has left", true); }

void unlock_after_close(Subject& root) {
    root.item().probe(Probe::unlock_after_close);
    root.device().close();
}

void call_sti(Subject& root) {
    const auto failure = root.trial.failure_of([&] { root.device().diagnose(); });
    root.expect(lifecycle_11, !failure || (failure->code() != E_NOTIMPL && failure->code() != STIERR_UNSUPPORTED),
                "IStiUSD::Diagnostic is not implemented");
    root.about(robustness_09);
    constexpr DWORD unknown_code = 0x7BADC0DE;
    for (const DWORD size : {0U, 1U}) {
        const bool refused =
            root.trial.failure_of([&] { root.device().escape(unknown_code, Bytes(size), size); }).has_value();
        root.expect(robustness_09, refused, cat("IStiUSD::Escape succeeded for the unknown code ", hex(unknown_code)));
    }
    for (const auto& [rule, probe] :
         {std::pair{robustness_07, Probe::unknown_command}, {robustness_08, Probe::unknown_device_error}}) {
        root.about(rule);
        root.item().probe(probe);
    }
}

void contend_for_lock(Subject& root) { root.item().probe(Probe::contended_lock); }

void read_arrays_again(Subject& s) {
    s.root().item().probe(Probe::returned_arrays);
    s.item().probe(Probe::returned_arrays);
}

void notify_during_transfer(Subject& s) {
    s.prepare_small_scan();
    s.offer_sheet();
    s.item().probe(Probe::event_during_transfer);
}

void cancel_while_idle(Subject& s) {
    s.item().probe(Probe::idle_cancel);
    expect_service(s, robustness_01, "after WIA_EVENT_CANCEL_IO with no transfer running", false);
}

void kill_host(Subject& s) {
    if (!s.trial.service().is_private())
        throw unconfigured("it ends the driver's host, so it needs a private daemon: use --driver or --config");
    pid_t host = 0;
    for (const DeviceStatus& device : s.trial.service().status().devices)
        host = device.id == s.survey.device.id ? device.pid : host;
    if (host <= 0) return;
    s.prepare_small_scan();
    s.select_bands();
    bool killed = false;
    const auto strike = [&](int) {
        killed = killed || kill(host, SIGKILL) == 0;
        return TransferSink::Choice::take;
    };
    try {
        s.scan({.on_stream = strike});
        // A short scan may be over before the signal arrives.
        while (killed) s.device().items();
    } catch (const Error&) {
        if (!killed) throw;
    }
    if (killed && s.trial.take_crash())
        expect_service(s, robustness_06, "after the host was killed during a transfer", true);
}

const Scenario lifecycle_table[] = {
    {"two-clients", Scope::one_scan, {lifecycle_09, lifecycle_08}, overlap_connections},
    {"reconnect", Scope::one_scan, {lifecycle_10}, connect_again},
    {"late-unlock", Scope::device, {lock_02}, unlock_after_close},
    {"sti", Scope::device, {lifecycle_11, robustness_07, robustness_08, robustness_09}, call_sti},
    {"contended-lock", Scope::device, {lock_03}, contend_for_lock},
    {"arrays", Scope::settings, {memory_06}, read_arrays_again},
    {"event-in-transfer", Scope::one_scan, {lock_05}, notify_during_transfer},
    {"idle-cancel", Scope::one_scan, {robustness_01}, cancel_while_idle},
    {"killed-host", Scope::one_scan, {robustness_06}, kill_host},
};

}  // namespace

Scenarios lifecycle_scenarios() { return lifecycle_table; }

}  // namespace wia::check
