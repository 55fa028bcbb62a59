#pragma once

#include "connections.hpp"
#include "messages.hpp"

namespace wia {

// Carries out a client's request on one of its connections, other than a transfer. Gives the result as JSON text.
std::string answer_request(Connection& connection, std::string_view method, const Json& params);

ConnectionId connection_of(const Json& params);
// The root if none is named.
ItemId item_of(const Json& params);

}  // namespace wia
