// What a host's driver has asked for in vain. A driver seldom says that this is why it fails.
#pragma once

#include <wia/error.hpp>

namespace wia {

// Any thread may call these.
void note_missing_file(std::string_view name);
// Notes that the driver has reached one of wiad's limits, and gives the Error for it.
Error limit_reached(HRESULT code, const std::string& limit);

// The limit that was reached last, unless this has given it before. A driver may go on as if nothing had happened.
std::string untold_limit();

// Adds the latest setbacks to an error, if the driver was starting or the code tells nothing.
Error with_setbacks(const Error& error, bool is_starting);

}  // namespace wia
