#include "replay.hpp"

#include <algorithm>

#include <wia/text.hpp>

namespace wia::usb {
namespace {

constexpr std::size_t most_questions = 16384;
constexpr std::size_t shown_bytes = 24;

Endpoint pipe_of(const Header& header) {
    return (address_of(header.endpoint) & 15) == 0 ? Endpoint::control : header.endpoint;
}

std::string request_text(PipeType type, Endpoint endpoint, const Setup& setup, View data) {
    if (type != PipeType::control) return cat(pipe_text(type, endpoint, false), ' ', bytes_text(data, shown_bytes));
    return cat(pipe_text(type, endpoint, setup.is_in()), " [", bytes_text(setup.bytes()), ']',
               data.empty() ? "" : ' ' + bytes_text(data, shown_bytes));
}

// What the recorded driver gave up waiting for is given up here at once.
WireStatus status_in(const RecordedTransfer& request) {
    return request.was_given_up() ? WireStatus::timed_out : request.status;
}

}  // namespace

Replay::Replay(const CaptureFile& file, const std::vector<DeviceIds>& wanted, DeviceServer& server)
    : file_(file), server_(server), device_(find_device(file, wanted)), next_(file, device_.address) {
    for (ExchangeCursor at = next_; at.get(); at.advance()) {
        const Exchange& exchange = *at.get();
        if (!exchange.is_question() || (questions_.size() == most_questions && !questions_.contains(exchange.key)))
            continue;
        if (Question& question = questions_[exchange.key]; question.times++ == 0) question.answer = exchange.answer;
    }
}

Exported Replay::device() const {
    const Descriptors descriptors = device_.main_descriptors();
    const auto has_packets_of = [this](std::uint16_t size) {
        return std::ranges::any_of(device_.pipes, [=](const auto& entry) { return entry.second.packet_size >= size; });
    };
    return {1 << 16 | 2,
            has_packets_of(1024)  ? Speed::super
            : has_packets_of(512) ? Speed::high
                                  : Speed::full,
            descriptors.ids(), descriptors.release()};
}

void Replay::handle(const DeviceServer::Request& request) {
    const Header& header = request.header;
    const bool is_control = pipe_of(header) == Endpoint::control;
    if (header.kind == Header::Kind::unlink)
        server_.answer_unlink(header.sequence, std::erase_if(reads_, [&](const Header& read) {
                                                   return read.sequence == header.victim;
                                               }) > 0);
    else if (is_control && header.setup.is_standard())
        answer_standard(header);
    else if (!is_control && !device_.pipes.contains(header.endpoint))
        server_.answer_write(header.sequence, WireStatus::stall, 0);
    else if (!is_control && is_in(header.endpoint))
        reads_.push_back(header);
    else
        take_request(header, request.data);
    serve_reads();
}

void Replay::answer_standard(const Header& header) {
    constexpr std::uint8_t get_configuration = 8;
    if (!is_in(header.endpoint)) return server_.answer_write(header.sequence, WireStatus::ok, header.length);
    Bytes answer = header.setup.is(Setup::get_descriptor)
                       ? device_.descriptor(header.setup)
                       : Bytes(header.setup.is(Setup::get_status) ? 2 : 1, header.setup.request == get_configuration);
    answer.resize(std::min<std::size_t>(answer.size(), header.length));
    server_.answer_read(header.sequence, answer.empty() ? WireStatus::stall : WireStatus::ok, answer);
}

// ---- Requests ----

void Replay::take_request(const Header& header, View data) {
    const RequestKey key = key_of(pipe_of(header), header.setup, data);
    if (next_.get() && begins_with(*next_.get(), header, data)) return consume(header, data);
    // Whether a long write ends with an empty packet depends on how it was split.
    if (pipe_of(header) != Endpoint::control && data.empty())
        return server_.answer_write(header.sequence, WireStatus::ok, 0);

    ExchangeCursor ahead = next_;
    std::size_t skipped = 0;
    for (std::size_t length = 0; written_ == 0 && (length = length_of_poll(ahead, key)) > 0;) {
        for (skipped += length; length > 0; --length) ahead.advance();
        if (!ahead.get() || !begins_with(*ahead.get(), header, data)) continue;
        while (skipped-- > 0) skip_exchange();
        return consume(header, data);
    }
    if (!repeat(header, key)) throw divergence(ahead.get(), written_, header, data);
}

// A write may be split anywhere between packets.
bool Replay::begins_with(const Exchange& exchange, const Header& header, View data) const {
    const RecordedTransfer& recorded = exchange.request;
    if (recorded.endpoint != pipe_of(header)) return false;
    if (recorded.type == PipeType::control && !std::ranges::equal(recorded.setup.bytes(), header.setup.bytes()))
        return false;
    if (is_in(header.endpoint)) return true;
    const std::size_t left = recorded.size - written_;
    Bytes common(std::min(left, data.size()));
    if (left != data.size() && (recorded.type == PipeType::control || common.empty() ||
                                common.size() % device_.pipes.at(recorded.endpoint).packet_size != 0))
        return false;
    recorded.read(file_, written_, common);
    return std::ranges::equal(common, data.first(common.size()));
}

void Replay::consume(const Header& header, View data) {
    const RecordedTransfer first = next_.get()->request;
    if (is_in(header.endpoint)) {
        Bytes answer = first.data(file_);
        answer.resize(std::min<std::size_t>(answer.size(), header.length));
        pass_exchange();
        return server_.answer_read(header.sequence, status_in(first), answer);
    }
    for (View rest = data;;) {
        const RecordedTransfer recorded = next_.get()->request;
        const std::size_t count = std::min<std::size_t>(rest.size(), recorded.size - written_);
        rest = rest.subspan(count);
        written_ += count;
        const WireStatus status = written_ == recorded.size ? status_in(recorded) : WireStatus::ok;
        if (written_ == recorded.size) pass_exchange();
        if (rest.empty() || status != WireStatus::ok)
            return server_.answer_write(header.sequence, status, status == WireStatus::ok ? data.size() : 0);
        if (!next_.get() || !begins_with(*next_.get(), header, rest)) throw divergence(next_.get(), 0, header, rest);
    }
}

// The exchanges at this place that make up a poll, which the driver may leave out. None if it is no poll.
// A driver that is itself polling may only pass what it loses nothing by, since it may yet ask for it.
std::size_t Replay::length_of_poll(const ExchangeCursor& at, const RequestKey& asked) const {
    const Exchange* const exchange = at.get();
    if (!exchange) return 0;
    if (exchange->request.kind == RecordedTransfer::Kind::write && exchange->request.size == 0 &&
        !exchange->brings_data)
        return 1;
    if (!exchange->key.empty() && exchange->key == last_selector_ && !exchange->brings_data) {
        ExchangeCursor following = at;
        following.advance();
        return following.get() && following.get()->key == last_question_ && following.get()->is_question() ? 2 : 0;
    }
    const auto question = exchange->is_question() ? questions_.find(exchange->key) : questions_.end();
    if (question == questions_.end() || question->second.times < 2) return 0;
    const auto own = questions_.find(asked);
    const bool is_polling = own != questions_.end() && (own->second.asked || own->second.times > 1);
    return !is_polling || exchange->key == last_question_ || exchange->answer == question->second.answer ? 1 : 0;
}

void Replay::skip_exchange() {
    const Exchange& exchange = *next_.get();
    for (const Reply& reply : exchange.answer) {
        if (reply.endpoint != Endpoint::control)
            source_of(reply.endpoint).skipped.emplace_back(exchange.request.packet, exchange.end);
    }
    pass_exchange();
    for (const auto& [endpoint, source] : sources_) readable(endpoint);
}

void Replay::pass_exchange() {
    const Exchange& exchange = *next_.get();
    if (exchange.is_question()) {
        if (const auto question = questions_.find(exchange.key); question != questions_.end())
            question->second = {question->second.times, true, exchange.answer};
        last_question_ = exchange.key;
        last_selector_ = std::exchange(last_order_, {});
    } else {
        last_order_ = exchange.brings_data ? RequestKey() : exchange.key;
        last_selector_.clear();
    }
    written_ = 0;
    next_.advance();
}

// Answers a poll that the recorded driver did not make here.
bool Replay::repeat(const Header& header, const RequestKey& key) {
    const auto found = questions_.find(key);
    const bool is_poll = found != questions_.end() && (found->second.asked || found->second.times > 1);
    if (!is_poll && (key.empty() || key != last_selector_)) return false;
    if (is_poll && is_in(header.endpoint)) {
        const Reply& reply = found->second.answer.front();
        server_.answer_read(header.sequence, reply.status,
                            View(reply.data).first(std::min<std::size_t>(reply.data.size(), header.length)));
        return true;
    }
    for (const Reply& reply : is_poll ? found->second.answer : std::vector<Reply>())
        source_of(reply.endpoint).repeats.push_back(reply);
    server_.answer_write(header.sequence, WireStatus::ok, header.length);
    return true;
}

// Long data is shown from just before the first difference.
Error Replay::divergence(const Exchange* expected, std::size_t from, const Header& header, View data) const {
    const Endpoint endpoint = pipe_of(header);
    const PipeType type = endpoint == Endpoint::control ? PipeType::control : device_.pipes.at(endpoint).type;
    if (!expected)
        return Error::usage(
            cat("the recording has ended, but the driver sent ", request_text(type, endpoint, header.setup, data)));
    const RecordedTransfer& recorded = expected->request;
    const bool reads = recorded.type == PipeType::control && recorded.setup.is_in();
    const std::size_t held = std::min(recorded.size, recorded.captured);
    Bytes bytes(reads || from > held ? 0 : std::min(held - from, data.size() + shown_bytes + 1));
    recorded.read(file_, from, bytes);
    const auto same = static_cast<std::size_t>(std::ranges::mismatch(bytes, data).in1 - bytes.begin());
    const std::size_t start = recorded.endpoint == endpoint && same >= shown_bytes ? same - shown_bytes / 3 : 0;
    return Error::usage(cat("the driver departs from the recording at ", packet_text(recorded.packet),
                            from + start > 0 ? cat(", from byte ", from + start) : "", ": expected ",
                            request_text(recorded.type, recorded.endpoint, recorded.setup, View(bytes).subspan(start)),
                            ", sent ", request_text(type, endpoint, header.setup, data.subspan(start))));
}

// ---- Reads ----

Replay::Source& Replay::source_of(Endpoint endpoint) {
    const auto found = sources_.find(endpoint);
    if (found != sources_.end()) return found->second;
    return sources_.emplace(endpoint, Source{TransferCursor(file_, device_.address)}).first->second;
}

// The next recorded read on the pipe, if the driver has made the requests that came before it.
const RecordedTransfer* Replay::readable(Endpoint endpoint) {
    Source& source = source_of(endpoint);
    for (;; source.front.reset()) {
        if (!source.front) source.front = source.cursor.next();
        if (!source.front) return nullptr;
        const RecordedTransfer& read = *source.front;
        if (read.kind != RecordedTransfer::Kind::read || read.endpoint != endpoint) continue;
        // An interrupt pipe fails when the device is unplugged after the work, which must not overtake the work.
        const bool is_farewell =
            read.type == PipeType::interrupt && read.status != WireStatus::ok && read.status != WireStatus::stall;
        if (read.size == 0 && (read.was_given_up() || is_farewell)) continue;
        while (!source.skipped.empty() && source.skipped.front().second < read.packet) source.skipped.pop_front();
        if (!source.skipped.empty() && source.skipped.front().first < read.packet) continue;
        return !next_.get() || read.packet < next_.get()->request.packet ? &read : nullptr;
    }
}

// Recorded reads are joined up to a short packet.
bool Replay::serve(const Header& read) {
    Source& source = source_of(read.endpoint);
    if (!source.repeats.empty()) {
        Reply& reply = source.repeats.front();
        const std::size_t count = std::min<std::size_t>(reply.data.size(), read.length);
        server_.answer_read(read.sequence, reply.status, View(reply.data).first(count));
        reply.data.erase(reply.data.begin(), reply.data.begin() + static_cast<std::ptrdiff_t>(count));
        if (reply.data.empty()) source.repeats.pop_front();
        return true;
    }
    if (!readable(read.endpoint)) return false;
    const Pipe& pipe = device_.pipes.at(read.endpoint);
    data_.resize(std::max<std::size_t>(data_.size(), read.length));
    std::size_t done = 0;
    WireStatus status = WireStatus::ok;
    for (bool ended = false; !ended && done < read.length && readable(read.endpoint);) {
        const RecordedTransfer& recorded = *source.front;
        const std::size_t count = std::min<std::size_t>(read.length - done, recorded.size - source.taken);
        recorded.read(file_, source.taken, Buffer(data_).subspan(done, count));
        done += count;
        source.taken += count;
        if (source.taken < recorded.size) break;
        status = recorded.was_given_up() ? WireStatus::ok : recorded.status;
        ended = recorded.size == 0 || recorded.size < recorded.asked || recorded.size % pipe.packet_size != 0 ||
                status != WireStatus::ok || pipe.type == PipeType::interrupt;
        source.taken = 0;
        source.front.reset();
    }
    server_.answer_read(read.sequence, status, View(data_).first(done));
    return true;
}

void Replay::serve_reads() {
    std::set<Endpoint> waiting;
    for (const Header& read : std::exchange(reads_, {})) {
        if (!waiting.contains(read.endpoint) && serve(read)) continue;
        waiting.insert(read.endpoint);
        reads_.push_back(read);
    }
}

const Header* Replay::starving_read() const {
    const auto found = std::ranges::find_if(reads_, [this](const Header& read) {
        return device_.pipes.at(read.endpoint).type == PipeType::bulk && !device_.patient.contains(read.endpoint);
    });
    return found == reads_.end() ? nullptr : &*found;
}

void Replay::feed_starving_read() {
    const Header read = *starving_read();
    while (!readable(read.endpoint)) {
        std::size_t length = written_ == 0 ? length_of_poll(next_, {}) : 0;
        if (length == 0) {
            const std::string asked = cat("the driver waits for ", pipe_text(PipeType::bulk, read.endpoint, true));
            if (!next_.get()) throw Error::usage("the recording has ended, but " + asked);
            const RecordedTransfer& recorded = next_.get()->request;
            Bytes bytes(recorded.setup.is_in() && recorded.type == PipeType::control
                            ? 0
                            : std::min<std::size_t>({recorded.size, recorded.captured, shown_bytes + 1}));
            recorded.read(file_, 0, bytes);
            throw Error::usage(cat("the driver departs from the recording at ", packet_text(recorded.packet),
                                   ": expected ", request_text(recorded.type, recorded.endpoint, recorded.setup, bytes),
                                   ", but ", asked));
        }
        while (length-- > 0) skip_exchange();
    }
    serve_reads();
}

}  // namespace wia::usb
