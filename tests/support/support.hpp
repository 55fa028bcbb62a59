// All that a test file needs.
#pragma once

#include <wia/text.hpp>

#include "catch.hpp"
#include "daemon.hpp"
#include "hosts.hpp"
#include "transfers.hpp"
