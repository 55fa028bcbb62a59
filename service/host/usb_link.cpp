#include "usb_link.hpp"

#include <wia/text.hpp>

#include "platform.hpp"
#include "port.hpp"

namespace wia {

void set_up_usb(const Json& link, const Installation& installation, DaemonChannel& channel) {
    if (!link.is_null()) {
        const auto fail = [&channel](const std::string& cause) { channel.notify("usb.failure", {{"cause", cause}}); };
        const std::chrono::milliseconds patience(link.at("patience").get<std::int64_t>());
        usb::Port::Link attached{.stream = platform::inherited_stream(HostDescriptor::usb_link),
                                 .deadline = patience.count() > 0 ? usb::Clock::now() + patience : usb::never,
                                 .on_unplugged = [&channel] { channel.notify("usb.unplugged", Json::object()); },
                                 .on_failure = fail};
        if (const auto address = link.at("recorded_address").get<std::uint8_t>())
            attached.recorder.emplace(platform::inherited_stream(HostDescriptor::usb_recording), address);
        try {
            usb::Port::instance().attach(std::move(attached), installation);
        } catch (const Error& error) {
            fail(error.what());
            throw;
        }
        usb::Port::instance().bus().inject(link.at("fault").get<UsbFault>());
    }
    platform::offer_usb(installation);
}

Error with_usb_remedy(const Error& error, bool inf_needs_usb) {
    const usb::Port& port = usb::Port::instance();
    if (port.is_attached() || error.blame() == Error::Blame::user || !(inf_needs_usb || port.was_missed()))
        return error;
    return Error::usage(cat(error.what(),
                            "; the driver needs a USB device, and has none: add --usb exec:SIMULATOR, "
                            "--usb replay:CAPTURE, --usb VID:PID or --usb usbip://HOST/BUSID"),
                        error.code());
}

}  // namespace wia
