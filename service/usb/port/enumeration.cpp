#include "enumeration.hpp"

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia::usb {

AttachedDevice enumerate(Bus& bus, Clock::time_point deadline) {
    using std::chrono::milliseconds;
    const Speed speed = bus.start(deadline).speed;
    const auto ask = [&](const char* purpose, Setup setup) {
        Bytes answer(setup.length);
        const milliseconds left = std::max(std::chrono::ceil<milliseconds>(deadline - Clock::now()), milliseconds(1));
        const Result result =
            bus.run({.buffer = answer, .policy = {deadline == never ? milliseconds() : left}, .setup = setup}, {});
        if (result.status != Status::success)
            throw Error(E_FAIL, cat("the device ",
                                    result.status == Status::gone        ? "went away at"
                                    : result.status == Status::timed_out ? "did not answer"
                                                                         : "refused",
                                    " the request ", purpose));
        answer.resize(result.count);
        return answer;
    };
    const auto read = [&](DescriptorType type, std::size_t size) {
        return ask("for a descriptor", Setup::for_descriptor(type, 0, 0, size));
    };
    Bytes device = read(DescriptorType::device, Descriptors::device_size);
    Bytes configuration = read(DescriptorType::configuration, Descriptors::configuration_header_size);
    if (configuration.size() == Descriptors::configuration_header_size)
        configuration = read(DescriptorType::configuration, word_at(configuration, 2));
    const Descriptors descriptors(std::move(device), std::move(configuration));
    ask("to be configured", {0, Setup::set_configuration, descriptors.configuration[5]});
    return {speed, descriptors};
}

}  // namespace wia::usb
