// The life of the connection, and what the page is told of it.
#include "inspection.hpp"

#include <wia/text.hpp>

#include "hardware_actions.hpp"

namespace wia::inspector {

constexpr int most_events_at_once = 100;

Inspection::Inspection(const Options& options, Board& board)
    : options_(options), board_(board), journal_(board, options.command), gallery_(board) {
    connect();
    const auto failure = attempt("Load the driver", [&] { open(); });
    if (failure && failure->blame() == Error::Blame::user) throw Error(*failure);
}

Inspection::~Inspection() {
    // The connection's last words would find members that are gone.
    if (service_) service_->listeners() = {};
}

void Inspection::connect() {
    service_ = options_.connect({});
    info_ = service_->device(options_.device);
    const CheckSettings settings = service_->check_settings(info_.id);
    hardware_ = settings.actions;
    std::ranges::sort(hardware_, {}, &HardwareAction::kind);
    // Values that name the actions' folder are how those reach the hardware. The others are for the checker alone.
    action_folder_.emplace(check::plain_temporary_folder(), "wia-actions");
    std::vector<std::string> data;
    for (const std::string& value : settings.data) {
        if (value.find("%t") != std::string::npos) data.push_back(check::expand(value, 1, action_folder_->path()));
    }
    if (!data.empty() && service_->is_private()) service_ = options_.connect(data);
    loaded_stamp_ = files_stamp();
    listen();
}

void Inspection::listen() {
    Listeners& listeners = service_->listeners();
    listeners.call = [this, to_file = listeners.call](const CallRecord& call) {
        if (to_file) to_file(call);
        if (call.device == info_.id) journal_.add(call);
        heed_cancel();
    };
    listeners.call_start = [this, to_terminal = listeners.call_start](const CallRecord& call) {
        if (to_terminal) to_terminal(call);
        if (call.device == info_.id) journal_.add_start(call);
    };
    listeners.crash = [this, to_file = listeners.crash](const Crash& crash) {
        if (to_file) to_file(crash);
        if (crash.device != info_.id) return;
        journal_.add(crash);
        lost_ = crash.message;
    };
    listeners.finding = [this](const Finding& finding) { journal_.add(finding); };
    listeners.notice = [this](std::string_view text) { journal_.note(std::string(text)); };
    listeners.idle = [this] { heed_cancel(); };
    listeners.write = [this](const ItemInfo& written, const std::vector<Assignment>& assignments) {
        if (!setting_) return;
        const Level level = written.item == ItemId::root ? Level::root : Level::child;
        std::vector<std::string> words{"set", path(written.full_name)};
        for (const Assignment& one : assignments) {
            words.push_back(cat(property_symbol(one.id, level), '=', value_text(one.id, level, one.value)));
            watches_[written.full_name].note_write(one);
        }
        journal_.repeat_with(words);
        settings_.push_back({written.full_name, assignments});
    };
    service_->trace();
}

// A new connection has the driver's defaults, so it gets the user's writes again, in their order.
void Inspection::open() {
    watches_.clear();
    ++connections_;
    try {
        if (!service_) connect();
        device_ = service_->open(info_.id);
        service_->watch(info_.id);
        items_ = device_->items();
    } catch (const Error& error) {
        lose(error.what());
        throw;
    }
    lost_.clear();
    paths_ = item_paths(items_);
    if (!std::exchange(opened_before_, true)) {
        if (has_image_filter(*service_, *device_))
            journal_.note(
                "the driver's image filter is not applied here, so settings such as brightness may have no effect");
        return setting([&] {
            for (const Setting& one : options_.settings) holder_of(one).set(one.property, one.value);
        });
    }
    const std::vector<Write> earlier = std::exchange(settings_, {});
    for (const Write& one : earlier) {
        try {
            setting([&] { items_[index_of(one.item)].write(one.assignments); });
        } catch (const Error& error) {
            journal_.fail(cat("a setting of ", one.item, " was not repeated: ", error.what()));
            // The next build of the driver may survive it.
            if (!lost_.empty()) return void(settings_ = earlier);
        }
    }
}

Item Inspection::holder_of(const Setting& setting) const {
    if (setting.item) return device().item(*setting.item);
    try {
        find_property(device().root().describe(), Level::root, setting.property);
    } catch (const Error&) {
        return device().first_source();
    }
    return device().root();
}

void Inspection::lose(const std::string& reason) {
    if (lost_.empty()) lost_ = reason;
    items_.clear();
    device_.reset();
}

void Inspection::setting(const std::function<void()>& step) {
    const auto end = [](bool* flag) { *flag = false; };
    const std::unique_ptr<bool, decltype(end)> running(&(setting_ = true));
    step();
}

void Inspection::scripted(std::vector<std::string> words, const std::function<void()>& step) {
    try {
        step();
    } catch (const Error&) {
        words.insert(words.begin(), "try");
        journal_.repeat_with(words);
        throw;
    }
    journal_.repeat_with(words);
}

std::optional<Error> Inspection::attempt(const std::string& title, const std::function<void()>& work) {
    journal_.begin(doing_ = title);
    post_status();
    std::optional<Error> failure;
    try {
        work();
    } catch (const Error& error) {
        journal_.fail(failure.emplace(error).what());
    }
    journal_.mute();
    refresh();
    journal_.end();
    doing_.clear();
    post_status();
    return failure;
}

void Inspection::perform(const Action& action) {
    cancelled_ = false;
    if (const auto watch = watches_.find(action.item.empty() ? selected_ : action.item); watch != watches_.end())
        watch->second.start_action();
    attempt(title_of(action), [&] { carry_out(action); });
}

void Inspection::look_around() {
    int events = 0;
    try {
        for (; service_ && events < most_events_at_once; ++events) {
            const std::optional<Event> event = service_->next_event(std::chrono::milliseconds(0));
            if (!event) break;
            journal_.add(*event);
        }
    } catch (const Error& error) {
        journal_.fail(error.what());
        lose(error.what());
        service_.reset();
    }
    if (events > 0 || (device_ && !lost_.empty())) refresh();
    post_status();
}

void Inspection::refresh() {
    try {
        if (!lost_.empty()) lose(lost_);
        if (!device_) return;
        items_ = device_->items();
    } catch (const Error& error) {
        return lose(error.what());
    }
    paths_ = item_paths(items_);
    board_.post("tree", "", tree_view(items_));
    if (std::ranges::none_of(items_, [&](const Item& one) { return one.info().full_name == selected_; })) {
        const auto has_data = [](const Item& one) { return (one.info().flags & WiaItemTypeFile) != 0; };
        const auto first = std::ranges::find_if(items_, has_data);
        selected_ = (first == items_.end() ? items_.front() : *first).info().full_name;
    }
    post_item();
}

void Inspection::post_item() {
    const Item& shown = items_[index_of(selected_)];
    const LONG flags = shown.info().flags;
    const bool is_child = shown.level() == Level::child;
    Json view = {{"item", selected_},
                 {"connection", connections_},
                 {"flags", symbolic(static_cast<ULONG>(flags), item_type_symbols)},
                 {"has_data", is_child && (flags & (WiaItemTypeTransfer | WiaItemTypeFile)) != 0},
                 {"analyzable", (flags & WiaItemTypeAnalyze) != 0},
                 {"deletable", false},
                 {"properties", Json::array()},
                 {"commands", Json::array()},
                 {"bed", nullptr},
                 {"problem", ""}};
    try {
        view["properties"] = watches_[selected_].view(shown);
        view["deletable"] = is_child && (value_or(shown, WIA_IPA_ACCESS_RIGHTS, 0) & WIA_ITEM_CAN_BE_DELETED) != 0;
        if (is_child) view["bed"] = bed_view(source_at(*device_, shown));
        for (const Capability& command : items_.front().capabilities().commands)
            view["commands"].push_back({{"name", command.name}, {"command", guid_name(command.guid)}});
    } catch (const Error& error) {
        view["problem"] = error.what();
    }
    board_.post("item", "", view);
}

void Inspection::post_status() {
    Json hardware = Json::array();
    for (const HardwareAction& action : hardware_) {
        hardware.push_back({{"name", action_names[static_cast<std::size_t>(action.kind)]},
                            {"how", action.value.empty() ? action.target : cat(action.target, '=', action.value)},
                            {"counts", (action.target + action.value).find("%n") != std::string::npos}});
    }
    board_.post("status", "",
                {{"name", info_.name},
                 {"driver", info_.driver},
                 {"host", info_.host},
                 {"model", device_ ? static_cast<int>(device_->model()) : 0},
                 {"lost", lost_},
                 {"rebuilt", files_stamp() != loaded_stamp_},
                 {"doing", doing_},
                 {"progress", progress_ ? Json{{"page", progress_->first}, {"percent", progress_->second}} : Json()},
                 {"hardware", hardware}});
}

std::string Inspection::files_stamp() const {
    std::string stamp;
    for (const std::filesystem::path& file : {std::filesystem::path(info_.driver), options_.package}) {
        std::error_code absent;
        stamp += cat(last_write_time(file, absent).time_since_epoch().count(), ' ');
    }
    return stamp;
}

void Inspection::heed_cancel() {
    if (progress_ && (cancelled_.exchange(false) || options_.interrupted())) service_->interrupt();
}

const Device& Inspection::device() const {
    if (!device_) throw Error(WIA_ERROR_OFFLINE, "there is no connection: " + lost_);
    return *device_;
}

std::size_t Inspection::index_of(const std::string& full_name) const {
    const auto found = std::ranges::find_if(items_, [&](const Item& one) { return one.info().full_name == full_name; });
    if (found == items_.end()) throw Error(WIA_ERROR_ITEM_DELETED, cat(device().id(), " has no item ", full_name));
    return static_cast<std::size_t>(found - items_.begin());
}

std::string Inspection::path(const std::string& full_name) const {
    for (std::size_t i = 0; i < items_.size(); ++i) {
        if (items_[i].info().full_name == full_name) return paths_[i];
    }
    return full_name;
}

}  // namespace wia::inspector
