// Measures wiad and its peers in one run, and prints the ratios. docs/performance.md explains each row.
#include <cmath>
#include <cstdio>
#include <cstring>
#include <numeric>
#include <fstream>
#include <set>
#include <thread>

#include <wia/text.hpp>

#include "daemon.hpp"
#include "hosts.hpp"
#include "measure.hpp"
#include "peers.hpp"
#include "rows.hpp"
#include "transfers.hpp"
#include "unruly.hpp"
#include "usb.hpp"

namespace wia::test {
namespace {

double page_rate(Host host, const Words& data) {
    const Item flatbed = start_driver(sample(host, "scanner"), Words{"Pattern=solid"} + data).open().item("Flatbed");
    flatbed.write({{WIA_IPS_XRES, 1200}, {WIA_IPS_YRES, 1200}});
    CopyingSink sink;
    const double seconds = seconds_of([&] { sink.total = 0, flatbed.scan(sink); }, 25);
    return static_cast<double>(sink.total) / seconds;
}

void pages(const Peers& peers) {
    const double rate = page_rate(Host::linux_host, {});
    row("Page, driver to client", rate_text(rate), rate / peers.memcpy_rate, "of `memcpy`", at_least(0.8));
    const Words scan{"wia",
                     "--driver",
                     sample(Host::linux_host, "scanner"),
                     "--data",
                     "Pattern=solid",
                     "--set",
                     "xres=1200",
                     "--set",
                     "yres=1200",
                     "scan",
                     "-o",
                     "-"};
    const auto bytes = static_cast<double>(run_into_pipe(scan));
    const double piped = bytes / seconds_of([&] { run_into_pipe(scan); }, 9);
    row("Page, whole `wia scan -o -` into a pipe", rate_text(piped), piped / peers.pipe_rate, "of `dd`", at_least(0.8));
    const double discarded = bytes / seconds_of([&] { run_quietly(scan); }, 9);
    row("Page, whole `wia scan -o -` into `/dev/null`", rate_text(discarded), discarded / peers.saned_rate,
        "times saned", at_least(5));
    const double by_rows = page_rate(Host::linux_host, {"RowsPerWrite=1"});
    row("Page, one row at a time", rate_text(by_rows), by_rows / peers.memcpy_rate, "of `memcpy`", at_least(0.5));
    if (hosts().back() != Host::wine) return;
    const double wine = page_rate(Host::wine, {});
    row("Page, under Wine", rate_text(wine), wine / rate, "of the Linux rate", at_least(0.5));
}

// The application times each download itself.
void applications() {
    if (hosts().back() != Host::wine) return;
    constexpr int pages = 15;
    Words script{"open", "source", "flatbed", "set", cat(WIA_IPS_XRES), "1200", "set", cat(WIA_IPS_YRES), "1200"};
    script.insert(script.end(), pages, "time");
    const Words wia{"wia", "--driver", sample(Host::wine, "scanner"), "--data", "Pattern=solid"};
    std::vector<double> rates;
    for (const std::string& line :
         lines_of(run(wia + Words{"run", build_folder() / "tests/drivers-windows/wia2_application.exe"} + script).out))
        rates.push_back(1e6 * std::stod(split(line, ' ').at(0)) / std::stod(split(line, ' ').at(1)));
    std::sort(rates.begin(), rates.end());
    const double rate = rates.at(pages / 2);
    row("Page, driver to a Windows application's stream", rate_text(rate), rate / page_rate(Host::wine, {}),
        "of the rate to a Linux client", at_least(0.5));
}

void properties(const Peers& peers) {
    const Item item = start_driver(test_driver(Host::linux_host, "unruly"), {"Properties=50"}).open().root();
    std::vector<PROPID> ids(50);
    std::iota(ids.begin(), ids.end(), WIA_PRIVATE_ITEMPROP + 100);
    const double fifty = seconds_of([&] { item.read(ids); }, 9, 1000);
    row("Reading 50 properties in one call", time_text(fifty), 50 * peers.saned_option_read / fifty,
        "times as fast as saned", at_least(5));
    const double one = seconds_of([&] { item.get(ids[0]); }, 25, 1000);
    row("Reading one property", time_text(one), one / peers.round_trip, "round trips", at_most(3));
}

void commands(const Peers& peers) {
    for (const Host host : hosts()) {
        const Words wia{"wia", "--driver", sample(host, "scanner")};
        const double tree = seconds_of([&] { run_quietly(wia + Words{"tree"}); }, 15);
        if (host == Host::wine)
            row("`wia --driver x.dll tree`, with `wineserver` running", time_text(tree), tree, "s", at_most(1));
        else
            row("`wia --driver x.so tree`, from nothing running", time_text(tree), tree / peers.saned_start,
                "of `scanimage -n` through saned", at_most(0.5));
    }
}

std::size_t resident_in_tree(pid_t process) {
    std::size_t kibibytes = 0;
    try {
        kibibytes = status_of(process, "VmRSS");
        for (const auto& task : std::filesystem::directory_iterator(cat("/proc/", process, "/task"))) {
            std::ifstream children(task.path() / "children");
            for (pid_t child = 0; children >> child;) kibibytes += resident_in_tree(child);
        }
    } catch (const std::exception&) {
        // It has just ended.
    }
    return kibibytes;
}

double peak_megabytes_of(const Words& command) {
    Program program(command);
    std::size_t peak = 0;
    for (; is_running(program.pid()); std::this_thread::sleep_for(std::chrono::milliseconds(5)))
        peak = std::max(peak, resident_in_tree(program.pid()));
    program.wait();
    return static_cast<double>(peak) * 1024 / 1e6;
}

void documents() {
    const TemporaryFolder folder;
    const auto peak = [&](const Words& options) {
        return peak_megabytes_of(Words{"wia", "scan", "-o", folder / "all.pdf"} + options);
    };
    const auto compare = [](const char* work, double small, double large) {
        row(cat("Peak memory of all processes for a PDF, ", work),
            cat(std::lround(small), " MB and ", std::lround(large), " MB"), large / small, "times", at_most(1.25));
    };
    compare("a page of 100 MB and of 400 MB", peak({"--resolution", "600"}), peak({"--resolution", "1200"}));
    compare("20 and 200 pages", peak({"--source", "feeder", "--data", "Sheets=20"}),
            peak({"--source", "feeder", "--data", "Sheets=200"}));
}

void checks() {
    for (const Host host : hosts()) {
        const bool wine = host == Host::wine;
        const Words command{"wia", "--driver", sample(host, "scanner"), "check", "--json"};
        std::set<std::string> reports;
        const double check = seconds_of([&] { reports.insert(run(command).out); }, wine ? 3 : 19);
        if (reports.begin()->empty()) throw Error(E_FAIL, "wia check gave no report");
        row(cat("A full `wia check` of `scanner`", wine ? ", under Wine" : ""), time_text(check), check, "s",
            at_most(wine ? 15 : 5));
        if (!wine)
            row("Different reports from 20 such checks in a row", cat(reports.size()),
                static_cast<double>(reports.size()), "", at_most(1));
        if (wine) continue;
        const double megabytes = peak_megabytes_of(command);
        row("Peak memory of such a check, all its processes", figure(megabytes, "MB"), megabytes, "MB", at_most(200));
    }
}

double peak_megabytes(std::int32_t rows) {
    const Service service = start_driver(test_driver(Host::linux_host, "unruly"));
    const Item flatbed = service.open().item("Flatbed");
    flatbed.set(WIA_IPS_PAGES, 2);
    flatbed.set(WIA_IPS_YEXTENT, rows / 2);
    CopyingSink sink;
    flatbed.scan(sink);
    const ServiceStatus status = service.status();
    return static_cast<double>(status_of(status.pid, "VmHWM") + status_of(status.devices[0].pid, "VmHWM")) * 1024 / 1e6;
}

void memory() {
    const double small = peak_megabytes(200'000'000 / unruly::page_width);
    const double large = peak_megabytes(2'000'000'000 / unruly::page_width);
    row("Peak memory of daemon and host, 2 GB scan", figure(large, "MB"), large, "MB", at_most(64));
    row("The same against a 200 MB scan", figure(small, "MB"), large / small, "times", at_most(1.05));
}

void scaling(const std::string& work, int small, const std::function<double(int)>& seconds_for) {
    const double few = seconds_for(small);
    const double many = seconds_for(10 * small);
    row(cat(work, ", ", small, " and ", 10 * small), cat(time_text(few), " and ", time_text(many)), many / few, "times",
        at_most(12));
}

// Each model has an install section of its own, and all share one section of registry values.
std::string inf_with(int models, int values) {
    std::string text = "[Version]\n[Manufacturer]\nMaker=Models,NTamd64\n";
    for (int i = 0; i < models; ++i)
        text += cat("[Models.NTamd64]\nModel ", i, "=Install", i, ",ID", i, "\n[Install", i,
                    "]\nSubClass=StillImage\nDeviceType=1\nAddReg=Values\n");
    const std::string id = "{11111111-2222-3333-4444-555555555555}";
    text += cat("[Values]\nHKR,,USDClass,,", id, "\nHKCR,CLSID\\", id, "\\InProcServer32,,,unruly.so\n");
    for (int i = 0; i < values; ++i) text += cat("HKR,Tables,Value", i, ",,text\n");
    return text;
}

void packages() {
    const TemporaryFolder folder;
    folder.write("unruly.so", read_file(test_driver(Host::linux_host, "unruly")));
    const auto tree = [](const Words& options) {
        return seconds_of(
            [&] {
                const Finished finished = run_wia(options + Words{"tree"});
                if (finished.status != 0) throw std::runtime_error(finished.err);
            },
            5);
    };
    scaling("Models of an INF, with ten times as many registry values", 100, [&](int count) {
        return tree({"--driver", folder.write("x.inf", inf_with(count, 10 * count)), "-d", "ID7"});
    });
    scaling("Registry values of a model", 4000, [&](int count) {
        return tree({"--driver", folder.write("x.inf", inf_with(1, count))});
    });
    // The driver would read it.
    std::filesystem::remove(folder / "x.inf");
    scaling("`data` keys of a device", 4000, [&](int count) {
        Words keys;
        for (int i = 0; i < count; ++i) keys.push_back(cat("\"Key", i, R"(": {"path": "x"})"));
        return tree(
            {"--config", folder.write("x.json", cat(R"({"devices": [{"id": "x", "driver": "unruly.so", "data": {)",
                                                    join(keys, ","), "}}]}"))});
    });
}

void growth() {
    const std::string driver = test_driver(Host::linux_host, "unruly");
    scaling("Items in a tree that is built and enumerated", 1000, [&](int count) {
        const Device device = start_driver(driver, {cat("Items=", count)}).open();
        const Item root = device.root();
        return seconds_of([&] { root.command(WIA_CMD_SYNCHRONIZE), device.items(); }, 9);
    });
    scaling("Watchers of 100 events", 20, [&](int count) {
        const Daemon daemon({{"unruly", driver}});
        std::vector<Service> watchers;
        for (int i = 0; i < count; ++i) watchers.emplace_back(daemon.connect()).watch_all();
        const Item root = daemon.connect().open().root();
        return seconds_of(
            [&] {
                root.set(unruly::burst, 100);
                for (const Service& watcher : watchers) {
                    for (int event = 0; event < 100; ++event) await_event(watcher);
                }
            },
            9);
    });
    scaling("Pages in a job", 100, [&](int count) {
        const Item flatbed = start_driver(driver).open().item("Flatbed");
        flatbed.set(WIA_IPS_PAGES, count);
        CopyingSink sink;
        return seconds_of([&] { flatbed.scan(sink); }, 9);
    });
}

void idling() {
    const Service service = start_driver(sample(Host::linux_host, "scanner"));
    const Device device = service.open();
    const ServiceStatus status = service.status();
    const auto wakings = [&] {
        std::this_thread::sleep_for(std::chrono::seconds(2));
        std::size_t count = 0;
        for (const pid_t process : {status.pid, status.devices[0].pid}) {
            for (const auto& thread : std::filesystem::directory_iterator(cat("/proc/", process, "/task"))) {
                for (const char* kind : {"voluntary_ctxt_switches", "nonvoluntary_ctxt_switches"})
                    count += status_of(std::stoi(thread.path().filename()), kind);
            }
        }
        return count;
    };
    const std::size_t before = wakings();
    const std::size_t count = wakings() - before;
    row("An idle daemon and host, for 2 s", cat(count, " context switches"), static_cast<double>(count), "",
        at_most(0));
}

}  // namespace
}  // namespace wia::test

// Arguments name the parts to measure. The default is all.
int main(int count, char** arguments) {
    using namespace wia::test;
    try {
        const Peers peers = measure_peers();
        std::printf("| Peer or limit | Measured |\n|---|---|\n");
        const std::pair<const char*, std::string> measured[] = {
            {"SANE's `test` page through saned", rate_text(peers.saned_rate)},
            {"The same in-process", rate_text(peers.in_process_rate)},
            {"An option read through saned", time_text(peers.saned_option_read)},
            {"`scanimage -n` through saned", time_text(peers.saned_start)},
            {"`scanimage -n` in-process", time_text(peers.in_process_start)},
            {"`memcpy`", rate_text(peers.memcpy_rate)},
            {"`dd` into a pipe", rate_text(peers.pipe_rate)},
            {"A bare Unix socket, in writes of 1 MiB", rate_text(peers.socket_rate)},
            {"A bare Unix socket round trip", time_text(peers.round_trip)},
            {"The same through a relay that does no work", time_text(peers.relayed_trip)}};
        for (const auto& [name, value] : measured) std::printf("| %s | %s |\n", name, value.c_str());
        std::printf("\n| Work | Measured | Ratio | Target |\n|---|---|---|---|\n");
        const auto wanted = [names = Words(arguments + 1, arguments + count)](const char* part) {
            return names.empty() || std::ranges::count(names, part) > 0;
        };
        if (wanted("pages")) pages(peers);
        if (wanted("applications")) applications();
        if (wanted("documents")) documents();
        if (wanted("properties")) properties(peers);
        if (wanted("commands")) commands(peers);
        if (wanted("checks")) checks();
        if (wanted("usb")) usb_rows(peers);
        if (wanted("memory")) memory();
        if (wanted("growth")) growth();
        if (wanted("packages")) packages();
        if (wanted("idling")) idling();
    } catch (const std::exception& error) {
        std::fprintf(stderr, "bench: %s\n", error.what());
        return 1;
    }
}
