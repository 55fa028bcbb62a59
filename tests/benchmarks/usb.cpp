#include "usb.hpp"

#include <sys/wait.h>

#include <wia/client.hpp>
#include <wia/text.hpp>

#include "hosts.hpp"
#include "measure.hpp"
#include "rows.hpp"
#include "socket_stream.hpp"
#include "unix_socket.hpp"

namespace wia::test {
namespace {

std::string command_for(const char* device) {
    return cat("python3 -S '", (source_folder() / "tests/usb/devices.py").native(), "' ", device);
}

PrivateDaemon usb_sample(Host host) {
    return {.configuration = std::filesystem::path(sample(host, "usb")).replace_filename("devices.json"),
            .device = "usb"};
}

Item whole_bed(const Service& service) {
    Item flatbed = service.open("usb").item("Flatbed");
    flatbed.write({{WIA_IPS_XRES, 1200}, {WIA_IPS_YRES, 1200}});
    return flatbed;
}

double usb_page_rate(Host host) {
    const Item flatbed = whole_bed(Service::start(usb_sample(host)));
    CopyingSink sink;
    const double seconds = seconds_of([&] { sink.total = 0, flatbed.scan(sink); }, 9);
    return static_cast<double>(sink.total) / seconds;
}

// From a client that only sends the two requests and reads their answers.
double simulators_exchange() {
    auto [ours, theirs] = socket_pair();
    const pid_t simulator = start_process(
        {.arguments = {"/bin/sh", "-c", command_for("Loop")},
         .environment = {{"PYTHONPATH", build_folder() / "lib/wiad/python"}, {"PYTHONDONTWRITEBYTECODE", "1"}},
         .descriptors = {{0, theirs.get()}, {1, theirs.get()}}});
    usb::SocketStream link(std::move(ours));
    usb::import_device(link, usb::only_bus_id);
    Bytes write, read, written(usb::Header::size), answer(usb::Header::size + 64);
    usb::Header{.endpoint = usb::Endpoint{0x05}, .length = 64}.append_to(write);
    write.resize(write.size() + 64);
    usb::Header{.endpoint = usb::Endpoint{0x84}, .length = 512}.append_to(read);
    const auto exchange = [&] {
        if (!link.write(write) || !link.read(written) || !link.write(read) || !link.read(answer))
            throw Error(E_FAIL, "the simulator has ended");
    };
    const double seconds = seconds_of(exchange, 15, 1000);
    shutdown(link.descriptor(), SHUT_RDWR);
    waitpid(simulator, nullptr, 0);
    return seconds;
}

double drivers_time(Host host, const char* exercise, const char* device) {
    const Finished finished =
        run({"wia", "--driver", test_driver(host, "usb_calls"), "--usb", "exec:" + command_for(device), "tree"}, {},
            {{"USB_EXERCISE", exercise}});
    std::vector<double> times;
    for (const std::string& line : lines_of(finished.err)) {
        if (line.find("nanoseconds") != std::string::npos)
            times.push_back(std::stod(line.substr(line.rfind(' '))) / 1e9);
    }
    if (times.empty() || finished.err.find("WRONG") != std::string::npos) throw Error(E_FAIL, finished.err);
    std::ranges::sort(times);
    return times[times.size() / 2];
}

// Of the program that plays the capture, which is the daemon's other child.
double replay_megabytes(int pages, std::int32_t rows) {
    const TemporaryFolder folder;
    PrivateDaemon daemon = usb_sample(Host::linux_host);
    const auto scan_pages = [&] {
        const Service service = Service::start(daemon);
        const Item flatbed = whole_bed(service);
        CopyingSink sink;
        flatbed.write({{WIA_IPS_YEXTENT, rows}});
        for (int page = 0; page < pages; ++page) flatbed.scan(sink);
        const ServiceStatus status = service.status();
        std::size_t peak = 0;
        for (const std::string& child :
             split(trim(read_file(cat("/proc/", status.pid, "/task/", status.pid, "/children"))), ' ')) {
            if (std::stoi(child) != status.devices.at(0).pid) peak = status_of(std::stoi(child), "VmHWM");
        }
        return static_cast<double>(peak) * 1024 / 1e6;
    };
    daemon.usb_recording = folder / "scan.pcap";
    scan_pages();
    daemon.usb = "replay:" + std::exchange(daemon.usb_recording, {}).native();
    return scan_pages();
}

}  // namespace

void usb_rows(const Peers& peers) {
    const double own = simulators_exchange();
    for (const Host host : hosts()) {
        const char* const where = host == Host::wine ? ", under Wine" : "";
        const double read = (1 << 20) / drivers_time(host, "megabyte", "Endless");
        row(cat("Page through usbscan, simulator to driver", where), rate_text(read), read / peers.socket_rate,
            "of a bare socket", at_least(0.5));
        const double rate = usb_page_rate(host);
        row(cat("Page through usbscan, simulator to client", where), rate_text(rate), rate / 1e9, "GB/s",
            at_least(0.6));
        const double exchange = drivers_time(host, "exchange", "Loop");
        row(cat("Writing and reading 64 bytes", where, ", and the simulator's own time"),
            cat(time_text(exchange), " and ", time_text(own)), (exchange - own) / peers.round_trip, "round trips more",
            at_most(3));
    }
    const double large = replay_megabytes(5, 13200);
    const double small = replay_megabytes(1, 6600);
    row("Peak memory of a replay, 2 GB and 200 MB", cat(figure(large, "MB"), " and ", figure(small, "MB")),
        large / small, "times", at_most(1.05));
}

}  // namespace wia::test
