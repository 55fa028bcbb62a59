#include "peers.hpp"

#include <fcntl.h>
#include <sane/sane.h>
#include <sys/wait.h>

#include <cstring>
#include <thread>

#include <wia/error.hpp>
#include <wia/text.hpp>

#include "measure.hpp"
#include "unix_socket.hpp"

namespace wia::test {
namespace {

constexpr std::size_t chunk_bytes = 1 << 20;
constexpr const char* through_saned = "net:127.0.0.1:test:0";

void require(SANE_Status status) {
    if (status != SANE_STATUS_GOOD) throw Error(E_FAIL, cat("SANE: ", sane_strstatus(status)));
}

void await_success(pid_t process, const Words& arguments) {
    if (int status = 0; waitpid(process, &status, 0) != process || status != 0)
        throw Error(E_FAIL, join(arguments, " ") + " failed");
}

class SaneDevice {
public:
    explicit SaneDevice(const char* name) {
        require(sane_open(name, &handle_));
        set("mode", std::string("Color").append(64, '\0').data());
        for (auto [option, value] :
             {std::pair{"resolution", SANE_FIX(1200)}, {"br-x", SANE_FIX(200)}, {"br-y", SANE_FIX(200)}})
            set(option, &value);
    }
    SaneDevice(const SaneDevice&) = delete;
    SaneDevice& operator=(const SaneDevice&) = delete;
    ~SaneDevice() { sane_close(handle_); }

    double rate() const {
        std::vector<SANE_Byte> buffer(chunk_bytes);
        double bytes = 0;
        const double seconds = seconds_of([&] {
            require(sane_start(handle_));
            bytes = 0;
            for (SANE_Int count = 0; sane_read(handle_, buffer.data(), chunk_bytes, &count) == SANE_STATUS_GOOD;)
                bytes += count;
            sane_cancel(handle_);
        });
        return bytes / seconds;
    }

    double option_read() const {
        SANE_Word value = 0;
        const SANE_Int option = find("resolution");
        return seconds_of(
            [&] { require(sane_control_option(handle_, option, SANE_ACTION_GET_VALUE, &value, nullptr)); }, 9, 1000);
    }

private:
    SANE_Int find(std::string_view name) const {
        for (SANE_Int option = 1; const auto* descriptor = sane_get_option_descriptor(handle_, option); ++option) {
            if (descriptor->name && descriptor->name == name) return option;
        }
        throw Error(E_FAIL, cat("SANE's test backend has no option ", name));
    }

    template <class Value>
    void set(std::string_view name, Value* value) {
        require(sane_control_option(handle_, find(name), SANE_ACTION_SET_VALUE, value, nullptr));
    }

    SANE_Handle handle_ = nullptr;
};

// A byte goes to an echo and back, directly or by way of a relay in which it waits each time, as a request does in the
// daemon.
double round_trip(bool relayed) {
    const auto near = socket_pair();
    const auto far = socket_pair();
    const auto pass = [](const Descriptor& from, const Descriptor& to) {
        char byte = 0;
        return read(from.get(), &byte, 1) == 1 && write_all(to.get(), "x");
    };
    const std::jthread echo([&] {
        for (const Descriptor& end = relayed ? far.second : near.second; pass(end, end);) continue;
    });
    const std::jthread relay([&] {
        while (relayed && pass(near.second, far.first) && pass(far.first, near.second)) continue;
    });
    char byte = 0;
    const double seconds = seconds_of(
        [&] { std::ignore = write_all(near.first.get(), "x") && read(near.first.get(), &byte, 1) == 1; }, 25, 1000);
    for (const auto* pair : {&near, &far}) shutdown(pair->first.get(), SHUT_RDWR);
    return seconds;
}

double socket_rate() {
    const auto ends = socket_pair();
    const std::jthread writer([&] {
        for (const std::string chunk(chunk_bytes, 'x');
             send(ends.first.get(), chunk.data(), chunk.size(), MSG_NOSIGNAL) > 0;)
            continue;
    });
    std::string chunk(chunk_bytes, '\0');
    const double seconds =
        seconds_of([&] { recv(ends.second.get(), chunk.data(), chunk.size(), MSG_WAITALL); }, 9, 400);
    shutdown(ends.second.get(), SHUT_RDWR);
    return chunk_bytes / seconds;
}

double memcpy_rate() {
    const std::vector<char> from(64 * chunk_bytes, 1);
    std::vector<char> to(from.size());
    auto* volatile copy = std::memcpy;
    return static_cast<double>(from.size()) / seconds_of([&] { copy(to.data(), from.data(), from.size()); });
}

}  // namespace

std::size_t run_into_pipe(const Words& arguments) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) throw Error::from_errno("cannot create a pipe");
    const Descriptor output(ends[0]);
    fcntl(output.get(), F_SETPIPE_SZ, static_cast<int>(chunk_bytes));
    const pid_t process = start_process({.arguments = arguments, .descriptors = {{1, Descriptor(ends[1]).get()}}});
    std::vector<char> buffer(chunk_bytes);
    std::size_t total = 0;
    for (ssize_t count = 0; (count = read(output.get(), buffer.data(), buffer.size())) > 0;)
        total += static_cast<std::size_t>(count);
    await_success(process, arguments);
    return total;
}

void run_quietly(const Words& arguments) {
    const Descriptor nothing(open("/dev/null", O_WRONLY | O_CLOEXEC));
    await_success(start_process({.arguments = arguments, .descriptors = {{1, nothing.get()}}}), arguments);
}

Peers measure_peers() {
    // With only these backends, and a server that offers no other's devices, nothing looks beyond this machine.
    const TemporaryFolder client;
    const TemporaryFolder server;
    client.write("dll.conf", "test\nnet\n");
    client.write("net.conf", "127.0.0.1\n");
    server.write("dll.conf", "test\n");
    server.write("saned.conf", "127.0.0.1\n");
    setenv("SANE_CONFIG_DIR", client.path().c_str(), 1);
    Program saned({"/usr/sbin/saned", "--listen", "--bind=127.0.0.1", "--stderr", "--debug=3"}, "",
                  {{"SANE_CONFIG_DIR", server.path()}});
    saned.await_err("waiting for control connection");

    Peers peers{.memcpy_rate = memcpy_rate(),
                .socket_rate = socket_rate(),
                .round_trip = round_trip(false),
                .relayed_trip = round_trip(true)};
    peers.pipe_rate = 400.0 * chunk_bytes / seconds_of([] {
                          run_into_pipe({"dd", "if=/dev/zero", "bs=1M", "count=400", "status=none"});
                      });
    peers.saned_start = seconds_of([] { run_quietly({"scanimage", "-n", "--format=pnm", "-d", through_saned}); }, 15);
    peers.in_process_start = seconds_of([] { run_quietly({"scanimage", "-n", "--format=pnm", "-d", "test:0"}); }, 15);
    require(sane_init(nullptr, nullptr));
    peers.in_process_rate = SaneDevice("test:0").rate();
    peers.saned_rate = SaneDevice(through_saned).rate();
    peers.saned_option_read = SaneDevice(through_saned).option_read();
    sane_exit();
    saned.signal(SIGTERM);
    saned.wait();
    return peers;
}

}  // namespace wia::test
