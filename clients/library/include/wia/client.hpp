// The client library. A Service and all that comes from it belong to one thread at a time. Failures throw wia::Error.
#pragma once

#include <wia/device.hpp>
#include <wia/error.hpp>
#include <wia/item.hpp>
#include <wia/names.hpp>
#include <wia/service.hpp>
#include <wia/transfer.hpp>
