// The host's main thread reads the channel and runs requests. A transfer runs beside it, so that replies, a cancel,
// power events and lookups still arrive. The daemon sends no other request until the transfer has been answered.
#include "host.hpp"

#include <cstdio>
#include <thread>

#include "awkward_client.hpp"
#include "channel_transfer.hpp"
#include "ledger.hpp"
#include "line_buffer.hpp"
#include "platform.hpp"
#include "port.hpp"
#include "requests.hpp"
#include "setbacks.hpp"
#include "usb_link.hpp"

namespace wia {

void DaemonChannel::send(std::string_view line) {
    const std::lock_guard lock(mutex_);
    if (!platform::write_channel(line)) lost();
}

void DaemonChannel::lost() {
    std::fputs("wia-host: the channel to the daemon has been closed\n", stderr);
    std::_Exit(3);
}

namespace {

struct FreeModule {
    void operator()(HMODULE module) const {
        call_driver("FreeLibrary", [&](Call&) { return FreeLibrary(module) ? S_OK : E_FAIL; });
    }
};

template <class Function>
void find_export(HMODULE module, const char* name, Function*& function) {
    function = reinterpret_cast<Function*>(reinterpret_cast<void (*)()>(GetProcAddress(module, name)));
}

template <class Answer>
std::string reply_line(const Json& id, Answer answer) {
    try {
        const std::string result = answer();
        if (const std::string limit = untold_limit(); !limit.empty())
            std::fprintf(stderr, "wia-host: the driver has reached a limit: %s\n", limit.c_str());
        return result_line(id, JsonText{result});
    } catch (const Error& error) {
        return error_line(id, with_usb_remedy(with_setbacks(error, false), false));
    } catch (const Json::exception& error) {
        return error_line(id, RpcCode::invalid_params, error.what());
    } catch (const std::exception& error) {
        return error_line(id, Error(E_FAIL, error.what()));
    }
}

class Host {
public:
    Host() = default;
    Host(const Host&) = delete;
    Host& operator=(const Host&) = delete;
    ~Host() { end_transfer(); }

    bool finished() const { return finished_; }

    void handle(const Json& message) {
        const auto& method = message.at("method").get_ref<const std::string&>();
        const Json& params = message.at("params");
        if (!message.contains("id")) return heed(method, params);
        if (method != "pnp" && !method.starts_with(stored_prefix)) end_transfer();
        if (method == "download" || method == "upload")
            return begin_transfer(message["id"], method == "upload", params);
        channel_.send(reply_line(message["id"], [&] { return answer(method, params); }));
    }

private:
    struct ImageChannel {
        std::string path;
        std::optional<SharedMemory> memory;  // Mapped at the first transfer.
    };

    LoadedDevice& device() {
        if (!device_) throw Error(E_UNEXPECTED, "no driver is loaded");
        return *device_;
    }

    Connections& connections() {
        if (!connections_) throw Error(E_UNEXPECTED, "no driver is loaded");
        return *connections_;
    }

    std::string answer(const std::string& method, const Json& params) {
        if (method == "load") return dump(load(params));
        if (method == "open") {
            needing_device([&] { connections().open(connection_of(params), params.at("user").get<std::string>()); });
            images_[connection_of(params)].path = platform::host_path(params.at("memory").get<std::string>());
        } else if (method == "close") {
            connections().close(connection_of(params));
            images_.erase(connection_of(params));
        } else if (method == "pnp") {
            const auto event = params.at("event").get<GUID>();
            if (event == WIA_EVENT_DEVICE_DISCONNECTED && usb_port_.is_attached()) usb_port_.bus().unplug();
            device().notify(event);
        } else if (method == "usb.fault") {
            if (usb_port_.is_attached()) usb_port_.bus().inject(params.get<UsbFault>());
        } else if (method == "unload") {
            connections_.reset();
            device_.reset();
            ledger::look_for_leaks();
            module_.reset();
            usb_port_.close();
            ledger::settle();
            finished_ = true;
        } else {
            return answer_request(connections().at(connection_of(params)), method, params);
        }
        return "null";
    }

