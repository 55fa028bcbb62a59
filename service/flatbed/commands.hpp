// What the flatbed driver asks of a microdriver, and how it reads the answers.
#pragma once

#include <span>

#include <wiadef.h>
#include <wiamicro.h>

namespace drivers {

// No version of wiamicro.h has a command of this number.
constexpr LONG undefined_command = 0x7BADC0DE;
// What lVal holds when a status is asked for. It is no MCRO_ value, so it shows a microdriver that gives none.
constexpr LONG no_status = 0x0BADC0DE;
constexpr LONG most_list_entries = 256;

struct Command {
    LONG id;
    const char* name;
    bool required;  // Of every microdriver.
    // What lVal carries, if anything.
    enum class Number { none, argument, answer } number;
};

// Any id that the flatbed driver has no use for gives the entry of undefined_command.
const Command& command_of(LONG id);
const char* phase_name(LONG phase);

// The buttons or formats in an answer. A list that makes no sense is empty.
std::span<const GUID> guids_in(const VAL& value);
// The flatbed driver makes these two formats from rows. Any other is the microdriver's own.
inline bool is_bitmap(const GUID& format) { return format == WiaImgFmt_BMP || format == WiaImgFmt_MEMORYBMP; }
// Whether a position or an extent is so close to the one asked for that hardware could be the reason.
bool is_adjustment_of(LONG asked, LONG given);

}  // namespace drivers
