// For a module that makes calls on the Loop of devices.py when it is loaded, and prints those that go wrong.
#pragma once

#include <windows.h>
#include <winioctl.h>
#include <usbscan.h>

#include <string>

void verify(bool holds, const char* expression, int line);
#define VERIFY(...) verify(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __LINE__)
#define FAILS(code, ...) verify(!(__VA_ARGS__) && GetLastError() == (code), #__VA_ARGS__ " fails with " #code, __LINE__)

struct Owned {
    explicit Owned(HANDLE opened) : handle(opened) {}
    Owned(const Owned&) = delete;
    ~Owned() { CloseHandle(handle); }
    operator HANDLE() const { return handle; }

    HANDLE handle;
};

struct Overlapped : OVERLAPPED {
    Overlapped() : OVERLAPPED{} { hEvent = event; }

    Owned event{CreateEventW(nullptr, TRUE, FALSE, nullptr)};
};

HANDLE open_port(const char* suffix = "", DWORD flags = 0);
// Bytes that differ from their neighbours.
std::string pattern(std::size_t size);
bool send(HANDLE port, const std::string& data);
// "failed" if it does.
std::string receive(HANDLE port, DWORD size);
bool vendor_request(HANDLE port, UCHAR request, std::string data = {});

void exercise_usbscan();
void exercise_windows();
void exercise_winusb();
