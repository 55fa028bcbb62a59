// Follows a device's events, and enumerates its items again after each. Usage: follow_events [DEVICE [COUNT]]
#include <iostream>

#include <wia/client.hpp>
#include <wia/text.hpp>

int main(int count, char** arguments) {
    try {
        const std::string id = count > 1 ? arguments[1] : "camera";
        long remaining = count > 2 ? std::stol(arguments[2]) : -1;
        const auto service = wia::Service::find();
        // Watching comes first, so that no change falls between it and the first enumeration.
        service.watch(id);
        wia::Device device = service.open(id);
        std::cout << device.items().size() << " items" << std::endl;
        while (remaining-- != 0) {
            const auto event = service.next_event();
            if (!event) break;
            std::cout << (event->missed > 0 ? "missed some events" : wia::guid_name(event->guid)) << ' '
                      << wia::printable(event->item) << std::endl;
            // A connection does not survive the device's absence.
            if (event->guid == WIA_EVENT_DEVICE_DISCONNECTED) continue;
            if (event->guid == WIA_EVENT_DEVICE_CONNECTED) device = service.open(id);
            std::cout << device.items().size() << " items" << std::endl;
        }
    } catch (const std::exception& error) {
        std::cerr << wia::printable(error.what()) << '\n';
        return 1;
    }
}
