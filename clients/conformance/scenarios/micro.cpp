// The microdriver commands that no scan leads to. The flatbed driver's monitor judges the answers.
#include "flatbed_escapes.hpp"
#include "scenario.hpp"

namespace wia::check {
namespace {

void send_rare_commands(Subject& root) {
    // To any other driver these codes could mean anything.
    if (root.trial.count("MicroEntry") == 0) return;
    for (const auto& [rule, escape] :
         {std::pair{micro_02, FlatbedEscape::seldom_used_commands}, {micro_03, FlatbedEscape::unknown_command}}) {
        root.about(rule);
        root.device().escape(static_cast<DWORD>(escape), {}, 0);
    }
}

const Scenario micro_table[] = {
    {"micro-commands", Scope::device, {micro_02, micro_03}, send_rare_commands, DriverModel::wia1},
};

}  // namespace

Scenarios micro_scenarios() { return micro_table; }

}  // namespace wia::check
