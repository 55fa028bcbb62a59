#pragma once

#include "transfer_client.hpp"

namespace wia {

// Stands before the real client of a transfer, and answers the driver with the faults that were asked for.
class AwkwardClient final : public TransferClient {
public:
    AwkwardClient(TransferClient& client, const TransferFaults& faults) : client_(client), faults_(faults) {}

    ClientHabits habits() const override {
        return {faults_.prefill, faults_.move_position, faults_.forward_only, faults_.no_callback};
    }
    HRESULT hear_callback() override { return is_due(Point::callback) ? faults_.result : S_OK; }
    HRESULT begin_stream(const StreamInfo& stream) override {
        if (!is_due(Point::next_stream)) return client_.begin_stream(stream);
        return faults_.result == S_OK ? no_stream : faults_.result;
    }
    HRESULT write(std::uint64_t offset, std::span<const std::uint8_t> bytes) override {
        return is_due(Point::stream_access) ? faults_.result : client_.write(offset, bytes);
    }
    HRESULT read(std::uint64_t offset, std::span<std::uint8_t> bytes) override {
        return is_due(Point::stream_access) ? faults_.result : client_.read(offset, bytes);
    }

    bool cancelled() override { return client_.cancelled(); }
    HRESULT resize(std::uint64_t size) override { return client_.resize(size); }
    HRESULT new_page() override { return client_.new_page(); }
    HRESULT end_stream(bool whole) override { return client_.end_stream(whole); }
    HRESULT progress(LONG percent) override { return client_.progress(percent); }
    HRESULT device_status(HRESULT status, LONG percent) override { return client_.device_status(status, percent); }

private:
    using Point = TransferFaults::Point;

    bool is_due(Point point) { return point == faults_.point && ++occurrences_ == faults_.occurrence; }

    TransferClient& client_;
    TransferFaults faults_;
    std::uint32_t occurrences_ = 0;
};

}  // namespace wia
