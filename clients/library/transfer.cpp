// One transfer: the daemon's messages and the shared memory, turned into calls on a sink.
#include <algorithm>

#include "session.hpp"

namespace wia {
namespace {

class MessageReader {
public:
    MessageReader(const SharedMemory& memory, TransferSink& sink) : memory_(memory), sink_(sink) {}

    HRESULT answer(const Json& message) {
        if (failure_) return code_;
        try {
            return deliver(message);
        } catch (const Error& error) {
            code_ = FAILED(error.code()) ? error.code() : E_FAIL;
            failure_ = std::current_exception();
        } catch (...) {
            failure_ = std::current_exception();
        }
        return code_;
    }

    // Also for a transfer that broke off. The sink's own failure is the cause of whatever followed it.
    void finish() {
        if (std::exchange(stream_open_, false)) sink_.end_stream(false);
        if (failure_) std::rethrow_exception(failure_);
    }

private:
    HRESULT deliver(const Json& message) {
        const auto& kind = message.at("kind").get_ref<const std::string&>();
        const auto slot = [&] {
            return memory_.slot(message.at("slot").get<std::size_t>(), message.at("length").get<std::size_t>());
        };
        if (kind == "stream") {
            const TransferSink::Choice choice = sink_.begin_stream(message.get<StreamInfo>());
            stream_open_ = choice == TransferSink::Choice::take;
            return stream_open_ ? S_OK : choice == TransferSink::Choice::skip ? WIA_STATUS_SKIP_ITEM : S_FALSE;
        }
        if (kind == "status")
            return sink_.device_status_at(message.at("status").get<HRESULT>(), message.value("percent", 0));
        if (kind == "progress") sink_.progress(message.at("percent").get<int>());
        if (!stream_open_) return S_OK;
        if (kind == "data") sink_.write(message.at("offset").get<std::uint64_t>(), slot());
        if (kind == "read") sink_.read(message.at("offset").get<std::uint64_t>(), slot());
        if (kind == "resize") sink_.resize(message.at("size").get<std::uint64_t>());
        if (kind == "page") sink_.new_page();
        if (kind == "end") {
            stream_open_ = false;
            sink_.end_stream(message.at("whole").get<bool>());
        }
        return S_OK;
    }

    const SharedMemory& memory_;
    TransferSink& sink_;
    bool stream_open_ = false;
    std::exception_ptr failure_;
    HRESULT code_ = E_FAIL;
};

class BytesSource final : public TransferSink {
public:
    explicit BytesSource(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

    void read(std::uint64_t offset, std::span<std::uint8_t> bytes) override {
        if (offset > bytes_.size() || bytes.size() > bytes_.size() - offset)
            throw Error(STG_E_READFAULT, "the driver reads past the end of the upload");
        std::copy_n(bytes_.data() + offset, bytes.size(), bytes.data());
    }

private:
    std::span<const std::uint8_t> bytes_;
};

}  // namespace

void TransferSink::read(std::uint64_t, std::span<std::uint8_t>) {
    throw Error(STG_E_ACCESSDENIED, "the driver reads from a stream that can only be written");
}

HRESULT DeviceLink::transfer(std::string_view method, Json params, TransferSink& sink) {
    params["connection"] = id;
    if (!memory) memory.emplace(memory_path, slot_count * slot_bytes);
    MessageReader reader(*memory, sink);
    Json result;
    try {
        result = session->transfer(method, params, [&](const Json& message) { return reader.answer(message); });
    } catch (const Error&) {
        reader.finish();
        throw;
    }
    reader.finish();
    return result.at("result").get<HRESULT>();
}

HRESULT Item::download(TransferSink& sink, const TransferOptions& options) const {
    Json params = options;
    params["item"] = info_.item;
    return link_->transfer("download", std::move(params), sink);
}

HRESULT Item::upload(TransferSink& source, std::uint64_t size, const TransferOptions& options) const {
    Json params = options;
    params["item"] = info_.item;
    params["size"] = size;
    return link_->transfer("upload", std::move(params), source);
}

HRESULT Item::upload(std::span<const std::uint8_t> bytes) const {
    BytesSource source(bytes);
    return upload(source, bytes.size());
}

}  // namespace wia
