#include "application.hpp"

#include <fcntl.h>
#include <sys/wait.h>

#include <csignal>
#include <thread>

#include <wia/error.hpp>
#include <wia/text.hpp>

#include "handover.hpp"
#include "unix_socket.hpp"
#include "wine_command.hpp"
#include "wine_path.hpp"

namespace wia {
namespace {

constexpr std::chrono::milliseconds glance{20};

std::map<std::string, std::string> environment_for(const Service& service, const Application& application) {
    using namespace windows;
    const auto flag = [](bool on) { return on ? "1" : ""; };
    std::map<std::string, std::string> environment{{socket_variable, service.socket()},
                                                   {device_variable, application.device},
                                                   {alone_variable, flag(application.alone)},
                                                   {verbose_variable, flag(application.verbose)},
                                                   {unseen_variable, flag(!application.on_display)},
                                                   {temporary_variable, wine_path(application.temporary_folder)}};
    std::size_t number = 0;
    for (const auto& [item, property, value] : application.settings)
        environment[setting_variable(number++)] = cat(item.value_or("Root"), '\n', property, '\n', value);
    environment[setting_variable(number)] = "";
    return environment;
}

// The application may well outlive its daemon.
int wait_for(pid_t launcher, const Service& service, const std::function<bool()>& must_end) {
    int status = 0;
    while (waitpid(launcher, &status, WNOHANG) == 0) {
        if (must_end()) kill(launcher, SIGKILL);
        try {
            service.next_event(glance);
        } catch (const Error&) {
            std::this_thread::sleep_for(glance);
        }
    }
    return status;
}

}  // namespace

int run_application(const Service& service, const Application& application, const std::function<bool()>& must_end) {
    // The channel names a DLL that the program lacks.
    WineCommand wine = wine_command({.program = "wia-run.exe",
                                     .purpose = application.program.native() + " is a Windows program",
                                     .channels = "-all,err+module",
                                     .on_display = application.on_display});
    if (!wine.notice.empty() && service.listeners().notice) service.listeners().notice(wine.notice);
    Command& command = wine.command;
    command.arguments.push_back(wine_path(canonical(application.program)));
    command.arguments.insert(command.arguments.end(), application.arguments.begin(), application.arguments.end());
    command.environment.merge(environment_for(service, application));
    command.descriptors = application.descriptors;
    command.dies_with_parent = true;
    for (int false_starts = 0;; ++false_starts) {
        const auto [ours, theirs] = socket_pair();
        command.descriptors[windows::started_descriptor] = theirs.get();
        const int status = wait_for(start_process(command), service, must_end);
        char sign = 0;
        if (recv(ours.get(), &sign, 1, MSG_DONTWAIT) > 0 || WIFSIGNALED(status)) return status;
        if (false_starts == wine_false_starts) throw Error(E_FAIL, "Wine did not start: it " + describe_exit(status));
    }
}

}  // namespace wia
