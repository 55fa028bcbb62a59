// Takes scanned pages to a WIA 2.0 client: a stream for each, or one for all if they make a multi-page file.
#pragma once

#include "driver-base/scanner_device.hpp"

namespace drivers {

HRESULT scan_to_streams(ScannerDevice& device, const ScanJob& job, Item item, MINIDRV_TRANSFER_CONTEXT& context);

}  // namespace drivers
