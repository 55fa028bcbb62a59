#include "bus.hpp"

#include <thread>
#include <utility>

#include <wia/error.hpp>
#include <wia/text.hpp>

namespace wia::usb {
namespace {

using Fault = UsbFault::Kind;

// How long a device may take to give up a transfer. After that its answer is thrown away.
constexpr std::chrono::seconds longest_unlink{2};
// An overlapped transfer may have a time limit that only the driver knows.
constexpr std::chrono::seconds longest_injected_wait{1};
// Servers differ in whether they answer both a transfer and its unlink, so each is expected for a while.
constexpr std::size_t most_remembered = 1024;

Status status_of(WireStatus status) {
    switch (status) {
    case WireStatus::ok: return Status::success;
    case WireStatus::killed:
    case WireStatus::unlinked: return Status::cancelled;
    case WireStatus::timed_out: return Status::timed_out;
    case WireStatus::no_device:
    case WireStatus::shut_down: return Status::gone;
    default: return Status::failed;
    }
}

}  // namespace

std::string Transfer::text() const {
    return cat(pipe_text(pipe.type, pipe.endpoint, is_read()),
               pipe.type == PipeType::control ? cat(" [", bytes_text(setup.bytes()), ']') : "", " of ", buffer.size(),
               buffer.size() == 1 ? " byte" : " bytes");
}

Bus::Bus(std::unique_ptr<Stream> link, std::optional<Recorder> recorder, Listeners listeners)
    : link_(std::move(link)), recorder_(std::move(recorder)), listeners_(std::move(listeners)) {}

// ---- For callers ----

Exported Bus::start(Clock::time_point deadline) {
    std::thread([self = shared_from_this()] { self->read_link(); }).detach();
    std::thread([self = shared_from_this()] { self->keep_time(); }).detach();
    Lock lock(mutex_);
    while (!device_ && !gone_ && Clock::now() < deadline) progress_.wait(lock, deadline);
    if (device_) return *device_;
    if (!gone_) end("it did not answer the request for its device in time");
    throw Error(E_FAIL, failure_);
}

Result Bus::run(const Transfer& transfer, Caller caller) {
    const auto request = std::make_shared<Request>(Request{transfer, std::move(caller)});
    Lock lock(mutex_);
    if (gone_) return {Status::gone};
    const bool waits = !request->caller.on_done;
    enqueue(request);
    advance(queue_of(*request));
    flush(lock);
    while (waits && !request->result) progress_.wait(lock);
    return waits ? *request->result : Result{Status::pending};
}

std::size_t Bus::cancel(const Selection& selected) {
    Lock lock(mutex_);
    std::vector<RequestPointer> chosen = requests();
    std::erase_if(chosen, [&](const RequestPointer& one) { return !selected(one->transfer, one->caller); });
    for (const RequestPointer& request : chosen) stop(request, Status::cancelled);
    for (auto& [endpoint, queue] : queues_) advance(queue);
    flush(lock);
    for (const RequestPointer& request : chosen) {
        while (!request->result) progress_.wait(lock);
    }
    return chosen.size();
}

bool Bus::is_gone() {
    const Lock lock(mutex_);
    return gone_;
}

std::vector<std::string> Bus::pending_transfers() {
    const Lock lock(mutex_);
    std::vector<std::string> texts;
    for (const RequestPointer& request : requests()) {
        if (request->caller.file != FileId::none) texts.push_back(request->transfer.text());
    }
    return texts;
}

void Bus::drop_surplus(Endpoint endpoint) {
    const Lock lock(mutex_);
    queues_[endpoint].surplus.clear();
}

void Bus::clear_halts() {
    const Lock lock(mutex_);
    for (auto& [endpoint, queue] : queues_) queue.halted = false;
}

void Bus::inject(UsbFault fault) {
    const Lock lock(mutex_);
    fault_ = fault;
}

void Bus::unplug() {
    const Lock lock(mutex_);
    listeners_.unplugged = nullptr;
    end(std::nullopt);
}

void Bus::abandon() {
    Lock lock(mutex_);
    for (const RequestPointer& request : requests()) request->caller.on_done = nullptr;
    listeners_ = {};
    // A thread that waits stays where it is, since the driver that it would return to is gone.
    queues_.clear();
    unanswered_.clear();
    end(std::nullopt);
}

// ---- Answers ----

void Bus::read_link() {
    std::optional<std::string> failure;
    try {
        import();
        for (Header::Raw raw; link_->read(raw);) {
            const Header answer = Header::decode(raw);
            if (answer.kind == Header::Kind::unlinked)
                on_unlinked(answer.sequence);
            else if (answer.kind != Header::Kind::submitted)
                throw Error(E_FAIL, cat("it sent what is no answer of USB/IP: ", bytes_text(raw, 12)));
            else if (!read_answer(answer))
                break;
        }
    } catch (const Error& error) {
        failure = error.what();
    }
    const Lock lock(mutex_);
    end(failure);
}

void Bus::import() {
    const auto answer = import_device(*link_, only_bus_id);
    if (!answer) throw Error(E_FAIL, "it ended without offering a device");
    if (const auto* refusal = std::get_if<ImportRefusal>(&*answer))
        throw Error(E_FAIL, cat("it refused to offer its device, with status ", refusal->code));
    const Lock lock(mutex_);
    device_ = std::get<Exported>(*answer);
    progress_.notify();
}

// The data goes straight into the caller's buffer, with the bus unlocked.
bool Bus::read_answer(const Header& answer) {
    Lock lock(mutex_);
    const auto entry = unanswered_.extract(answer.sequence);
    if (gone_) return false;
    if (!entry)
        throw Error(E_FAIL, cat("it answered transfer ", static_cast<std::uint32_t>(answer.sequence),
                                ", which was not asked for"));
    const Message& message = entry.mapped();
    const RequestPointer& request = message.request;
    if (answer.length > message.header.length)
        throw Error(E_FAIL, cat("it reported ", answer.length, " bytes for a transfer of ", message.header.length));
    Buffer room;
    Bytes surplus;
    if (is_in(message.header.endpoint) && answer.length > 0) {
        if (request) room = request->transfer.buffer.subspan(request->done);
        room = room.first(std::min<std::size_t>(room.size(), answer.length));
        surplus.resize(answer.length - room.size());
        if (request) request->filling = true;
        lock.unlock();
        const bool whole = link_->read(room) && link_->read(surplus);
        lock.lock();
        if (request) request->filling = false;
        if (!whole || gone_) return false;
    }
    if (!request) return true;
    Header completion = message.header;
    completion.kind = answer.kind;
    completion.length = answer.length;
    completion.status = answer.status;
    record(completion, message.type, room, surplus);
    if (gone_) return false;
    take_answer(message, answer, surplus);
    advance(queue_of(*request));
    if (!outbox_.empty()) chores_.notify();
    return true;
}

void Bus::take_answer(const Message& message, const Header& answer, View surplus) {
    Request& request = *message.request;
    const Transfer& transfer = request.transfer;
    Queue& queue = queue_of(request);
    const bool is_short = answer.length < message.header.length;
    const Status status = status_of(answer.status);
    request.sent.reset();
    request.done += answer.length - surplus.size();
    if (status == Status::gone) return end(std::nullopt);
    if (status == Status::success && transfer.is_read()) {
        queue.surplus_is_last = is_short;
        if (!surplus.empty() && !transfer.policy.allows_partial_reads) return finish(message.request, Status::failed);
        if (!transfer.policy.drops_surplus) queue.surplus.assign(surplus.begin(), surplus.end());
    }
    if (status == Status::success && transfer.setup.clears_halt()) {
        Queue& cleared = queues_[static_cast<Endpoint>(transfer.setup.index)];
        cleared.halted = false;
        cleared.surplus.clear();
    }
    const bool is_whole = request.done == transfer.buffer.size() && !request.owes_empty_packet;
    const bool is_over = is_whole || transfer.pipe.type == PipeType::control ||
                         (is_short && !(transfer.is_read() && transfer.policy.ignores_short_packets));
    if (status == Status::success && is_over) return finish(message.request, status);
    if (request.ending || status != Status::success) finish(message.request, request.ending.value_or(status));
}

// A transfer was cancelled exactly if this comes before its own answer.
void Bus::on_unlinked(Sequence unlink) {
    const Lock lock(mutex_);
    const auto entry = unlinks_.extract(unlink);
    const auto victim = entry ? unanswered_.find(entry.mapped()) : unanswered_.end();
    if (victim == unanswered_.end() || !victim->second.request) return;
    const RequestPointer request = victim->second.request;
    finish(request, request->ending.value_or(Status::cancelled));
    advance(queue_of(*request));
    if (!outbox_.empty()) chores_.notify();
}

// The reader never writes, since the device may be waiting for it to read.
void Bus::keep_time() {
    Lock lock(mutex_);
    while (!gone_) {
        next_chore_ = never;
        for (const RequestPointer& request : requests()) {
            if (request->deadline <= Clock::now()) {
                request->deadline = never;
                if (request->ending && !request->filling) finish(request, *request->ending);
                stop(request, Status::timed_out);
                advance(queue_of(*request));
            }
            if (!request->result) next_chore_ = std::min(next_chore_, request->deadline);
        }
        if (!outbox_.empty() && !writing_)
            flush(lock);
        else if (!gone_)
            chores_.wait(lock, next_chore_);
    }
}

// ---- The queues. The bus is locked. ----

std::vector<Bus::RequestPointer> Bus::requests() const {
    std::vector<RequestPointer> all;
    for (const auto& [endpoint, queue] : queues_) all.insert(all.end(), queue.requests.begin(), queue.requests.end());
    return all;
}

void Bus::enqueue(const RequestPointer& request) {
    const Transfer& transfer = request->transfer;
    request->number = ++last_request_;
    request->owes_empty_packet = transfer.policy.ends_with_empty_packet && !transfer.is_read() &&
                                 !transfer.buffer.empty() && transfer.buffer.size() % transfer.pipe.packet_size == 0;
    queue_of(*request).requests.push_back(request);
    show_waiting();
    if (fault_.kind == Fault::none || transfer.pipe.type == PipeType::interrupt) return;
    if (fault_.transfer > 1) {
        --fault_.transfer;
    } else if (transfer.is_read() || !fault_.needs_read()) {
        request->fault = std::exchange(fault_, {}).kind;
        if (listeners_.injected) listeners_.injected(request->fault, transfer);
    }
}

void Bus::advance(Queue& queue) {
    while (!queue.requests.empty() && !gone_) {
        const RequestPointer request = queue.requests.front();
        if (!std::exchange(request->begun, true)) begin(*request);
        if (request->result) continue;
        if (request->sent || request->fault == Fault::timeout) return;
        if (queue.halted || request->fault == Fault::stall)
            finish(request, Status::failed);
        else if (request->fault == Fault::empty_read || read_from_surplus(queue, *request))
            finish(request, Status::success);
        else
            send(request);
    }
}

void Bus::begin(Request& request) {
    const std::chrono::milliseconds timeout = request.transfer.policy.timeout;
    if (timeout.count() > 0) set_deadline(request, timeout);
    if (request.fault == Fault::unplug) end(std::nullopt);
    if (request.fault == Fault::stall) queue_of(request).halted = request.transfer.pipe.type != PipeType::control;
    // Nobody gains by sitting out the driver's two minutes.
    if (request.fault == Fault::timeout && timeout.count() > 0)
        set_deadline(request, {});
    else if (request.fault == Fault::timeout && request.caller.on_done)
        set_deadline(request, longest_injected_wait);
}

// True if the read needs no more.
bool Bus::read_from_surplus(Queue& queue, Request& request) {
    if (!is_in(request.transfer.pipe.endpoint)) return false;
    const Buffer room = request.transfer.buffer.subspan(request.done);
    const std::size_t count = std::min(room.size(), queue.surplus.size());
    std::copy_n(queue.surplus.begin(), count, room.begin());
    queue.surplus.erase(queue.surplus.begin(), queue.surplus.begin() + static_cast<std::ptrdiff_t>(count));
    request.done += count;
    return count == room.size() ||
           (count > 0 && queue.surplus_is_last && !request.transfer.policy.ignores_short_packets);
}

void Bus::send(const RequestPointer& request) {
    const Transfer& transfer = request->transfer;
    const Pipe& pipe = transfer.pipe;
    const View rest = transfer.buffer.subspan(request->done);
    const std::size_t packet = pipe.packet_size;
    std::size_t length = rest.size();
    if (is_in(pipe.endpoint)) length = (length + packet - 1) / packet * packet;
    length = std::min(length, (recorder_ ? Recorder::largest_transfer : largest_transfer) / packet * packet);
    if (length == 0) request->owes_empty_packet = false;
    const Header header{.sequence = Sequence{++last_sequence_},
                        .device = device_->device,
                        .endpoint = static_cast<Endpoint>(address_of(pipe.endpoint) | (transfer.is_read() ? 0x80 : 0)),
                        .length = static_cast<std::uint32_t>(length),
                        .interval = pipe.type == PipeType::interrupt ? std::max<std::uint32_t>(pipe.interval, 1) : 0,
                        .setup = transfer.setup};
    const View data = rest.first(transfer.is_read() ? 0 : length);
    header.append_to(outbox_);
    outbox_.insert(outbox_.end(), data.begin(), data.end());
    request->sent = header.sequence;
    unanswered_[header.sequence] = {header, pipe.type, request};
    record(header, pipe.type, data);
}

void Bus::stop(const RequestPointer& request, Status why) {
    if (request->result || request->ending) return;
    if (!request->sent) return finish(request, why);
    request->ending = why;
    set_deadline(*request, longest_unlink);
    const Header unlink{.kind = Header::Kind::unlink,
                        .sequence = Sequence{++last_sequence_},
                        .device = device_->device,
                        .victim = *request->sent};
    unlink.append_to(outbox_);
    unlinks_[unlink.sequence] = unlink.victim;
    if (unlinks_.size() > most_remembered) unlinks_.erase(unlinks_.begin());
    if (unanswered_.size() > most_remembered)
        unanswered_.erase(std::find_if(unanswered_.begin(), std::prev(unanswered_.end()),
                                       [](const auto& entry) { return !entry.second.request; }));
}

// The pointer is a copy, as the queue's may be the last.
void Bus::finish(RequestPointer request, Status status) {
    Queue& queue = queue_of(*request);
    const Transfer& transfer = request->transfer;
    std::erase(queue.requests, request);
    if (status == Status::success && request->fault == Fault::short_read) shorten(queue, *request);
    request->result = {status, request->done};
    show_waiting();
    if (const auto sent = request->sent ? unanswered_.find(*request->sent) : unanswered_.end();
        sent != unanswered_.end()) {
        sent->second.request = nullptr;
        Header given_up = sent->second.header;
        given_up.kind = Header::Kind::submitted;
        given_up.length = 0;
        given_up.status = gone_ ? WireStatus::shut_down : WireStatus::unlinked;
        record(given_up, sent->second.type, {});
    }
    if (status == Status::failed && transfer.policy.clears_stall && is_in(transfer.pipe.endpoint)) {
        queue.halted = false;
        enqueue(std::make_shared<Request>(Request{{.setup = Setup::to_clear_halt(transfer.pipe.endpoint)}}));
        advance(queues_[Endpoint::control]);
    }
    if (request->caller.on_done) std::exchange(request->caller.on_done, nullptr)(*request->result);
    progress_.notify();
}

// As if the device had paused with a short packet halfway. The rest is for the next read, unless this was control.
void Bus::shorten(Queue& queue, Request& request) {
    const Buffer rest = request.transfer.buffer.first(request.done).subspan(request.done / 2);
    if (request.transfer.pipe.type != PipeType::control)
        queue.surplus.insert(queue.surplus.begin(), rest.begin(), rest.end());
    for (std::uint8_t& byte : rest) byte = static_cast<std::uint8_t>(~byte);
    request.done /= 2;
}

void Bus::set_deadline(Request& request, Clock::duration from_now) {
    request.deadline = Clock::now() + from_now;
    if (request.deadline >= next_chore_) return;
    next_chore_ = request.deadline;
    chores_.notify();
}

// If a write fails, the reader comes to the end of the link too.
void Bus::flush(Lock& lock) {
    while (!outbox_.empty() && !writing_) {
        const Bytes messages = std::exchange(outbox_, {});
        writing_ = true;
        lock.unlock();
        link_->write(messages);
        lock.lock();
        writing_ = false;
    }
}

void Bus::record(const Header& header, PipeType type, View data, View more) {
    if (!recorder_ || recorder_->add(header, type, data, more)) return;
    recorder_.reset();
    end("its recording cannot be written; the disk may be full");
}

// The listener hears first, so that it is known why the driver's calls fail.
void Bus::end(const std::optional<std::string>& failure) {
    if (!std::exchange(gone_, true)) {
        failure_ = failure.value_or("the device was unplugged");
        if (failure && listeners_.failed) listeners_.failed(*failure);
        if (!failure && listeners_.unplugged) listeners_.unplugged();
    }
    for (const RequestPointer& request : requests()) {
        if (!request->filling && !request->result) finish(request, Status::gone);
    }
    progress_.notify();
    chores_.notify();
}

// An interrupt pipe is meant to wait, so it counts last.
void Bus::show_waiting() {
    const auto rank = [](const Request& one) {
        return std::pair(one.transfer.pipe.type == PipeType::interrupt, one.number);
    };
    const Request* oldest = nullptr;
    for (const auto& [endpoint, queue] : queues_) {
        if (!queue.requests.empty() && (!oldest || rank(*queue.requests.front()) < rank(*oldest)))
            oldest = queue.requests.front().get();
    }
    if (listeners_.waiting) listeners_.waiting(oldest ? &oldest->transfer : nullptr);
}

}  // namespace wia::usb
