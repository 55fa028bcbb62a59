// Transfers to an IWiaTransferCallback, which both versions come down to.
#pragma once

#include "com_object.hpp"
#include "connection.hpp"

namespace wia::windows {

// Answers as TransferSink::device_status. It gets WIA_STATUS_CLEAR whenever the transfer moves on.
using StatusHandler = std::function<HRESULT(HRESULT status, LONG percent)>;

// Asks the callback's IWiaAppErrorHandler and then the driver's handler. Without the former, it asks nobody.
StatusHandler error_handlers(const ItemHandle& item, IWiaTransferCallback& callback);

// Runs a transfer of the library's on the item's connection, into the callback's streams or else out of `upload`.
HRESULT deliver(const ItemHandle& item, IWiaTransferCallback& callback, const StatusHandler& on_status,
                const std::function<HRESULT(TransferSink&)>& transfer, IStream* upload = nullptr);

// Gives `transfer` the driver's image filter in the place of the callback, if there is one for the item.
HRESULT through_filter(const ItemHandle& item, IWiaTransferCallback& callback,
                       const std::function<HRESULT(IWiaTransferCallback&)>& transfer);

// IWiaTransfer::Download.
HRESULT download(const ItemHandle& item, IWiaTransferCallback& callback, const TransferOptions& options = {});

// A download without the filter, whose first stream is kept. Its `stream` is null if there was none.
struct Unfiltered {
    HRESULT result = S_OK;
    ComPtr<IStream> stream;
};
Unfiltered acquire_unfiltered(const ItemHandle& item, IWiaTransferCallback& progress, const StatusHandler& on_status);

// Gives a kept image to a callback as a download would, in writes of at most `piece` bytes.
HRESULT replay(const ItemHandle& item, IStream& image, IWiaTransferCallback& callback, std::size_t piece = 1 << 20);

}  // namespace wia::windows
