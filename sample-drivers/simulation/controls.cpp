#include "controls.hpp"

#include <algorithm>
#include <charconv>

#include "driver-base/device_data.hpp"
#include "driver-base/failure.hpp"
#include "driver-base/text.hpp"

namespace drivers {
namespace {

std::string_view trim(std::string_view text) {
    constexpr std::string_view blanks = " \t\r";
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

[[noreturn]] void refuse(const std::string& key, const std::string& value, const std::string& expected) {
    throw Failure(E_INVALIDARG, key + " takes " + expected + ", not \"" + value + '"');
}

}  // namespace

void Controls::add(std::string key, Parser parser) { controls_.push_back({std::move(key), std::move(parser)}); }

void Controls::add_number(const std::string& key, LONG maximum, std::function<void(LONG)> set) {
    add(key, [key, maximum, set = std::move(set)](const std::string& value) -> Action {
        LONG number = -1;
        const char* end = value.data() + value.size();
        if (std::from_chars(value.data(), end, number).ptr != end || number < 0 || number > maximum)
            refuse(key, value, "a number from 0 to " + std::to_string(maximum));
        return [set, number] { set(number); };
    });
}

void Controls::add_switch(const std::string& key, std::string off, std::string on, std::function<void(bool)> set) {
    add(key, [key, off = std::move(off), on = std::move(on), set = std::move(set)](const std::string& value) -> Action {
        const bool is_on = equal_ignoring_case(value, on);
        if (!is_on && !equal_ignoring_case(value, off)) refuse(key, value, off + " or " + on);
        return [set, is_on] { set(is_on); };
    });
}

void Controls::add_trigger(const std::string& key, Action action) {
    add(key, [key, action = std::move(action)](const std::string& value) {
        if (!value.empty() && value != "1") refuse(key, value, "no value");
        return action;
    });
}

void Controls::apply_device_data(HKEY device_key) const {
    for (const Control& control : controls_) {
        if (const auto value = read_device_data(device_key, control.key)) control.parse (*value)();
    }
}

void Controls::apply(std::string_view text) const {
    std::vector<Action> actions;
    while (!text.empty()) {
        const std::string_view setting = text.substr(0, text.find(';'));
        text.remove_prefix(std::min(setting.size() + 1, text.size()));
        if (!trim(setting).empty()) actions.push_back(parse(setting));
    }
    for (const Action& action : actions) action();
}

// The property is an order and not a state, so it always reads as empty.
void Controls::apply_written(Item root, PropertySpecs written) const {
    if (!contains(written, simulate_property.id)) return;
    apply(root.text(simulate_property.id));
    root.write(simulate_property.id, std::string());
}

Controls::Action Controls::parse(std::string_view setting) const {
    const std::size_t equals = setting.find('=');
    const std::string key(trim(setting.substr(0, equals)));
    const std::string value(equals == std::string_view::npos ? "" : trim(setting.substr(equals + 1)));
    std::string known;
    for (const Control& control : controls_) {
        if (equal_ignoring_case(control.key, key)) return control.parse(value);
        known += (known.empty() ? "" : ", ") + control.key;
    }
    throw Failure(E_INVALIDARG, "there is no control named \"" + key + "\"; valid: " + known);
}

}  // namespace drivers
