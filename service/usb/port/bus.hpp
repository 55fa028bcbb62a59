// The client of USB/IP: a queue of transfers for each pipe, with timeouts, cancelling and injected faults.
// The device is asked only for whole packets, and what a read has no room for is kept for the next.
#pragma once

#include <deque>
#include <map>
#include <memory>

#include <wia/checking.hpp>

#include "monitor.hpp"
#include "recorder.hpp"
#include "transfer.hpp"

namespace wia::usb {

// Any thread may call it.
class Bus : public std::enable_shared_from_this<Bus> {
public:
    // Each is called with the bus locked.
    struct Listeners {
        std::function<void()> unplugged;
        // The link is of no more use. The text completes "the USB link failed: ".
        std::function<void(const std::string& cause)> failed;
        // The transfer that has waited longest has changed. Null if none waits.
        std::function<void(const Transfer*)> waiting;
        std::function<void(UsbFault::Kind, const Transfer&)> injected;
    };
    using Selection = std::function<bool(const Transfer&, const Caller&)>;

    Bus(std::unique_ptr<Stream> link, std::optional<Recorder> recorder, Listeners listeners);

    // Imports the device. Its threads keep the bus alive until the link ends. Throws an Error with the cause.
    Exported start(Clock::time_point deadline);
    // Gives Status::pending exactly if Caller::on_done is to be called.
    Result run(const Transfer& transfer, Caller caller);
    // Returns once they have ended, with their number.
    std::size_t cancel(const Selection& selected);
    bool is_gone();
    std::vector<std::string> pending_transfers();
    void drop_surplus(Endpoint endpoint);
    // Forgets injected stalls.
    void clear_halts();
    void inject(UsbFault fault);
    // Fails every transfer, now and later. The listeners hear no more.
    void unplug();
    // The same, but no caller is told: their memory may be gone.
    void abandon();

private:
    struct Request {
        Transfer transfer;
        Caller caller;
        std::uint64_t number = 0;
        std::size_t done = 0;
        bool begun = false;
        bool owes_empty_packet = false;
        UsbFault::Kind fault = UsbFault::Kind::none;
        std::optional<Sequence> sent;  // Its message that has no answer yet.
        bool filling = false;          // The reader is writing to its buffer.
        std::optional<Status> ending;  // Why its message has been unlinked.
        Clock::time_point deadline = never;
        std::optional<Result> result;
    };
    using RequestPointer = std::shared_ptr<Request>;

    // Only its first request is with the device.
    struct Queue {
        std::deque<RequestPointer> requests;
        Bytes surplus;
        bool surplus_is_last = false;  // A short packet brought it.
        bool halted = false;           // By an injected stall.
    };

    struct Message {
        Header header;
        PipeType type = PipeType::control;
        RequestPointer request;  // Null once that has ended without its answer.
    };

    using Lock = std::unique_lock<Mutex>;

    void read_link();
    void import();
    bool read_answer(const Header& answer);
    void take_answer(const Message& message, const Header& answer, View surplus);
    void on_unlinked(Sequence unlink);
    void keep_time();

    void enqueue(const RequestPointer& request);
    void advance(Queue& queue);
    void begin(Request& request);
    bool read_from_surplus(Queue& queue, Request& request);
    void send(const RequestPointer& request);
    void stop(const RequestPointer& request, Status why);
    void finish(RequestPointer request, Status status);
    void shorten(Queue& queue, Request& request);
    void set_deadline(Request& request, Clock::duration from_now);
    void flush(Lock& lock);
    void record(const Header& header, PipeType type, View data, View more = {});
    void end(const std::optional<std::string>& failure);
    void show_waiting();
    Queue& queue_of(const Request& request) { return queues_[request.transfer.pipe.endpoint]; }
    std::vector<RequestPointer> requests() const;

    const std::unique_ptr<Stream> link_;
    std::optional<Recorder> recorder_;
    Listeners listeners_;

    Mutex mutex_;
    Condition progress_;  // The import or a request has ended.
    Condition chores_;    // For the thread that keeps time, and that writes for the reader.
    std::optional<Exported> device_;
    bool gone_ = false;
    std::string failure_;
    std::map<Endpoint, Queue> queues_;
    std::map<Sequence, Message> unanswered_;
    std::map<Sequence, Sequence> unlinks_;
    std::uint32_t last_sequence_ = 0;
    std::uint64_t last_request_ = 0;
    Bytes outbox_;
    bool writing_ = false;
    Clock::time_point next_chore_ = never;
    UsbFault fault_;
};

}  // namespace wia::usb
