// The service's limits. docs/protocol.md lists them.
#pragma once

#include <cstddef>
#include <cstdint>

namespace wia::limits {

constexpr std::size_t request_bytes = std::size_t{4} << 20;
constexpr std::size_t reply_bytes = std::size_t{64} << 20;
constexpr int json_depth = 32;
constexpr std::size_t clients = 512;
constexpr std::size_t connections_per_client = 64;
constexpr std::size_t requests_per_client = 256;
constexpr std::size_t event_backlog_bytes = std::size_t{1} << 20;
constexpr std::size_t items = 100'000;
constexpr std::size_t tree_depth = 64;
constexpr std::size_t properties_per_item = 4096;
constexpr std::size_t vector_elements = std::size_t{4} << 20;
constexpr std::uint64_t stream_bytes = std::uint64_t{16} << 30;
// Unless --timeout says otherwise.
constexpr int timeout_seconds = 30;

}  // namespace wia::limits
