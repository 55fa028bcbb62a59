// Takes scanned pages to a WIA 1.0 client: as bands in the service's buffer, or into the service's file.
#pragma once

#include "scanner_device.hpp"

namespace drivers {

HRESULT scan_to_bands(ScannerDevice& device, ScanJob job, Item item, MINIDRV_TRANSFER_CONTEXT& context);

}  // namespace drivers
