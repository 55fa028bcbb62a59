// What a driver asks of a pipe, and how that ends.
#pragma once

#include <windows.h>

#include <chrono>
#include <functional>

#include "descriptors.hpp"

namespace wia::usb {

// Microsoft does not document the errors of usbscan, so these are our choice.
enum class Status : DWORD {
    success = ERROR_SUCCESS,
    pending = ERROR_IO_PENDING,
    cancelled = ERROR_OPERATION_ABORTED,
    timed_out = ERROR_SEM_TIMEOUT,
    failed = ERROR_GEN_FAILURE,  // A stall, an overflow or a fault on the wire.
    gone = ERROR_DEVICE_NOT_CONNECTED,
    invalid = ERROR_INVALID_PARAMETER,
    too_small = ERROR_INSUFFICIENT_BUFFER,
    unsupported = ERROR_NOT_SUPPORTED,
};

struct Result {
    Status status = Status::success;
    std::size_t count = 0;
};

// WinUSB's pipe policies. usbscan has the defaults, and a timeout.
struct Policy {
    std::chrono::milliseconds timeout{};  // Zero is for ever.
    bool ends_with_empty_packet = false;
    bool clears_stall = false;
    bool ignores_short_packets = false;
    bool allows_partial_reads = true;
    bool drops_surplus = false;
};

struct Transfer {
    Pipe pipe;
    Buffer buffer;  // The caller's until the transfer has ended. An OUT transfer only reads it.
    Policy policy;
    Setup setup;

    bool is_read() const { return pipe.type == PipeType::control ? setup.is_in() : is_in(pipe.endpoint); }
    // Such as "bulk IN 0x81 of 512 bytes".
    std::string text() const;
};

// Tells apart the times that the device has been opened.
enum class FileId : std::uint32_t { none };

// Who asked for a transfer, which is what a cancel goes by.
struct Caller {
    FileId file = FileId::none;
    DWORD thread = 0;
    LPCVOID overlapped = nullptr;
    // If set, the caller does not wait. It runs on any thread, perhaps at once, and must not call the bus.
    std::function<void(Result)> on_done;
};

}  // namespace wia::usb
