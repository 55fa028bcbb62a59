#include "exchanges.hpp"

namespace wia::usb {
namespace {

constexpr std::size_t longest_poll = 256;
constexpr std::size_t most_replies = 4;

}  // namespace

RequestKey key_of(Endpoint endpoint, const Setup& setup, View data) {
    if (data.size() > longest_poll) return {};
    RequestKey key(1, static_cast<char>(endpoint));
    if (endpoint == Endpoint::control) key.append(setup.bytes().begin(), setup.bytes().end());
    return key.append(data.begin(), data.end());
}

ExchangeCursor::ExchangeCursor(const CaptureFile& file, BusAddress device) : file_(&file), transfers_(file, device) {
    // What comes before the first request answers nothing.
    advance();
    advance();
}

void ExchangeCursor::advance() {
    using Kind = RecordedTransfer::Kind;
    const auto is_short = [](const RecordedTransfer& one) {
        return one.size <= longest_poll && one.size <= one.captured;
    };
    Exchange exchange{following_.value_or(RecordedTransfer())};
    RecordedTransfer& request = exchange.request;
    const bool exists = std::exchange(following_, std::nullopt).has_value();
    const bool reads = request.kind == Kind::control && request.setup.is_in();
    bool is_poll = is_short(request);
    if (is_poll || reads)
        exchange.key = key_of(request.endpoint, request.setup, reads ? Bytes() : request.data(*file_));
    if (is_poll && reads) exchange.answer = {{Endpoint::control, request.status, request.data(*file_)}};

    while (const auto transfer = transfers_.next()) {
        if (transfer->kind == Kind::refusal && transfer->endpoint == request.endpoint)
            request.status = transfer->status;
        if (transfer->kind == Kind::write || (transfer->kind == Kind::control && !transfer->setup.is_standard())) {
            following_ = transfer;
            exchange.end = transfer->packet;
            break;
        }
        if (transfer->kind != Kind::read || transfer->type != PipeType::bulk || reads) continue;
        if (transfer->was_given_up() && transfer->size == 0) continue;
        exchange.brings_data = true;
        is_poll = is_poll && is_short(*transfer) && exchange.answer.size() < most_replies;
        if (is_poll) exchange.answer.push_back({transfer->endpoint, transfer->status, transfer->data(*file_)});
    }
    if (!is_poll) exchange.answer.clear();
    current_ = exists ? std::optional(std::move(exchange)) : std::nullopt;
}

}  // namespace wia::usb
