// libFuzzer's way into our parsers. WIAD_FUZZ_TARGET picks one. Any input may be refused, but only by an exception
// that the real caller catches.
#include <sys/mman.h>

#include <map>

#include <wia/image.hpp>

#include "configuration.hpp"
#include "endorser.hpp"
#include "enumeration.hpp"
#include "inf_registry.hpp"
#include "replay.hpp"
#include "requests.hpp"
#include "rules/inf_judge.hpp"
#include "scripted_driver.hpp"

namespace wia::test {
namespace {

class Deaf final : public Observer {
    void on_event(const Event&) override {}
    void on_finding(const Finding&) override {}
    void on_log(LogLevel, std::string_view) override {}
    void on_call(const CallRecord&) override {}
    void on_exercised(Rule) override {}
};

std::unique_ptr<drivers::ComObject> make_driver() {
    return std::make_unique<ScriptedDriver>(ScriptedDriver::Script{.init_item = [](BYTE* context) {
        declare_long(context, WIA_IPS_XRES, 100);
        declare_long(context, WIA_IPA_ACCESS_RIGHTS, WIA_ITEM_RWD);
        declare_guid(context, WIA_IPA_FORMAT, WiaImgFmt_BMP);
        declare_text(context, WIA_PRIVATE_ITEMPROP, L"Text", L"");
        return wiasSetValidRangeLong(context, WIA_IPS_XRES, 75, 100, 600, 25);
    }});
}

HRESULT WINAPI get_class_object(REFCLSID wanted, REFIID id, LPVOID* object) {
    static const drivers::DriverClass own{GUID{}, make_driver};
    return drivers::get_class_object(own, wanted, id, object);
}

// Each line is a client's request, carried out by the host's own code on a real engine.
void protocol(std::string_view input) {
    Deaf observer;
    CallBoard board{};
    const CallLog log(observer, board);
    CallLog::set_tracing(true);
    LoadedDevice device({}, {get_class_object, drivers::can_unload_now}, observer);
    Connections connections(device);
    connections.open(ConnectionId{1}, "user");
    for (const std::string& line : split(input, '\n')) {
        const Json message = parse_message(line);
        if (dump(message) != Json::parse(line).dump()) std::abort();
        message.at("params").get<TransferOptions>();
        answer_request(connections.at(connection_of(message["params"])), message.at("method").get<std::string>(),
                       message["params"]);
    }
}

// An INF that loads must get a report, so the judge may not refuse anything.
void inf(std::string_view input) {
    const InfFile file("fuzz.inf", input);
    const std::vector<InfModel> models = read_models(file);
    for (const InfModel& model : models) {
        if (model.fault) return;
        InfRegistry(file, model.install, {}).values();
    }
    try {
        judge_inf(file, models, models.front());
        judge_inf(file, models, models.back());
    } catch (const Error&) {
        std::abort();
    }
}

void configuration(std::string_view input) { parse_configuration(std::string(input), "/devices.json"); }

void image(std::string_view input) {
    const auto reader = read_image(as_octets(input));
    for (int page = 0; page < 3 && (page == 0 || reader->next_page()); ++page) {
        Bytes row(reader->info().row_bytes());
        for (std::uint32_t y = 0; y < std::min(reader->info().height, 20U); ++y) reader->read_row(row);
    }
}

void endorser(std::string_view input) {
    const std::vector<std::string> parts = split(input, '\n');
    std::vector<EndorserToken> tokens;
    for (std::size_t i = 2; i < parts.size(); i += 2) tokens.push_back({to_wide(parts[i - 1]), to_wide(parts[i])});
    printable(to_utf8(expand_endorser_string(to_wide(parts.at(0)), tokens, {2000, 1, 0, 1, 0, 0, 0, 0}, 1)));
}

// A peer that says its piece one answer for each request, and hears nothing.
class Monologue final : public usb::Stream {
public:
    explicit Monologue(std::string_view input) : rest_(input.begin(), input.end()) {}

    bool read(usb::Buffer bytes) override {
        std::unique_lock lock(mutex_);
        if (bytes.size() == usb::Header::size)
            asked_.wait_for(lock, std::chrono::milliseconds(20), [this] { return requests_ > 1; }), --requests_;
        if (bytes.size() > rest_.size()) return false;
        std::copy_n(rest_.begin(), bytes.size(), bytes.begin());
        rest_.erase(rest_.begin(), rest_.begin() + std::ssize(bytes));
        return true;
    }

    bool write(usb::View) override {
        const std::lock_guard lock(mutex_);
        ++requests_;
        asked_.notify_all();
        return true;
    }

private:
    std::mutex mutex_;
    std::condition_variable asked_;
    int requests_ = 0;
    Bytes rest_;
};

// What a device sends to a host that reads from each of its pipes.
void usbip(std::string_view input) {
    const auto bus =
        std::make_shared<usb::Bus>(std::make_unique<Monologue>(input), std::nullopt, usb::Bus::Listeners());
    const usb::Descriptors descriptors = usb::enumerate(*bus, usb::never).descriptors;
    for (const usb::Pipe& pipe : descriptors.interfaces.front().pipes) {
        Bytes data(100);
        if (pipe.type == usb::PipeType::bulk || pipe.type == usb::PipeType::interrupt) bus->run({pipe, data}, {});
    }
    descriptors.function(descriptors.interfaces.back().number);
}

// The driver makes the recorded requests but for every fourth, and reads after each.
void capture(std::string_view input) {
    Descriptor memory(memfd_create("capture", MFD_CLOEXEC));
    if (!write_all(memory.get(), input)) std::abort();
    const usb::CaptureFile file(std::move(memory));
    Monologue host({});
    usb::DeviceServer server(host);
    usb::Replay replay(file, {}, server);
    replay.device();
    const usb::RecordedDevice device = usb::find_device(file, {});
    int count = 0;
    for (usb::ExchangeCursor at(file, device.address); at.get(); at.advance()) {
        const usb::RecordedTransfer& request = at.get()->request;
        const bool reads = request.type == usb::PipeType::control && request.setup.is_in();
        if (++count % 4 != 0)
            replay.handle({{.endpoint = reads ? usb::Endpoint{0x80} : request.endpoint,
                            .length = request.size,
                            .setup = request.setup},
                           reads ? Bytes() : request.data(file)});
        for (const auto& [endpoint, pipe] : device.pipes) {
            if (is_in(endpoint) && pipe.type == usb::PipeType::bulk)
                replay.handle({{.endpoint = endpoint, .length = pipe.packet_size}});
        }
    }
    if (replay.is_starving()) replay.feed_starving_read();
}

}  // namespace
}  // namespace wia::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace wia::test;
    static const std::map<std::string, void (*)(std::string_view)> targets{
        {"protocol", protocol}, {"inf", inf},           {"configuration", configuration},
        {"image", image},       {"endorser", endorser}, {"usbip", usbip},
        {"capture", capture}};
    static const char* chosen = std::getenv("WIAD_FUZZ_TARGET");
    static const auto target = targets.at(chosen ? chosen : "protocol");
    try {
        target(wia::as_text({data, size}));
    } catch (const wia::Error&) {
        return 0;
    } catch (const wia::Json::exception&) {
        if (target != protocol) throw;
    }
    return 0;
}
