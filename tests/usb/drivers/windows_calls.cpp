// The other ways in which Windows lets a driver find and use its port.
#include <windows.h>
#include <cfgmgr32.h>
#include <setupapi.h>
#include <winternl.h>

#include <cstdio>
#include <thread>

#include "exercise.hpp"

namespace {

GUID image_class{0x6BDD1FC6, 0x810F, 0x11D0, {0xBE, 0xC7, 0x08, 0x00, 0x2B, 0xE2, 0x09, 0x2F}};
constexpr const char* own_path = R"(\\?\usb#vid_1209&pid_0004#1#{6bdd1fc6-810f-11d0-bec7-08002be2092f})";
constexpr const char* own_id = R"(USB\VID_1209&PID_0004\1)";

void CALLBACK note_end(DWORD error, DWORD count, OVERLAPPED* overlapped) {
    overlapped->Offset = error == 0 ? count : 999;
    SetEvent(overlapped->hEvent);
}

void CALLBACK note_in_pool(PTP_CALLBACK_INSTANCE, PVOID total, PVOID, ULONG error, ULONG_PTR count, PTP_IO) {
    *static_cast<ULONG_PTR*>(total) = error == 0 ? count : 999;
}

void hear_of_ends() {
    const Owned plain(open_port());
    char data[9];
    {
        const Owned port(open_port("", FILE_FLAG_OVERLAPPED));
        Overlapped overlapped;
        VERIFY(ReadFileEx(port, data, 9, &overlapped, note_end) && send(plain, "apc"));
        VERIFY(SleepEx(INFINITE, TRUE) == WAIT_IO_COMPLETION && overlapped.Offset == 3);

        const Owned completions(CreateIoCompletionPort(port, nullptr, 42, 1));
        OVERLAPPED bare{}, *ended = nullptr;
        DWORD count = 0;
        ULONG_PTR key = 0;
        FAILS(ERROR_IO_PENDING, ReadFile(port, data, 9, nullptr, &bare));
        VERIFY(send(plain, "port") && GetQueuedCompletionStatus(completions, &count, &key, &ended, INFINITE));
        VERIFY(count == 4 && key == 42 && ended == &bare);
    }
    {
        const Owned port(open_port("", FILE_FLAG_OVERLAPPED));
        static Overlapped overlapped;
        VERIFY(BindIoCompletionCallback(port, note_end, 0));
        FAILS(ERROR_IO_PENDING, ReadFile(port, data, 9, nullptr, &overlapped));
        VERIFY(send(plain, "bound"));
        while (InterlockedCompareExchange(&overlapped.Offset, 0, 0) == 0) SwitchToThread();
        VERIFY(overlapped.Offset == 5);
    }
    const Owned port(open_port("", FILE_FLAG_OVERLAPPED));
    ULONG_PTR total = 0;
    OVERLAPPED bare{};
    const PTP_IO io = CreateThreadpoolIo(port, note_in_pool, &total, nullptr);
    VERIFY(io);
    StartThreadpoolIo(io);
    FAILS(ERROR_IO_PENDING, ReadFile(port, data, 9, nullptr, &bare));
    VERIFY(send(plain, "pooled"));
    WaitForThreadpoolIoCallbacks(io, FALSE);
    VERIFY(total == 6);
    CloseThreadpoolIo(io);
}

void use_other_doors() {
    const HANDLE first = open_port();
    HANDLE copy = nullptr;
    VERIFY(DuplicateHandle(GetCurrentProcess(), first, GetCurrentProcess(), &copy, 0, FALSE, DUPLICATE_SAME_ACCESS));
    const Owned port(copy);
    VERIFY(CloseHandle(first) && send(port, "copy") && FlushFileBuffers(port));

    using Read = NTSTATUS NTAPI(HANDLE, HANDLE, PVOID, PVOID, IO_STATUS_BLOCK*, PVOID, ULONG, PVOID, PVOID);
    const auto read = reinterpret_cast<Read*>(
        reinterpret_cast<void (*)()>(GetProcAddress(GetModuleHandleW(L"ntdll.dll"), "NtReadFile")));
    IO_STATUS_BLOCK status{};
    char data[9] = {};
    VERIFY(read(port, nullptr, nullptr, nullptr, &status, data, 9, nullptr, nullptr) == 0 && status.Information == 4);

    FILE* const file = std::fopen(R"(\\.\Usbscan0)", "r+b");
    VERIFY(file && std::fputs("stdio", file) >= 0 && std::fclose(file) == 0 && receive(port, 9) == "stdio");

    HANDLE volatile thread = nullptr;
    std::thread blocked([&] {
        thread = OpenThread(THREAD_ALL_ACCESS, FALSE, GetCurrentThreadId());
        FAILS(ERROR_OPERATION_ABORTED, receive(port, 9) != "failed");
    });
    while (!thread || !CancelSynchronousIo(thread)) SwitchToThread();
    blocked.join();
}

void find_with_setupapi() {
    for (const HDEVINFO devices : {SetupDiGetClassDevsA(&image_class, nullptr, nullptr, DIGCF_PRESENT),
                                   SetupDiGetClassDevsA(nullptr, "USB", nullptr, DIGCF_PRESENT | DIGCF_ALLCLASSES)}) {
        SP_DEVINFO_DATA device{sizeof device}, other{sizeof other};
        char text[200] = {};
        BYTE* const bytes = reinterpret_cast<BYTE*>(text);
        VERIFY(SetupDiEnumDeviceInfo(devices, 0, &device) && !SetupDiEnumDeviceInfo(devices, 1, &other));
        VERIFY(SetupDiGetDeviceInstanceIdA(devices, &device, text, 200, nullptr) && text == std::string(own_id));
        VERIFY(SetupDiGetDeviceRegistryPropertyA(devices, &device, SPDRP_HARDWAREID, nullptr, bytes, 200, nullptr));
        VERIFY(text == std::string(R"(USB\VID_1209&PID_0004&REV_0123)"));
        const HKEY key = SetupDiOpenDevRegKey(devices, &device, DICS_FLAG_GLOBAL, 0, DIREG_DRV, KEY_READ);
        DWORD size = 200;
        VERIFY(RegQueryValueExA(key, "CreateFileName", nullptr, nullptr, bytes, &size) == ERROR_SUCCESS);
        VERIFY(text == std::string(R"(\\.\Usbscan0)"));
    }
}

void find_with_cfgmgr() {
    char list[200] = {};
    ULONG size = 0;
    VERIFY(CM_Get_Device_Interface_List_SizeA(&size, &image_class, nullptr, 0) == CR_SUCCESS);
    VERIFY(size == std::string(own_path).size() + 2);
    VERIFY(CM_Get_Device_Interface_ListA(&image_class, nullptr, list, size - 1, 0) == CR_BUFFER_SMALL);
    VERIFY(CM_Get_Device_Interface_ListA(&image_class, nullptr, list, size, 0) == CR_SUCCESS &&
           list == std::string(own_path));
    const Owned port(CreateFileA(list, GENERIC_READ | GENERIC_WRITE, 0, nullptr, OPEN_EXISTING, 0, nullptr));
    VERIFY(send(port, "path") && receive(port, 9) == "path");
    GUID strange{1};
    VERIFY(CM_Get_Device_Interface_List_SizeW(&size, &strange, nullptr, 0) == CR_SUCCESS && size == 1);

    VERIFY(CM_Get_Device_ID_ListA("USB", list, 200, CM_GETIDLIST_FILTER_ENUMERATOR) == CR_SUCCESS &&
           list == std::string(own_id));
    DEVINST node = 0;
    char id[200] = {};
    VERIFY(CM_Locate_DevNodeA(&node, list, 0) == CR_SUCCESS && CM_Get_Device_IDA(node, id, 200, 0) == CR_SUCCESS);
    VERIFY(id == std::string(own_id));
    VERIFY(CM_Get_Device_ID_ListA("PCI", list, 200, CM_GETIDLIST_FILTER_ENUMERATOR) == CR_SUCCESS && list[0] == '\0');
}

}  // namespace

void exercise_windows() {
    for (const auto part : {hear_of_ends, use_other_doors, find_with_setupapi, find_with_cfgmgr}) part();
}
