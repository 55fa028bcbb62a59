// The conformance commands.
#include <algorithm>
#include <mutex>

#include <wia/limits.hpp>
#include <wia/text.hpp>

#include "baseline.hpp"
#include "commands.hpp"
#include "invocation.hpp"
#include "messages.hpp"
#include "reports/reports.hpp"
#include "terminal.hpp"

namespace wia::cli {
namespace {

void print_lines(std::string_view text) {
    for (const std::string& line : split(trim(text), '\n')) print(line);
}

}  // namespace

ExitStatus check_driver(Invocation& invocation, const CommandLine& line) {
    const CheckLine& asked = line.check;
    if (!line.settings.empty()) throw Error::usage("check starts from the driver's own defaults, so it takes no --set");
    // Better to hear of a bad file now than after the run.
    const auto baseline =
        asked.baseline.empty() ? std::vector<check::BaselineEntry>() : check::read_baseline(asked.baseline);
    const bool rewrites = std::filesystem::is_regular_file(asked.new_baseline);
    const auto earlier = rewrites ? check::read_baseline(asked.new_baseline) : baseline;
    for (const auto& file : {asked.junit, asked.html, asked.new_baseline}) {
        if (!file.empty()) ScratchFile{scratch_folder_for(file)};
    }

    check::CheckOptions options = asked.options;
    options.device = invocation.device_id();
    options.command = line.program_with_device();
    options.data = line.daemon.data;
    options.progress = ProgressBar::show;
    options.notice = tell;
    options.interrupted = Interruptible::interrupted;
    if (const double seconds = line.daemon.timeout_seconds.value_or(limits::timeout_seconds);
        seconds > 0 && line.daemon.host_wrapper.empty())
        options.timeout = std::chrono::duration<double>(seconds);
    // A debugger has one terminal, and a trace or a recording one file.
    if (!line.daemon.host_wrapper.empty() || !line.trace.empty() || !line.daemon.usb_recording.empty())
        options.jobs = 1;
    // A daemon whose driver hangs takes a while to end, and the reports must not wait for that.
    std::vector<Service> daemons;
    std::mutex mutex;
    const auto connect = [&](const std::vector<std::string>& data) {
        const Service service = invocation.separate_service(data, Invocation::Purpose::check);
        const std::lock_guard lock(mutex);
        return daemons.emplace_back(service);
    };
    // Under a debugger, Ctrl-C is the debugger's.
    std::optional<Interruptible> interruptible;
    if (line.daemon.host_wrapper.empty()) interruptible.emplace();
    check::Verdict verdict = [&] {
        const ProgressBar bar;
        return check::run_check(options, connect);
    }();

    const bool complete = verdict.anything_ran() && !verdict.interrupted && verdict.errors.empty();
    if (!asked.new_baseline.empty()) {
        if (!complete)
            tell("the baseline is left as it was, because the rules could not be checked");
        else
            write_file(asked.new_baseline, check::baseline_text(verdict, earlier));
    }
    const bool wrote = !asked.new_baseline.empty() && complete;
    std::vector<check::BaselineEntry> all_found;
    for (const check::Breach& breach : verdict.breaches)
        all_found.push_back({breach.rule, breach.item, breach.property, "", breach.outcome});
    verdict.accept(wrote ? all_found : baseline);
    // The files come first, since a closed standard output ends the program.
    if (!asked.junit.empty()) write_file(asked.junit, check::junit_report(verdict));
    if (!asked.html.empty()) write_file(asked.html, check::html_report(verdict));
    std::vector<std::string> text = check::text_report(verdict, asked.everything);
    const bool is_sample =
        line.daemon.driver.empty() && line.daemon.configuration.empty() &&
        std::filesystem::path(verdict.survey.device.driver).parent_path().native().ends_with("/lib/wiad/samples");
    const std::string sample = cat("wiad's own sample ", in_quotes(verdict.survey.device.id));
    if (is_sample) text.back() += cat(" - for ", sample, ", NOT for a driver of yours");
    if (line.json)
        print_lines(check::json_report(verdict));
    else
        for (const std::string& one : text) print(one);
    if (is_sample)
        tell(cat("note: no driver was named, so this checked ", sample, "; for yours, run: wia check ",
                 shell_word(driver_nearby().value_or("DRIVER.inf"))));
    return verdict.passed() ? ExitStatus::success : ExitStatus::failure;
}

ExitStatus list_rules(Invocation&, const CommandLine& line) {
    if (line.check.markdown) return print_lines(check::rule_reference()), ExitStatus::success;
    const std::vector<Rule> chosen =
        line.arguments.empty() ? std::vector(all_rules().begin(), all_rules().end()) : rules_named(line.arguments);
    Json entries = Json::array();
    std::vector<std::vector<std::string>> rows;
    for (const Rule id : chosen) {
        const RuleInfo& rule = info_of(id);
        const std::string model = rule.model ? cat(static_cast<int>(*rule.model), ".0") : "any";
        entries.push_back({{"rule", id_of(id)},
                           {"level", rule.level_name()},
                           {"model", model},
                           {"text", rule.text},
                           {"why", rule.why},
                           {"remedy", rule.remedy},
                           {"source", rule.source()},
                           {"checked", rule.unchecked.empty()}});
        rows.push_back(
            {id_of(id), rule.level_name(), model, cat(rule.text, rule.unchecked.empty() ? "" : " (not checked)")});
    }
    line.json ? print_json(entries) : print_table(rows);
    if (chosen.size() == 1 && !line.json) {
        const RuleInfo& rule = info_of(chosen[0]);
        print_lines(cat(rule.why, "\nRemedy: ", rule.remedy, "\nSource: ", rule.source()));
    }
    return ExitStatus::success;
}

}  // namespace wia::cli
