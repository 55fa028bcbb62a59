#pragma once

#include <atomic>
#include <condition_variable>

#include "devices.hpp"
#include "view.hpp"

namespace wia::windows {

// One CreateDevice, with a socket of its own. Any number of threads may use it.
class Connection {
public:
    Connection(std::string_view device_id, DriverModel application);

    const Device& device() const { return device_; }
    const std::vector<Extension>& extensions() const { return extensions_; }
    View& shown() const { return *shown_; }
    // What a filter sees, even in a WIA 1.0 application.
    View& for_extensions() { return application_ == DriverModel::wia2 ? *shown_ : own_; }
    // The last item that --set has named, or none.
    ItemId named_item() const { return named_; }

    // All use of the device and its views goes through this. What a transfer on another thread prevents, waits.
    void use(const std::function<void()>& work);
    // The same for a transfer, which gives S_FALSE if it was cancelled.
    HRESULT transfer(const std::function<HRESULT()>& work);
    // Within a transfer: lets go of the connection, as one must to call the application.
    void aside(const std::function<void()>& work);

    // Does nothing unless a transfer runs.
    void cancel();
    bool cancelled() const { return cancelled_; }
    // The message of the last failure.
    std::string last_error();

private:
    DriverModel application_;
    Service service_;
    ListedDevice listed_;
    Device device_;
    std::vector<Extension> extensions_;
    ItemId named_ = ItemId::none;
    View own_;
    std::unique_ptr<View> shown_;

    std::mutex mutex_;
    std::atomic<int> waiting_ = 0;
    std::condition_variable transfer_ended_;
    std::string last_error_;
    std::mutex cancel_mutex_;
    std::atomic<DWORD> transferring_thread_ = 0;
    std::atomic<bool> cancelled_ = false;
};

// An item as an application holds it. Each method takes its turn on the connection.
struct ItemHandle {
    std::shared_ptr<Connection> connection;
    View* view;  // One of the connection's.
    Node node;

    // The root of a new connection. A failure is told to the user too.
    static ItemHandle open(std::string_view device_id, DriverModel application);

    // Gives what `work` makes of the driver's item.
    template <class Work>
    auto with_item(Work work) const {
        std::optional<std::decay_t<decltype(work(node.item))>> result;
        connection->use([&] { result = work(view->enter(node)); });
        return std::move(result.value());
    }

    std::vector<ItemHandle> find_all(const std::function<bool(const ItemInfo&)>& wanted) const;
    std::optional<ItemHandle> find(const std::function<bool(const ItemInfo&)>& wanted) const;
    // For an item that the driver has just made.
    ItemHandle handle_of(const Item& made) const;
    ItemHandle current_source() const;
    ItemHandle for_extensions() const;

    std::vector<PropertyInfo> describe() const;
    std::vector<Value> read(const std::vector<PROPID>& ids) const;
    Value get(PROPID id) const { return read({id}).at(0); }
    void write(const std::vector<Assignment>& assignments) const;
    // As wia::restore, leaving out what is absent or cannot be written.
    bool restore(std::vector<Assignment> settings) const;
    std::vector<WIA_FORMAT_INFO> formats() const;
};

}  // namespace wia::windows
