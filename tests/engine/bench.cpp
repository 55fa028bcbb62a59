#include "bench.hpp"

namespace wia::test {
namespace {

// DllGetClassObject takes no argument of ours.
std::function<std::unique_ptr<drivers::ComObject>()> make_driver;

HRESULT WINAPI get_class_object(REFCLSID wanted, REFIID id, LPVOID* object) {
    static const drivers::DriverClass own{GUID{}, [] { return make_driver(); }};
    return drivers::get_class_object(own, wanted, id, object);
}

}  // namespace

void Record::add(Words& list, std::string entry) {
    const std::lock_guard lock(mutex_);
    list.push_back(std::move(entry));
}

Words Record::take(Words& list) {
    const std::lock_guard lock(mutex_);
    return std::exchange(list, {});
}

void Record::on_call(const CallRecord& call) {
    std::string line = call.name;
    for (const auto& [name, value] : call.arguments) line += cat(' ', name, '=', value);
    add(trace_, cat(line, ": ", hresult_name(call.result)));
}

Bench::Bench(Script script, Installation installation) {
    script.enter = [this, own = script.enter](const std::string& call) {
        record.on_driver_call(call);
        return own ? own(call) : S_OK;
    };
    script.init_item = [this, own = script.init_item](BYTE* context) {
        if (root_context_) return own ? own(context) : S_OK;
        root_context_ = context;
        return S_OK;
    };
    make_driver = [&] {
        auto made = std::make_unique<ScriptedDriver>(script);
        driver = made.get();
        return made;
    };
    CallLog::set_tracing(false);
    device_ = std::make_unique<LoadedDevice>(std::move(installation),
                                             DriverModule{get_class_object, drivers::can_unload_now}, record);
    connections_ = std::make_unique<Connections>(*device_);
    client = &connect();
}

ItemId Bench::item(std::string_view name) const {
    for (const ItemInfo& info : client->enumerate()) {
        if (info.name == name) return info.item;
    }
    throw Error::usage(cat("no item ", name));
}

BYTE* Bench::flatbed() {
    client->describe(item("Flatbed"));
    BYTE* context = nullptr;
    REQUIRE(wiasGetContextFromName(root_context_, 0, bstr(L"0000\\Root\\Flatbed"), &context) == S_OK);
    return context;
}

std::string Bench::valid(PROPID id) const {
    return valid_text(find_property(client->describe(item("Flatbed")), Level::child, cat(id)), Level::child);
}

HRESULT MemoryClient::begin_stream(const StreamInfo& stream) {
    const std::size_t asked = static_cast<std::size_t>(std::count_if(
        story.begin(), story.end(), [](const std::string& step) { return step.starts_with("WiaImgFmt"); }));
    story.push_back(guid_name(stream.format));
    const HRESULT reply = asked < stream_replies.size() ? stream_replies[asked] : S_OK;
    if (reply == S_OK) streams.emplace_back();
    return reply;
}

HRESULT MemoryClient::write(std::uint64_t offset, std::span<const std::uint8_t> bytes) {
    std::string& stream = streams.back();
    stream.resize(std::max(stream.size(), offset + bytes.size()));
    std::copy(bytes.begin(), bytes.end(), stream.begin() + static_cast<std::ptrdiff_t>(offset));
    return S_OK;
}

}  // namespace wia::test
