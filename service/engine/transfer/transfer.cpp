#include "transfer.hpp"

#include "device_lock.hpp"
#include "state_lock.hpp"
#include "image_layout.hpp"

namespace wia {
namespace {

// Closes the delivery however the transfer ends, since a driver may keep its callback.
class OpenDelivery {
public:
    explicit OpenDelivery(TransferClient& client) : delivery_(std::make_shared<Delivery>(client)) {}
    OpenDelivery(const OpenDelivery&) = delete;
    OpenDelivery& operator=(const OpenDelivery&) = delete;
    ~OpenDelivery() {
        const auto lock = delivery_->lock();
        delivery_->close();
    }

    const std::shared_ptr<Delivery>& get() const { return delivery_; }

    HRESULT verdict() const {
        const auto lock = delivery_->lock();
        return delivery_->verdict();
    }

    // A cancel stays in force, and a client's failure is not lost, whatever the driver made of them.
    HRESULT conclude(const LoadedDevice& device, const Outcome& outcome) const {
        const HRESULT client = verdict();
        if (client == S_FALSE) return S_FALSE;
        const HRESULT result = device.driver().require(outcome);
        if (FAILED(client)) throw Error::from_call("the client's end of the transfer", client);
        return result == WIA_STATUS_SKIP_ITEM ? S_OK : result;
    }

private:
    std::shared_ptr<Delivery> delivery_;
};

bool transfers_data(const ApplicationItem& item) {
    return (item.info().flags & (WiaItemTypeTransfer | WiaItemTypeFile)) != 0;
}

bool driver_acquires_children(const LoadedDevice& device, const ApplicationItem& folder) {
    const StateLock lock;
    return device.model() == DriverModel::wia2 &&
           (folder.properties().number(WIA_IPS_TRANSFER_CAPABILITIES).value_or(0) & WIA_TRANSFER_CHILDREN_SINGLE_SCAN);
}

// A client's item in a folder of files has no data of its own, unlike a region of a flatbed.
bool is_upload_target(const ApplicationItem& item) {
    return item.origin() == ApplicationItem::Origin::client &&
           !(item.driver_item()->flags() & WiaItemTypeProgrammableDataSource) &&
           !(item.info().flags & WiaItemTypeProgrammableDataSource);
}

// The item itself, or the leaves below it.
std::vector<ApplicationItem::Pointer> sources(const ApplicationItem::Pointer& item, bool children) {
    const StateLock lock;
    if (!children && !transfers_data(*item))
        throw Error::usage(
            cat(item->full_name(), " has no data to transfer: it lacks WiaItemTypeTransfer and WiaItemTypeFile"));
    if (!children) return {item};
    auto items = item->tree().walk(item);
    std::erase_if(items, [](const auto& one) {
        return !one->children().empty() || !transfers_data(*one) || is_upload_target(*one);
    });
    return items;
}

}  // namespace

Acquisition::Acquisition(LoadedDevice& owner, ApplicationItem& source, std::shared_ptr<Delivery> to_client)
    : device(owner), item(source), delivery(std::move(to_client)) {
    const StateLock lock;
    describe_image(item.properties(), context);
    compute_sizes(item.properties(), context);
    context.lItemSize = std::max<LONG>(item.properties().number(WIA_IPA_ITEM_SIZE).value_or(0), 0);
    minimum_buffer_size = item.properties().number(WIA_IPA_BUFFER_SIZE).value_or(0);
    stream = {item.info().name, item.full_name(), context.guidFormatID};
}

Outcome Acquisition::acquire(LONG flags) {
    const Outcome outcome = call_wia("drvAcquireItemData", [&](Call& call, LONG* device_error) {
        call.note("item", item.full_name())
            .note("flags", flags)
            .note("format", context.guidFormatID)
            .note("tymed", context.tymed);
        return device.driver().wia().drvAcquireItemData(item.context(), flags, &context, device_error);
    });
    const auto lock = delivery->lock();
    const std::string returned = hresult_name(outcome.result);
    if (told == S_FALSE)
        expect(transfer_12, outcome.result == S_FALSE, item.full_name(),
               "a callback returned S_FALSE, but drvAcquireItemData returned ", returned);
    if (FAILED(told))
        expect(transfer_17, outcome.failed(), item.full_name(), "a callback or stream failed with ", hresult_name(told),
               ", but drvAcquireItemData returned ", returned);
    return outcome;
}

void Acquisition::expect_released(int references) const {
    expect(memory_09, references == 0, item.full_name(),
           references > 0 ? "the callback had not been released when drvAcquireItemData returned"
                          : "the callback was released more often than it was referenced");
}

HRESULT download(LoadedDevice& device, const ApplicationItem::Pointer& item, const TransferOptions& options,
                 TransferClient& client) {
    const bool by_driver = options.children && driver_acquires_children(device, *item);
    const auto items = by_driver ? std::vector{item} : sources(item, options.children);
    const LONG flags = WIA_MINIDRV_TRANSFER_DOWNLOAD | (by_driver ? WIA_MINIDRV_TRANSFER_ACQUIRE_CHILDREN : 0);
    const OpenDelivery delivery(client);
    return delivery.conclude(device, with_device_lock(device, *item, [&] {
                                 Outcome outcome;
                                 for (const auto& source : items) {
                                     if (outcome.failed() || outcome.result == S_FALSE || delivery.verdict() != S_OK)
                                         break;
                                     outcome = source->initialize();
                                     if (outcome.failed()) break;
                                     Acquisition acquisition(device, *source, delivery.get());
                                     outcome = device.model() == DriverModel::wia2
                                                   ? acquire_streams(acquisition, flags, 0)
                                                   : acquire_bands(acquisition, options);
                                 }
                                 return outcome;
                             }));
}

HRESULT upload(LoadedDevice& device, ApplicationItem& item, std::uint64_t size, TransferClient& client) {
    if (device.model() != DriverModel::wia2) throw Error(E_NOTIMPL, "a WIA 1.0 driver takes no uploads (E_NOTIMPL)");
    const OpenDelivery delivery(client);
    return delivery.conclude(device, with_device_lock(device, item, [&] {
                                 Acquisition acquisition(device, item, delivery.get());
                                 return acquire_streams(acquisition, WIA_MINIDRV_TRANSFER_UPLOAD, size);
                             }));
}

}  // namespace wia
