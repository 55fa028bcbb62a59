// The transfer sequences. The caller holds a LoadedDevice::Request. A driver's failure throws.
#pragma once

#include "application_item.hpp"
#include "delivery.hpp"
#include "loaded_device.hpp"

namespace wia {

HRESULT download(LoadedDevice& device, const ApplicationItem::Pointer& item, const TransferOptions& options,
                 TransferClient& client);
HRESULT upload(LoadedDevice& device, ApplicationItem& item, std::uint64_t size, TransferClient& client);

// One drvAcquireItemData, under the device lock.
struct Acquisition {
    Acquisition(LoadedDevice& owner, ApplicationItem& source, std::shared_ptr<Delivery> to_client);

    // Calls the driver with `context`, and checks its result against what its callbacks were told.
    Outcome acquire(LONG flags);

    // `references` are those that the driver still holds to its callback.
    void expect_released(int references) const;

    LoadedDevice& device;
    ApplicationItem& item;
    std::shared_ptr<Delivery> delivery;
    StreamInfo stream;
    MINIDRV_TRANSFER_CONTEXT context{};
    LONG minimum_buffer_size = 0;
    // The first cancel or failure that a callback returned to the driver.
    HRESULT told = S_OK;
};

// WIA 2.0. `upload_size` counts only with WIA_MINIDRV_TRANSFER_UPLOAD.
Outcome acquire_streams(Acquisition& acquisition, LONG flags, std::uint64_t upload_size);
// WIA 1.0, to a file or in bands as the item's WIA_IPA_TYMED says.
Outcome acquire_bands(Acquisition& acquisition, const TransferOptions& options);

}  // namespace wia