    void heed(const std::string& method, const Json& params) {
        if (method == "trace") CallLog::set_tracing(params.at("on").get<bool>());
        if (!transfer_) return;
        if (method == "transfer.reply") transfer_->on_reply(params.at("result").get<HRESULT>());
        if (method == "cancel") {
            transfer_->on_cancel(params.at("abandon").get<bool>());
            device().notify(WIA_EVENT_CANCEL_IO);
        }
    }

    void needing_device(const std::function<void()>& step) const {
        try {
            step();
        } catch (const Error& error) {
            throw with_usb_remedy(with_setbacks(error, true), needs_usb_);
        }
    }

    Json load(const Json& params) {
        auto installation = params.at("installation").get<Installation>();
        log_.emplace(
            channel_,
            board_.emplace(platform::host_path(params.at("board").get<std::string>()), sizeof(CallBoard)).board());
        CallLog::set_tracing(params.at("trace").get<bool>());
        // Ends the extra time that the daemon allows a host to start in.
        CallLog::progress();
        set_up_usb(params.value("usb", Json()), installation, channel_);
        needs_usb_ = installation.usb_driver != UsbDriver::none;
        std::optional<Error> failure;
        call_driver("LoadLibrary", [&](Call&) {
            failure = platform::prepare_load(installation);
            if (failure) return failure->code();
            module_.reset(LoadLibraryW(to_wide(installation.driver).c_str()));
            if (!module_) failure = platform::load_failure(installation.driver);
            return failure ? failure->code() : S_OK;
        });
        if (failure) throw with_setbacks(*failure, true);
        DriverModule exports;
        find_export(module_.get(), "DllGetClassObject", exports.get_class_object);
        find_export(module_.get(), "DllCanUnloadNow", exports.can_unload_now);
        if (!exports.get_class_object)
            throw Error::usage(
                cat(installation.driver, " is not a WIA minidriver: it does not export DllGetClassObject"));
        needing_device([&] { connections_.emplace(device_.emplace(std::move(installation), exports, channel_)); });
        return {{"model", device().model()}};
    }

    void begin_transfer(const Json& id, bool upload, const Json& params) {
        const std::string refusal = reply_line(id, [&] {
            Connection& connection = connections().at(connection_of(params));
            ImageChannel& image = images_.at(connection_of(params));
            if (!image.memory) image.memory.emplace(image.path, slot_count * slot_bytes);
            transfer_.emplace(channel_, *image.memory);
            transfer_thread_ = std::thread([this, id, upload, params, &connection] {
                channel_.send(reply_line(id, [&] {
                    const auto options = params.get<TransferOptions>();
                    AwkwardClient client(*transfer_, options.faults);
                    const HRESULT result =
                        upload ? connection.upload(item_of(params), params.at("size").get<std::uint64_t>(), client)
                               : connection.download(item_of(params), options, client);
                    return dump({{"result", result}, {"symbol", hresult_name(result)}});
                }));
            });
            return "null";
        });
        if (!transfer_thread_.joinable()) channel_.send(refusal);
    }

    void end_transfer() {
        if (transfer_thread_.joinable()) transfer_thread_.join();
        transfer_.reset();
    }

    DaemonChannel channel_;
    std::optional<SharedMemory> board_;
    std::optional<CallLog> log_;
    std::unique_ptr<std::remove_pointer_t<HMODULE>, FreeModule> module_;
    std::optional<LoadedDevice> device_;
    std::optional<Connections> connections_;
    std::map<ConnectionId, ImageChannel> images_;
    std::optional<ChannelTransfer> transfer_;
    std::thread transfer_thread_;
    usb::Port& usb_port_ = usb::Port::instance();
    bool needs_usb_ = false;
    bool finished_ = false;
};

}  // namespace

int run_host() {
    Host host;
    LineBuffer lines;
    while (!host.finished()) {
        if (const auto line = lines.next()) {
            host.handle(parse_message(*line));
            continue;
        }
        const std::size_t count = platform::read_channel(lines.space());
        if (count == 0) DaemonChannel::lost();
        lines.commit(count);
    }
    return 0;
}

}  // namespace wia
