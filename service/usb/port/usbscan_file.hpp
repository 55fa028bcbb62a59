// The device, opened once, with the behaviour that Microsoft documents for usbscan.sys.
#pragma once

#include "port.hpp"

namespace wia::usb {

// Any thread may call it. The file of each Caller is filled in here.
class UsbscanFile {
public:
    // `chosen` takes the place of the usual pipe of its kind.
    UsbscanFile(Port& port, FileId id, const std::optional<Pipe>& chosen);
    UsbscanFile(const UsbscanFile&) = delete;
    UsbscanFile& operator=(const UsbscanFile&) = delete;
    ~UsbscanFile() { --port_.open_files_; }

    Result read(Buffer buffer, Caller caller);
    Result write(View data, Caller caller);
    Result control(DWORD code, View in, Buffer out, Caller caller);
    // For WinUSB, which works on the same handle.
    Result transfer(const char* function, const Transfer& transfer, Caller caller);

    // Ends this file's transfers: all, or those of one thread or one OVERLAPPED. False if there were none.
    bool cancel(std::optional<DWORD> thread, LPCVOID overlapped);
    // For when the last handle is closed.
    void close();

private:
    // In the order of PIPE_TYPE.
    enum Role { event_pipe, read_pipe, write_pipe, roles };

    Result use_pipe(const char* function, Role role, Buffer buffer, Caller caller);
    Result send_request(const char* function, Setup setup, Buffer data, Caller caller);
    template <class Block>
    Result send_block(const char* function, View in, Buffer out, Caller caller, Setup (*setup_for)(const Block&));
    Result get_descriptor(View in, Buffer out, Caller caller);
    std::optional<std::vector<Pipe>> pipes_named(View in) const;
    Result reset_pipes(View in);
    Result answer(DWORD code, View in, Buffer out);

    Port& port_;
    const FileId id_;
    std::optional<Pipe> pipes_[roles];
    std::atomic<ULONG> timeout_seconds_[roles] = {0, 120, 120};
};

}  // namespace wia::usb
