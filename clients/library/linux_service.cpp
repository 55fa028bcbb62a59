// How a Linux program reaches a daemon, or starts one.
#include <fcntl.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/wait.h>

#include <wia/locations.hpp>
#include <wia/process.hpp>
#include <wia/text.hpp>

#include "session.hpp"
#include "unix_socket.hpp"

namespace wia {
namespace {

class LinuxWire final : public Wire {
public:
    // `daemon` is the process to wait for at the end, or 0.
    LinuxWire(Descriptor socket, pid_t daemon) : socket_(std::move(socket)), daemon_(daemon) {}
    ~LinuxWire() override {
        hang_up();
        if (daemon_ != 0) TEMP_FAILURE_RETRY(waitpid(daemon_, nullptr, 0));
    }

    bool is_private() const override { return daemon_ != 0; }

    void send(std::string_view bytes) override {
        while (!bytes.empty()) {
            const ssize_t count = TEMP_FAILURE_RETRY(::send(socket_.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL));
            if (count < 0) return;
            bytes.remove_prefix(static_cast<std::size_t>(count));
        }
    }

    std::size_t receive(std::span<char> buffer) override {
        return static_cast<std::size_t>(std::max<ssize_t>(read_when_ready(socket_.get(), buffer), 0));
    }

    Readiness wait(int milliseconds) override {
        pollfd sources[] = {{interrupts_.get(), POLLIN, 0}, {socket_.get(), POLLIN, 0}};
        TEMP_FAILURE_RETRY(poll(sources, 2, milliseconds));
        return {sources[0].revents != 0, sources[1].revents != 0};
    }

    void interrupt() const override { eventfd_write(interrupts_.get(), 1); }
    void hang_up() const override { shutdown(socket_.get(), SHUT_RDWR); }

    bool take_interrupt() const override {
        eventfd_t count = 0;
        return eventfd_read(interrupts_.get(), &count) == 0;
    }

private:
    Descriptor socket_;
    Descriptor interrupts_{eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
    pid_t daemon_;
};

std::shared_ptr<Session> join_daemon(Descriptor socket, const std::filesystem::path& path) {
    if (peer_user(socket) != geteuid())
        throw Error::usage(cat("the daemon at ", path.native(), " belongs to another user"), E_ACCESSDENIED);
    return std::make_shared<Session>(std::make_unique<LinuxWire>(std::move(socket), 0));
}

std::vector<std::string> daemon_arguments(const PrivateDaemon& daemon) {
    std::vector<std::string> arguments{daemon.program.empty() ? program_folder() / "wiad" : daemon.program,
                                       "--private"};
    const auto add = [&](std::string_view option, const std::string& value) {
        if (!value.empty()) arguments.push_back(cat(option, '=', value));
    };
    add("--driver", daemon.driver);
    add("--clsid", daemon.class_id);
    add("--config", daemon.configuration);
    add("--device", daemon.device);
    for (const std::string& value : daemon.data) add("--data", value);
    for (const std::string& word : daemon.host_wrapper) add("--under", word);
    if (daemon.timeout_seconds) add("--timeout", dump(*daemon.timeout_seconds));
    add("--usb", daemon.usb);
    add("--usb-record", daemon.usb_recording);
    if (daemon.for_check) arguments.emplace_back("--for-check");
    if (daemon.verbose) arguments.emplace_back("--verbose");
    return arguments;
}

}  // namespace

Service Service::connect(const std::filesystem::path& socket) {
    Descriptor connection = connect_socket(socket);
    if (!connection) throw Error::from_errno("cannot reach a daemon at " + socket.native());
    return Service(join_daemon(std::move(connection), socket));
}

Service Service::start(const PrivateDaemon& daemon) {
    auto [ours, theirs] = socket_pair();
    const Descriptor nothing(::open("/dev/null", O_RDWR | O_CLOEXEC));
    // The daemon keeps off standard output, which may carry a scan, and off standard input unless a debugger needs it.
    Command command{.arguments = daemon_arguments(daemon),
                    .descriptors = {{STDOUT_FILENO, nothing.get()}, {3, theirs.get()}},
                    .own_process_group = daemon.host_wrapper.empty()};
    if (daemon.host_wrapper.empty()) command.descriptors[STDIN_FILENO] = nothing.get();
    if (daemon.quiet) command.descriptors[STDERR_FILENO] = nothing.get();
    const pid_t process = start_process(command);
    ::close(theirs.release());
    return Service(std::make_shared<Session>(std::make_unique<LinuxWire>(std::move(ours), process)));
}

Service Service::find(const PrivateDaemon& fallback) {
    if (const std::filesystem::path named = socket_from_environment(); !named.empty()) return connect(named);
    Descriptor connection = connect_socket(default_socket());
    return connection ? Service(join_daemon(std::move(connection), default_socket())) : start(fallback);
}

}  // namespace wia
