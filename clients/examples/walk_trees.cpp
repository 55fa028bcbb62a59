// Prints every item of every device, with the number of its properties.
#include <iostream>

#include <wia/client.hpp>
#include <wia/text.hpp>

int main() {
    try {
        const auto service = wia::Service::find();
        for (const wia::DeviceInfo& device : service.devices()) {
            std::cout << wia::printable(device.id + ": " + device.name) << '\n';
            for (const wia::Item& item : service.open(device.id).items()) {
                std::cout << "  " << wia::printable(item.info().full_name) << " has " << item.describe().size()
                          << " properties\n";
            }
        }
    } catch (const std::exception& error) {
        std::cerr << wia::printable(error.what()) << '\n';
        return 1;
    }
}
