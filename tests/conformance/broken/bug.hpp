// A bug is a hook around one call between the service and a sample driver, which itself stays as it is.
#pragma once

#include <windows.h>

#include <sti.h>
#include <stiusd.h>
#include <wiamindr.h>

#include <functional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "driver-base/item.hpp"

namespace broken {

enum class Point {
    // Into the driver.
    initialize,
    sti_capabilities,
    status,
    diagnostic,
    escape,
    sti_lock,
    set_handle,
    notification,
    destroy,
    connect,
    disconnect,
    lock,
    unlock,
    init_root,
    init_item,
    read,
    validate_root,
    validate,
    acquire,
    formats,
    capabilities,
    command,
    pnp,
    erase,
    free_context,
    error_text,
    // Out of it, during a transfer.
    next_stream,
    message,
    write,
    seek,
    band,
};

// What a bug may remember from one call to the next.
struct Memory {
    IStiUSD* usd = nullptr;
    IWiaMiniDrv* sample = nullptr;
    IWiaMiniDrv* driver = nullptr;
    IStiDeviceControl* control = nullptr;
    HKEY key = nullptr;
    HANDLE event = nullptr;
    IWiaDrvItem* root = nullptr;
    std::wstring device_id;
    IWiaMiniDrvTransferCallback* callback = nullptr;  // The service's own, as is the stream.
    IStream* stream = nullptr;
    BYTE* context = nullptr;
    int connections = 0;
    int streams = 0;  // Of this transfer, as are the writes.
    int writes = 0;
    bool flag = false;
    LONG number = 0;
};

// One call. Only the members that it has are set, and a bug may change them before it passes the call on.
struct Call {
    BYTE* context = nullptr;
    LONG* error = nullptr;
    LONG number = 0;  // The flags, the kinds, the reason or the error value.
    drivers::PropertySpecs specs;
    const GUID* guid = nullptr;
    HANDLE handle = nullptr;
    BSTR root_name = nullptr;
    IWiaDrvItem** root = nullptr;
    MINIDRV_TRANSFER_CONTEXT* transfer = nullptr;
    LONG* count = nullptr;
    WIA_FORMAT_INFO** formats = nullptr;
    WIA_DEV_CAP_DRV** capabilities = nullptr;
    STI_USD_CAPS* sti_capabilities = nullptr;
    STI_DEVICE_STATUS* status = nullptr;
    STINOTIFY* notification = nullptr;
    LPOLESTR* text = nullptr;
    IStream** stream = nullptr;
    WiaTransferParams* message = nullptr;
    std::vector<BYTE> bytes;
    LONG offset = 0;

    std::function<HRESULT()> pass;
    HRESULT result = S_OK;

    drivers::Item item() const { return drivers::Item(context); }
    bool has(PROPID id) const { return drivers::contains(specs, id); }
    bool is_feeder() const { return item().text(WIA_IPA_ITEM_NAME) == "Feeder"; }
};

// `instead` leaves it to the bug to pass the call on, and `before` and `after` do that for it.
enum class When { before, after, instead };

struct Bug {
    std::string_view name;  // The rule that it breaks, as a rule. Several hooks may share one.
    When when;
    Point point;
    void (*hook)(Call& call, Memory& memory);
};

#define BUG(name, when, point, ...)                                                                               \
    {                                                                                                             \
        name, When::when, Point::point, []([[maybe_unused]] Call& c, [[maybe_unused]] Memory& m) { __VA_ARGS__; } \
    }

// Adds properties, or replaces the sample's.
#define DECLARE(call)                 \
    drivers::PropertyList properties; \
    properties.call;                  \
    properties.declare(c.item())

// Has a name of its own, for a backtrace to show.
void trip_over_null();
// Runs the transfer with another value than the client's.
void acquire_with(Call& c, PROPID id, LONG value);

std::span<const Bug> bugs();
std::span<const Bug> picture_bugs();

// The last byte of the class id chooses what goes wrong before DeviceData can be read.
enum class ClassFault : BYTE { none = 1, no_aggregation = 2, ignored_outer = 3 };

}  // namespace broken
