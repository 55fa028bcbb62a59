#include "link_process.hpp"

#include <fcntl.h>
#include <sys/wait.h>

#include <csignal>
#include <future>

#include <wia/locations.hpp>
#include <wia/process.hpp>
#include <wia/text.hpp>

#include "log.hpp"
#include "socket_stream.hpp"
#include "unix_socket.hpp"

namespace wia {
namespace {

constexpr std::size_t longest_link_line = 1000;
constexpr std::chrono::milliseconds time_to_hold_line{200};
constexpr std::chrono::milliseconds time_to_stop{1000};
constexpr std::chrono::milliseconds longest_attachment{10'000};

Command link_command(const InstalledDevice& device) {
    const UsbLink& link = *device.usb;
    Command command{.own_process_group = true, .dies_with_parent = true};
    if (link.kind == UsbLink::Kind::simulator) {
        const char* const paths = std::getenv("PYTHONPATH");
        command.arguments = {"/bin/sh", "-c", link.parts[0]};
        command.folder = link.folder;
        command.environment = {
            {"PYTHONPATH", cat((library_folder() / "python").native(), paths ? ":" : "", paths ? paths : "")},
            {"PYTHONDONTWRITEBYTECODE", "1"}};
        return command;
    }
    command.arguments = {library_folder() / "wia-usb", link.kind == UsbLink::Kind::recording ? "replay"
                                                       : link.kind == UsbLink::Kind::remote  ? "remote"
                                                                                             : "local"};
    command.arguments.insert(command.arguments.end(), link.parts.begin(), link.parts.end());
    for (const usb::HardwareId& id : device.usb_ids) {
        if (link.kind == UsbLink::Kind::recording) command.arguments.push_back(id.ids.text());
    }
    return command;
}

}  // namespace

LinkProcess::LinkProcess(EventLoop& loop, const InstalledDevice& device,
                         std::function<void(std::optional<Error>)> ended)
    : loop_(loop), device_(device), ended_(std::move(ended)), printing_(loop), stopping_(loop) {
    std::tie(hosts_end_, own_end_) = socket_pair();
    const int room = usb::largest_transfer;
    setsockopt(own_end_.get(), SOL_SOCKET, SO_SNDBUF, &room, sizeof room);
    auto [output, their_output] = socket_pair();
    Command command = link_command(device);
    command.descriptors = {
        {STDIN_FILENO, own_end_.get()}, {STDOUT_FILENO, own_end_.get()}, {STDERR_FILENO, their_output.get()}};
    pid_ = start_process(command);
    loop.on_child_exit(pid_, [this](int status) { on_exit(status); });
    const auto print = [this](std::string_view line) { on_output(line); };
    output_.emplace(loop, std::move(output), longest_link_line, LineChannel::Handlers{print, print, [] {}});
}

LinkProcess::~LinkProcess() {
    if (!is_running()) return;
    kill(-pid_, SIGKILL);
    loop_.on_child_exit(pid_, nullptr);
}

void LinkProcess::stop() {
    shutdown(hosts_end_.get(), SHUT_RDWR);
    stopping_.start(time_to_stop, [this] { kill(-pid_, SIGKILL); });
}

Error LinkProcess::failure(std::string_view cause) const {
    return {WIA_ERROR_DEVICE_COMMUNICATION, cat("the USB link ", in_quotes(device_.usb->text), " failed: ", cause)};
}

void LinkProcess::on_output(std::string_view line) {
    if (trim(line).empty()) return;
    print_last_line();
    last_line_ = valid_utf8(line);
    printing_.start(time_to_hold_line, [this] { print_last_line(); });
}

void LinkProcess::print_last_line() {
    if (!last_line_.empty()) log::driver_output(device_.id, std::exchange(last_line_, {}));
}

// wia-usb says in one line why it fails. A program that was told to stop may end as it likes.
void LinkProcess::on_exit(int status) {
    pid_ = 0;
    output_->read_remainder();
    std::optional<Error> error;
    if (status != 0 && !stopping_.running()) {
        const std::string line = std::exchange(last_line_, {});
        const bool is_ours = device_.usb->kind != UsbLink::Kind::simulator && WIFEXITED(status) && !line.empty();
        error = failure(is_ours ? line : cat("it ", describe_exit(status), line.empty() ? "" : ": ", line));
    }
    print_last_line();
    stopping_.cancel();
    const Descriptor closing = std::move(own_end_);
    std::exchange(ended_, nullptr)(error);
}

// A capture is read through first, which takes as long as it is large.
std::chrono::milliseconds time_to_attach(const UsbLink& link, std::chrono::milliseconds timeout) {
    const std::chrono::milliseconds most = (timeout * 3 + std::chrono::milliseconds(3)) / 4;
    return link.kind == UsbLink::Kind::recording ? most : std::min(most, longest_attachment);
}

usb::Exported identify_usb_device(const InstalledDevice& device, std::chrono::milliseconds timeout) {
    EventLoop loop;
    std::optional<Error> failure;
    LinkProcess link(loop, device, [&](std::optional<Error> error) {
        if (error) failure = std::move(error);
        loop.stop();
    });
    Timer deadline(loop);
    if (const auto patience = time_to_attach(*device.usb, timeout); patience.count() > 0)
        deadline.start(patience, [&] { link.stop(); });
    // The loop has to reap the program before the link comes to an end.
    auto asked =
        std::async(std::launch::async, [&, stream = usb::SocketStream(Descriptor(dup(link.socket())))]() mutable {
            const std::unique_ptr<EventLoop, std::function<void(EventLoop*)>> leave(
                &loop, [&](EventLoop*) { loop.post([&] { link.stop(); }); });
            return usb::import_device(stream, usb::only_bus_id);
        });
    loop.run();
    asked.wait();
    if (failure) throw Error(*failure);
    try {
        const auto answer = asked.get();
        if (!answer || !std::holds_alternative<usb::Exported>(*answer)) throw Error(E_FAIL, "it offers no device");
        return std::get<usb::Exported>(*answer);
    } catch (const Error& error) {
        throw link.failure(error.what());
    }
}

}  // namespace wia
