// Codes for IStiUSD::Escape, by which the checker has the flatbed driver send commands that no client can cause.
#pragma once

#include <cstdint>

namespace wia {

enum class FlatbedEscape : std::uint32_t { seldom_used_commands = 0x77696101, unknown_command };

}  // namespace wia
