// The calls that the conformance checker asks for, because no client can cause them.
#pragma once

#include <wia/checking.hpp>

#include "connection.hpp"

namespace wia {

// What it shows is reported as findings.
void run_probe(Connection& connection, ItemId item, Probe probe);

}  // namespace wia
