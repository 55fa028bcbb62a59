// The extensions that run in applications. wia-filters.exe calls them under Wine, and its report is judged here.
#include <algorithm>
#include <numeric>

#include <wia/image.hpp>
#include <wia/locations.hpp>
#include <wia/process.hpp>

#include "application.hpp"
#include "checking/filter_report.hpp"
#include "scenario.hpp"
#include "wine_path.hpp"

namespace wia::check {
namespace {

// Wine may have to set itself up first.
constexpr std::chrono::minutes longest_start{10};
constexpr int sheets_for_filters = 12;

using Record = std::vector<std::string>;

// Throws an Error unless the file is a whole image.
Image image_in(const Subject& s, const std::string& name) {
    return decode_pages(MappedFile(s.trial.bench().folder() / name).bytes()).at(0);
}

std::string fault_of_image(const Subject& s, const Record& record) {
    try {
        const ImageInfo info = image_in(s, record.at(3)).info;
        if (cat(info.width) == record.at(4) && cat(info.height) == record.at(5)) return "";
        return cat(record[2], " is ", info.width, " by ", info.height, " pixels, but the item's area is ", record[4],
                   " by ", record[5]);
    } catch (const Error& error) {
        return cat(record.at(2), " cannot be read: ", error.what());
    }
}

// An image that cannot be read is another rule's.
void compare_lightness(Subject& s, const Record& record) {
    const auto lightness = [&](const std::string& name) {
        const Image image = image_in(s, name);
        return std::accumulate(image.rows.begin(), image.rows.end(), 0.0) / static_cast<double>(image.rows.size());
    };
    s.trial.failure_of(
        [&] { s.expect(rule_named(record.at(1)), lightness(record.at(3)) < lightness(record.at(4)), record.at(2)); });
}

void judge_record(Subject& s, const Record& record) {
    namespace kinds = filter_report;
    const std::string& kind = record.at(0);
    if (kind == kinds::obstacle) throw blocked("the extensions could not be given an image: " + record.at(1));
    if (kind == kinds::skipped) s.trial.skip(rule_named(record.at(1)), {record.at(2)});
    if (kind == kinds::darker) compare_lightness(s, record);
    if (kind != kinds::judged && kind != kinds::doubted && kind != kinds::image) return;
    const std::string fault = kind == kinds::image ? fault_of_image(s, record) : record.at(2);
    s.trial.judge({rule_named(record.at(1)), s.facts.info.full_name, "", fault,
                   kind == kinds::doubted ? Outcome::warn : Outcome::fail},
                  fault.empty());
}

void probe_extension(Subject& s, std::string_view kind, const std::string& item) {
    const Bench& bench = s.trial.bench();
    const ScratchFile report(bench.folder()), output(bench.folder());
    Bench::Clock::time_point heard = Bench::Clock::now();
    std::pair<std::uint64_t, int> progress;
    bool hung = false;
    // The time that the driver takes is the daemon's to bound.
    const auto must_end = [&] {
        const std::pair now{report.size(), s.trial.count("IStream::Write") + s.trial.count("MiniDrvCallback")};
        if (std::exchange(progress, now) != now) heard = Bench::Clock::now();
        const auto timeout = bench.options().timeout;
        hung = hung || (timeout && Bench::Clock::now() - heard > (now.first == 0 ? longest_start : 1.5 * *timeout));
        return hung || bench.interrupted();
    };
    const Application probe{.program = library_folder() / "windows/wia-filters.exe",
                            .arguments = {std::string(kind), item, wine_path(bench.folder())},
                            .device = s.survey.device.id,
                            .alone = true,
                            .temporary_folder = bench.folder(),
                            .descriptors = {{STDOUT_FILENO, output.descriptor()},
                                            {STDERR_FILENO, output.descriptor()},
                                            {filter_report::descriptor, report.descriptor()}}};
    if (const auto failure = s.trial.failure_of([&] { run_application(s.trial.service(), probe, must_end); }))
        throw unconfigured(failure->what());

    std::string call;
    bool ended = false;
    for (const std::string& line : split(as_text(report.map().bytes()), '\n')) {
        const Record record = split(line, '\t');
        if (line.empty()) continue;
        if (record[0] == filter_report::call) call = record.at(1);
        ended = ended || record[0] == filter_report::end;
        judge_record(s, record);
    }
    s.trial.judge({.rule = filter_12,
                   .property = std::string(kind),
                   .message = cat("the ", kind, hung ? " hung" : " crashed", call.empty() ? "" : " in " + call),
                   .outcome = hung ? Outcome::timeout : Outcome::crash,
                   .log = split(trim(as_text(output.map().bytes())), '\n')},
                  ended);
}

void check_filters(Subject& s) {
    if (!s.survey.inf) return;
    const std::vector<Extension> extensions = s.trial.service().extensions(s.survey.device.id);
    s.trial.omit_calls();
    for (const std::string_view kind :
         {extension_kind::image_filter, extension_kind::segmentation_filter, extension_kind::error_handler}) {
        const auto extension = std::ranges::find(extensions, kind, &Extension::kind);
        if (extension == extensions.end()) continue;
        if (s.survey.device.host != "wine" && !lowercase(extension->server).ends_with(".dll"))
            throw unconfigured(
                "filters and error handlers run under Wine: check the package that is built for Windows");
        std::string item = s.facts.info.full_name;
        for (const SurveyedItem& source : s.survey.sources) {
            if (kind != extension_kind::segmentation_filter ||
                (source.role != Role::flatbed && source.role != Role::film))
                continue;
            s.trial.judge({filter_09, source.info.full_name, "WIA_IPS_SEGMENTATION", "it is missing"},
                          source.properties.has(WIA_IPS_SEGMENTATION));
            if (!source.why_no_scan &&
                source.properties.number(WIA_IPS_SEGMENTATION, -1) == WIA_USE_SEGMENTATION_FILTER &&
                item == s.facts.info.full_name)
                item = source.info.full_name;
        }
        if (s.takes_paper() && s.can(Action::load)) s.act(Action::load, sheets_for_filters);
        probe_extension(s, kind, item);
    }
}

}  // namespace

Scenarios filter_scenarios() {
    static const Scenario table[] = {{"filters", Scope::one_scan, rules_named({"filter"}), check_filters}};
    return table;
}

}  // namespace wia::check
