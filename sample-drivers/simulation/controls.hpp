// How simulated hardware is told what to do: by DeviceData values at the start, and later by the same "Key=Value" text.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "driver-base/item.hpp"

namespace drivers {

// A private property of the root, which takes that text.
constexpr PropertyName simulate_property{WIA_PRIVATE_DEVPROP, L"Simulate"};

class Controls {
public:
    using Action = std::function<void()>;
    // Checks a value, and returns what carries it out.
    using Parser = std::function<Action(const std::string& value)>;

    void add(std::string key, Parser parser);
    void add_number(const std::string& key, LONG maximum, std::function<void(LONG)> set);
    void add_switch(const std::string& key, std::string off, std::string on, std::function<void(bool)> set);
    // A key that takes no value.
    void add_trigger(const std::string& key, Action action);

    void apply_device_data(HKEY device_key) const;
    // Settings are joined by semicolons. If any is bad, this throws Failure and carries out none.
    void apply(std::string_view text) const;
    // Carries out a client's write to the Simulate property, if there is one among those written.
    void apply_written(Item root, PropertySpecs written) const;

private:
    struct Control {
        std::string key;
        Parser parse;
    };

    Action parse(std::string_view setting) const;

    std::vector<Control> controls_;
};

}  // namespace drivers
