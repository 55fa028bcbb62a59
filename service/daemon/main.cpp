#include <sys/resource.h>

#include <csignal>
#include <cstdio>

#include <wia/locations.hpp>
#include <wia/names.hpp>
#include <wia/text.hpp>

#include "configuration.hpp"
#include "options.hpp"
#include "service.hpp"
#include "usb_devices.hpp"

namespace wia {
namespace {

// A private daemon's one client is at this descriptor.
constexpr int private_socket = 3;

std::filesystem::path default_configuration(bool is_private) {
    const std::filesystem::path own = user_folder("XDG_CONFIG_HOME", ".config") / "devices.json";
    return !is_private && exists(own) ? own : library_folder() / "samples" / "devices.json";
}

std::vector<InstalledDevice> installed_devices(const DaemonOptions& options) {
    DeviceEntry entry{.id = options.driver.stem(), .driver = options.driver};
    if (!options.class_id.empty()) {
        entry.class_id = parse_guid(options.class_id);
        if (!entry.class_id)
            throw Error::usage(cat("--clsid takes a GUID such as {01234567-89AB-CDEF-0123-456789ABCDEF}, not ",
                                   in_quotes(options.class_id)));
    }
    auto devices = !options.driver.empty()
                       ? install(entry)
                       : load_configuration(options.configuration.empty() ? default_configuration(options.is_private)
                                                                          : options.configuration);
    assign_usb_links(devices, options);
    std::vector<const InstalledDevice*> all;
    for (InstalledDevice& device : devices) {
        device.answer_to(options.device);
        all.push_back(&device);
    }
    for (const std::string& value : options.data)
        devices[choose_device(all, options.device)].data.push_back(parse_data_value(value));
    return devices;
}

// Each client and each connection takes a descriptor.
void allow_many_descriptors() {
    rlimit limit{};
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
    limit.rlim_cur = std::max(limit.rlim_cur, std::min<rlim_t>(limit.rlim_max, 65536));
    setrlimit(RLIMIT_NOFILE, &limit);
}

void run(const DaemonOptions& options) {
    log::set_up(options.verbose      ? log::Verbosity::verbose
                : options.is_private ? log::Verbosity::driver_output
                                     : log::Verbosity::normal);
    std::signal(SIGPIPE, SIG_IGN);
    allow_many_descriptors();
    std::vector<InstalledDevice> devices = installed_devices(options);
    EventLoop loop;
    Service service(loop, std::move(devices), options.host);
    loop.on_termination([&] { service.shut_down(); });
    // At a debugger's prompt, Ctrl-C is the debugger's.
    if (options.is_private && !options.host.wrapper.empty()) std::signal(SIGINT, SIG_IGN);
    const std::filesystem::path named = options.socket.empty() ? socket_from_environment() : options.socket;
    if (options.is_private)
        service.serve_only(Descriptor(private_socket));
    else
        service.listen(named.empty() ? default_socket() : named);
    loop.run();
}

}  // namespace
}  // namespace wia

int main(int count, char** arguments) {
    using namespace wia;
    DaemonOptions options;
    try {
        if (const auto status = parse_daemon_options(count, arguments, options)) return *status;
        run(options);
        return 0;
    } catch (const std::exception& failure) {
        const auto* known = dynamic_cast<const Error*>(&failure);
        // It may quote a file, and must fit the socket's buffer.
        const Error error(known ? known->code() : E_FAIL, valid_utf8(std::string_view(failure.what()).substr(0, 8000)),
                          known ? known->blame() : Error::Blame::device);
        if (options.is_private)
            turn_away(Descriptor(private_socket), error_line(nullptr, error));
        else
            std::fprintf(stderr, "wiad: %s\n", printable(error.what()).c_str());
        return error.blame() == Error::Blame::user ? 2 : 1;
    }
}
