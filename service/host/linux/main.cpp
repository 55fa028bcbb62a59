// wia-host for Linux. The daemon gives it the channel as descriptor 3.
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/socket.h>

#include <csignal>
#include <cstdio>

#include <wia/descriptor.hpp>
#include <wia/text.hpp>

#include "../host.hpp"
#include "../platform.hpp"
#include "crash_report.hpp"
#include "ledger.hpp"
#include "socket_stream.hpp"
#include "usb_device.hpp"
#include "unix_socket.hpp"
#include "win32/bookkeeper.hpp"

namespace wia::platform {
namespace {

constexpr int inherited_channel = static_cast<int>(HostDescriptor::channel);
int channel = -1;

// If a leak sanitizer is loaded and finds any, ends the process with its report.
void check_for_leaks() {
    const auto check = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, "__lsan_do_recoverable_leak_check"));
    if (check && check() != 0) std::_Exit(1);
}

// Out of the way of a driver that closes low descriptors, and of the programs that it starts.
Descriptor take_over(int number) {
    const Descriptor inherited(number);
    Descriptor moved(fcntl(number, F_DUPFD_CLOEXEC, 200));
    return moved ? std::move(moved) : Descriptor(fcntl(number, F_DUPFD_CLOEXEC, 0));
}

}  // namespace

std::size_t read_channel(std::span<char> buffer) {
    const ssize_t count = read_when_ready(channel, buffer);
    return count < 0 ? 0 : static_cast<std::size_t>(count);
}

bool write_channel(std::string_view bytes) { return write_all(channel, bytes); }

std::string host_path(const std::string& linux_path) { return linux_path; }

std::unique_ptr<usb::Stream> inherited_stream(HostDescriptor descriptor) {
    return std::make_unique<usb::SocketStream>(take_over(static_cast<int>(descriptor)));
}

void offer_usb(const Installation&) { win32::open_device = open_usb_device; }

// The dynamic linker checks the symbols.
std::optional<Error> prepare_load(const Installation&) { return std::nullopt; }

Error load_failure(const std::string& path) {
    const char* reported = dlerror();
    if (!reported) return {E_FAIL, cat("cannot load ", path, ": its DllMain refused")};
    std::string_view reason = reported;
    if (reason.starts_with(path + ": ")) reason.remove_prefix(path.size() + 2);
    if (reason.starts_with("undefined symbol")) {
        return {HRESULT_FROM_WIN32(ERROR_PROC_NOT_FOUND),
                cat("cannot load ", path, ": ", reason,
                    "; a Linux driver can call the wias functions, the Win32 subset and what it links itself")};
    }
    return Error::usage(cat("cannot load ", path, " as a driver: ", reason), HRESULT_FROM_WIN32(ERROR_MOD_NOT_FOUND));
}

}  // namespace wia::platform

int main() {
    using namespace wia;
    int type = 0;
    socklen_t size = sizeof type;
    if (getsockopt(platform::inherited_channel, SOL_SOCKET, SO_TYPE, &type, &size) != 0) {
        std::fputs("wia-host is started by wiad. To run a driver, use: wia --driver FILE tree\n", stderr);
        return 2;
    }
    platform::channel = platform::take_over(platform::inherited_channel).release();
    std::signal(SIGPIPE, SIG_IGN);
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    install_crash_report();
    win32::bookkeeper = {ledger::allocated, ledger::freeing, ledger::key_opened, ledger::key_written,
                         ledger::key_closed};
    ledger::open(platform::check_for_leaks);
    return run_host();
}
