#pragma once

#include <atomic>

#include "com.hpp"
#include "hardware.hpp"

namespace driver {

// Of the whole BMP file.
LONG bitmap_size(const ScanSettings& settings);

// Scans into a stream of the application's. A cancel throws a Failure with S_FALSE.
void scan_page(Hardware& hardware, const ScanSettings& settings, BYTE* item, const MINIDRV_TRANSFER_CONTEXT& transfer,
               const std::atomic<bool>& cancelled);

}  // namespace driver
