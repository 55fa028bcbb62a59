#include "commands.hpp"

#include <algorithm>

namespace drivers {
namespace {

using enum Command::Number;

#define ID_AND_NAME(id) id, #id

constexpr Command commands[] = {
    {ID_AND_NAME(CMD_INITIALIZE), true, none},
    {ID_AND_NAME(CMD_UNINITIALIZE), true, none},
    {ID_AND_NAME(CMD_GETCAPABILITIES), true, answer},
    {ID_AND_NAME(CMD_RESETSCANNER), true, none},
    {ID_AND_NAME(CMD_STI_DEVICERESET), true, none},
    {ID_AND_NAME(CMD_STI_DIAGNOSTIC), true, none},
    {ID_AND_NAME(CMD_SETDATATYPE), true, argument},
    {ID_AND_NAME(CMD_SETXRESOLUTION), true, argument},
    {ID_AND_NAME(CMD_SETYRESOLUTION), true, argument},
    {ID_AND_NAME(CMD_SETCONTRAST), true, argument},
    {ID_AND_NAME(CMD_SETINTENSITY), true, argument},
    {ID_AND_NAME(CMD_SETSTIDEVICEHKEY), false, none},
    {ID_AND_NAME(CMD_GETSUPPORTEDFILEFORMATS), false, answer},
    {ID_AND_NAME(CMD_GETSUPPORTEDMEMORYFORMATS), false, answer},
    {ID_AND_NAME(CMD_SETFORMAT), false, none},
    {ID_AND_NAME(CMD_SETSCANMODE), false, argument},
    {ID_AND_NAME(CMD_STI_GETSTATUS), false, answer},
    {ID_AND_NAME(CMD_GET_INTERRUPT_EVENT), false, none},
    {ID_AND_NAME(CMD_GETADFAVAILABLE), false, none},
    {ID_AND_NAME(CMD_GETADFHASPAPER), false, answer},
    {ID_AND_NAME(CMD_GETADFSTATUS), false, answer},
    {ID_AND_NAME(CMD_GETADFUNLOADREADY), false, none},
    {ID_AND_NAME(CMD_LOAD_ADF), false, argument},
    {ID_AND_NAME(CMD_UNLOAD_ADF), false, none},
    {undefined_command, "0x7BADC0DE", false, none},
};

}  // namespace

const Command& command_of(LONG id) {
    return *std::find_if(std::begin(commands), std::end(commands) - 1,
                         [id](const Command& command) { return command.id == id; });
}

const char* phase_name(LONG phase) {
    return phase == SCAN_FIRST ? "SCAN_FIRST" : phase == SCAN_NEXT ? "SCAN_NEXT" : "SCAN_FINISHED";
}

std::span<const GUID> guids_in(const VAL& value) {
    if (!value.pGuid || value.lVal < 0 || value.lVal > most_list_entries) return {};
    return {value.pGuid, static_cast<std::size_t>(value.lVal)};
}

bool is_adjustment_of(LONG asked, LONG given) {
    constexpr LONG most_pixels = 64;
    return given >= asked - most_pixels && given <= asked + most_pixels;
}

}  // namespace drivers
