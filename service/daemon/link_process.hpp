#pragma once

#include <wia/error.hpp>

#include "installer.hpp"
#include "line_channel.hpp"
#include "usbip.hpp"

namespace wia {

// The program at the device's end of a USB link: the user's simulator, or wia-usb. It lives as long as one host.
class LinkProcess {
public:
    // `ended` runs once it has been reaped, with its failure() if it had one. It may destroy this object.
    LinkProcess(EventLoop& loop, const InstalledDevice& device, std::function<void(std::optional<Error>)> ended);
    LinkProcess(const LinkProcess&) = delete;
    LinkProcess& operator=(const LinkProcess&) = delete;
    ~LinkProcess();

    // The other end stays open until `ended` has run, so a host does not take a failure for an unplugging.
    int socket() const { return hosts_end_.get(); }
    bool is_running() const { return pid_ != 0; }
    // Closes the link, and kills the program if that does not end it.
    void stop();
    // One line that names the link.
    Error failure(std::string_view cause) const;

private:
    void on_output(std::string_view line);
    void print_last_line();
    void on_exit(int status);

    EventLoop& loop_;
    const InstalledDevice& device_;
    std::function<void(std::optional<Error>)> ended_;
    Descriptor hosts_end_;
    Descriptor own_end_;
    std::optional<LineChannel> output_;
    std::string last_line_;  // Held back for a moment: if the program fails, it goes into the error instead.
    Timer printing_;
    Timer stopping_;
    pid_t pid_ = 0;
};

// How long the link may take to offer its device. Zero is for ever.
std::chrono::milliseconds time_to_attach(const UsbLink& link, std::chrono::milliseconds timeout);

// Starts the device's link only to ask what is on it. Throws an Error with the cause.
usb::Exported identify_usb_device(const InstalledDevice& device, std::chrono::milliseconds timeout);

}  // namespace wia
