#include "connection.hpp"

#include <algorithm>

#include <wia/limits.hpp>

#include "compatibility.hpp"
#include "handover.hpp"
#include "linux_calls.hpp"
#include "settings.hpp"

namespace wia::windows {
namespace {

// Gives the last item with data that they name.
ItemId apply_settings(const Device& device) {
    ItemId named = ItemId::none;
    for (std::size_t number = 0;; ++number) {
        const std::vector<std::string> lines = split(variable(setting_variable(number)), '\n');
        if (lines.size() < 3) return named;
        const Item item = device.item(lines[0]);
        item.set(lines[1], join({lines.begin() + 2, lines.end()}, "\n"));
        if (has_data(item.info())) named = item.info().item;
    }
}

}  // namespace

Connection::Connection(std::string_view device_id, DriverModel application)
    : application_(application),
      service_(reach_daemon()),
      listed_(device_with_id(service_, device_id)),
      device_(service_.open(listed_.name)),
      extensions_(service_.extensions(listed_.name)),
      own_(device_) {
    if (listed_.name == variable(device_variable)) named_ = apply_settings(device_);
    shown_ = application == device_.model() ? std::make_unique<View>(device_)
             : application == DriverModel::wia1
                 ? show_as_wia1(device_, named_)
                 : show_as_wia2(device_, listed_.installation.type == StiDeviceTypeScanner);
    service_.listeners().idle = [this] { aside([] {}); };
}

void Connection::use(const std::function<void()>& work) {
    ++waiting_;
    std::unique_lock lock(mutex_);
    --waiting_;
    for (;;) {
        try {
            return work();
        } catch (const Error& error) {
            last_error_ = error.what();
            if (error.code() != WIA_ERROR_BUSY || transferring_thread_ == 0 ||
                transferring_thread_ == GetCurrentThreadId() ||
                !transfer_ended_.wait_for(lock, std::chrono::seconds(limits::timeout_seconds),
                                          [this] { return transferring_thread_ == 0; }))
                throw;
        }
    }
}

HRESULT Connection::transfer(const std::function<HRESULT()>& work) {
    const auto end = [](Connection* self) {
        const std::lock_guard lock(self->cancel_mutex_);
        self->transferring_thread_ = 0;
        self->cancelled_ = false;
        self->service_.clear_interrupt();
        self->transfer_ended_.notify_all();
    };
    HRESULT result = S_OK;
    use([&] {
        if (transferring_thread_ != 0) throw Error::from_call("the transfer", WIA_ERROR_BUSY);
        transferring_thread_ = GetCurrentThreadId();
        const std::unique_ptr<Connection, decltype(end)> running(this);
        result = work();
        if (cancelled_) result = S_FALSE;
    });
    return result;
}

void Connection::aside(const std::function<void()>& work) {
    const auto resume = [](Connection* self) {
        // A mutex is not fair.
        if (self->waiting_ > 0) Sleep(1);
        self->mutex_.lock();
    };
    mutex_.unlock();
    const std::unique_ptr<Connection, decltype(resume)> away(this);
    work();
}

void Connection::cancel() {
    const std::lock_guard lock(cancel_mutex_);
    if (transferring_thread_ != 0 && !cancelled_.exchange(true)) service_.interrupt();
}

std::string Connection::last_error() {
    std::string text;
    use([&] { text = last_error_; });
    return text;
}

ItemHandle ItemHandle::open(std::string_view device_id, DriverModel application) {
    try {
        const auto connection = std::make_shared<Connection>(device_id, application);
        return {connection, &connection->shown(), connection->shown().nodes().at(0)};
    } catch (const Error& error) {
        tell(cat("the application cannot open a device: ", error.what()));
        throw;
    }
}

std::vector<ItemHandle> ItemHandle::find_all(const std::function<bool(const ItemInfo&)>& wanted) const {
    std::vector<ItemHandle> found;
    connection->use([&] {
        for (Node& one : view->nodes()) {
            if (wanted(one.info)) found.push_back({connection, view, std::move(one)});
        }
    });
    return found;
}

std::optional<ItemHandle> ItemHandle::find(const std::function<bool(const ItemInfo&)>& wanted) const {
    std::vector<ItemHandle> found = find_all(wanted);
    return found.empty() ? std::nullopt : std::optional(std::move(found.front()));
}

ItemHandle ItemHandle::handle_of(const Item& made) const {
    return {connection, view, {.item = made, .source = node.source}};
}

ItemHandle ItemHandle::current_source() const {
    ItemHandle source = *this;
    if (!has_data(node.info)) connection->use([&] { source.node = view->current_source(connection->named_item()); });
    return source;
}

ItemHandle ItemHandle::for_extensions() const {
    if (view == &connection->for_extensions()) return *this;
    return {connection, &connection->for_extensions(), {with_item(std::identity())}};
}

std::vector<PropertyInfo> ItemHandle::describe() const {
    std::vector<PropertyInfo> infos;
    connection->use([&] {
        for (ShownProperty& property : view->properties(node)) infos.push_back(std::move(property.info));
    });
    return infos;
}

std::vector<Value> ItemHandle::read(const std::vector<PROPID>& ids) const {
    std::vector<Value> values;
    connection->use([&] { values = view->read(node, ids); });
    return values;
}

void ItemHandle::write(const std::vector<Assignment>& assignments) const {
    connection->use([&] { view->write(node, assignments); });
}

bool ItemHandle::restore(std::vector<Assignment> settings) const {
    const std::vector<PropertyInfo> infos = describe();
    std::erase_if(settings, [&](const Assignment& setting) {
        const auto info = std::ranges::find(infos, setting.id, &PropertyInfo::id);
        return info == infos.end() || !info->writable();
    });
    return wia::restore(
        settings, [&](const auto& ids) { return read(ids); }, [&](const auto& some) { write(some); });
}

std::vector<WIA_FORMAT_INFO> ItemHandle::formats() const {
    std::vector<WIA_FORMAT_INFO> offered;
    connection->use([&] { offered = view->formats(node); });
    return offered;
}

}  // namespace wia::windows
