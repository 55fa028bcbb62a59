// What each action does.
#include <wia/text.hpp>

#include "hardware_actions.hpp"
#include "inspection.hpp"
#include "messages.hpp"
#include "number_setting.hpp"

namespace wia::inspector {

constexpr std::int32_t preview_dpi = 75;
constexpr std::chrono::minutes longest_hardware_action{5};

class Inspection::Progress final : public SinkRelay {
public:
    Progress(Inspection& owner, TransferSink& sink) : SinkRelay(sink), owner_(owner) { progress(0); }
    ~Progress() override {
        owner_.progress_.reset();
        owner_.service_->clear_interrupt();
    }

    Choice begin_stream(const StreamInfo& stream) override {
        ++streams_;
        return sink_.begin_stream(stream);
    }
    void new_page() override { ++streams_; }

    void progress(int percent) override {
        const std::optional now(std::pair(std::max(streams_, 1), percent));
        if (std::exchange(owner_.progress_, now) != now) owner_.post_status();
    }

    HRESULT device_status_at(HRESULT status, int) override {
        if (std::exchange(status_, status) != status)
            owner_.journal_.note("the device reports " + hresult_name(status));
        return WIA_STATUS_NOT_HANDLED;
    }

private:
    Inspection& owner_;
    int streams_ = 0;
    HRESULT status_ = S_OK;
};

std::string Inspection::title_of(const Action& action) const {
    const std::string target = path(action.item);
    switch (action.kind) {
    case Action::Kind::select: return "Read " + target;
    case Action::Kind::write: {
        const Level level = target == "Root" ? Level::root : Level::child;
        return cat("Set ", property_symbol(action.property, level), " to ", action.value, " on ", target);
    }
    case Action::Kind::area: return "Select an area of " + target;
    case Action::Kind::preview: return "Preview " + target;
    case Action::Kind::scan: return "Scan " + target;
    case Action::Kind::command: return "Send " + action.value;
    case Action::Kind::analyze: return "Analyse " + target;
    case Action::Kind::remove: return "Delete " + target;
    case Action::Kind::hardware: return "Hardware: " + action.value;
    case Action::Kind::pnp: return "Plug and power: " + action.value;
    case Action::Kind::reload: break;
    }
    return "Load the driver again";
}

void Inspection::carry_out(const Action& action) {
    const std::string target = path(action.item);
    switch (action.kind) {
    case Action::Kind::select: selected_ = action.item; return void(item(action).properties());
    case Action::Kind::write: return write(action);
    case Action::Kind::area:
        return setting([&] {
            const Source source = source_at(device(), item(action));
            source.select_inches(across, action.x.start, action.x.length);
            source.select_inches(down, action.y.start, action.y.length);
        });
    case Action::Kind::preview: return preview(action);
    case Action::Kind::scan: return scan(action);
    case Action::Kind::command: {
        const std::optional<GUID> command = parse_guid(action.value);
        if (!command) throw Error::usage(in_quotes(action.value) + " is no command");
        return scripted({"command", action.value}, [&] { device().root().command(*command); });
    }
    case Action::Kind::analyze: return scripted({"analyze", target}, [&] { item(action).analyze(); });
    case Action::Kind::remove: return scripted({"delete", target}, [&] { item(action).remove(); });
    case Action::Kind::hardware: return work_hardware(action);
    case Action::Kind::pnp: {
        const PnpEvent event = parse_pnp_event(action.value);
        if (!service_) connect();
        scripted({"pnp", action.value}, [&] { service_->cause(event, info_.id); });
        if (event == PnpEvent::disconnect) lose("the device is unplugged");
        if (event == PnpEvent::connect && !device_) open();
        return;
    }
    case Action::Kind::reload: break;
    }
    lose("the driver is being loaded");
    try {
        if (service_) service_->unload(info_.id);
    } catch (const Error& error) {
        journal_.fail(error.what());
    }
    // A new private daemon also reads the INF and the check settings again, but would start a recording afresh.
    if (!options_.records_usb) service_.reset();
    loaded_stamp_ = files_stamp();
    lost_.clear();
    journal_.comment("The driver was loaded again, and the settings repeated.");
    for (const char* event : {"disconnect", "connect"}) journal_.repeat_with({"try", "pnp", event});
    open();
}

void Inspection::write(const Action& action) {
    const Item& target = item(action);
    const std::string property = property_symbol(action.property, target.level());
    try {
        setting([&] { target.set(property, action.value); });
    } catch (const Error& error) {
        watches_[action.item].note_refusal(action.property, error.what());
        journal_.repeat_with({"try", "set", path(action.item), cat(property, '=', action.value)});
        throw;
    }
}

HRESULT Inspection::acquire(const Item& source, const std::function<void(Page)>& take) {
    PageCollector collector(take, gallery_.folder());
    Progress progress(*this, collector);
    const HRESULT result = source.scan(progress);
    if (result != S_OK) journal_.note(result == S_FALSE ? "it was cancelled" : "the feeder is empty");
    return result;
}

// On a connection of its own, so that the user's settings stay as they are.
void Inspection::preview(const Action& action) {
    const Device other = service_->open(device().id());
    const Source source = source_at(other, other.item(action.item));
    source.select_resolution(preview_dpi);
    for (const AxisProperties& axis : {across, down}) source.select_inches(axis, 0, source.length(axis));
    write_nearest(source.controls, WIA_IPS_PREVIEW, WIA_PREVIEW_SCAN);
    acquire(source.item, [&](const Page& page) { gallery_.add_preview(page, action.item); });
}

void Inspection::scan(const Action& action) {
    const Item& source = item(action);
    bool all_pictures = true;
    const auto repeat = [&](bool may_fail) {
        const std::string file = cat("inspect-", ++scans_, all_pictures ? ".png" : "");
        const std::vector<std::string> words{"try", "scan", path(action.item), "-o", file};
        journal_.repeat_with({words.begin() + (may_fail ? 0 : 1), words.end()});
    };
    try {
        if (acquire(source, [&](const Page& page) { all_pictures &= gallery_.add(page); }) == S_FALSE)
            journal_.comment("The next scan was cancelled.");
    } catch (const Error&) {
        repeat(true);
        throw;
    }
    repeat(false);
}

void Inspection::work_hardware(const Action& action) {
    const auto named = std::ranges::find_if(hardware_, [&](const HardwareAction& known) {
        return action.value == action_names[static_cast<std::size_t>(known.kind)];
    });
    if (named == hardware_.end()) throw Error::usage("the check settings have no action " + in_quotes(action.value));
    const HardwareAction how = check::expand(*named, action.number, action_folder_->path());
    const auto work = [&] { check::perform(how, device(), longest_hardware_action, options_.interrupted); };
    if (how.means == HardwareAction::Means::command) return scripted({"command", how.target}, work);
    if (how.means == HardwareAction::Means::property) {
        const Setting written = parse_setting(cat(how.target, '=', how.value));
        return scripted({"set", written.item.value_or("Root"), cat(written.property, '=', written.value)}, work);
    }
    journal_.comment("Here this ran in /bin/sh: " + how.target);
    work();
}

}  // namespace wia::inspector
