// wia-run.exe PROGRAM [ARGUMENT]... runs the application in a job, so that none of its processes outlasts this one.
#include <shlwapi.h>

#include <algorithm>

#include "class_service.hpp"
#include "com_object.hpp"
#include "message_boxes.hpp"
#include "windows_faults.hpp"

namespace wia::windows {
namespace {

constexpr DWORD glance = 50;
constexpr int most_starts = 3;
constexpr DWORD missing_library = 0xC0000135;
constexpr int set_child_subreaper = 36;

std::wstring own_path() {
    std::wstring path(32768, L'\0');
    path.resize(GetModuleFileNameW(nullptr, path.data(), static_cast<DWORD>(path.size())));
    return path;
}

// Wine now and then fails to start a process, as it does a host.
OwnedHandle start_in(HANDLE job, std::wstring command) {
    STARTUPINFOW start{sizeof start};
    PROCESS_INFORMATION started{};
    for (int attempt = 1; !CreateProcessW(nullptr, command.data(), nullptr, nullptr, TRUE, CREATE_SUSPENDED, nullptr,
                                          nullptr, &start, &started);
         ++attempt) {
        if (attempt == most_starts)
            throw Error::from_call("starting the application", HRESULT_FROM_WIN32(GetLastError()));
    }
    const OwnedHandle thread(started.hThread);
    linux_call(LinuxCall::prctl, set_child_subreaper, 0);
    AssignProcessToJobObject(job, started.hProcess);
    ResumeThread(thread.get());
    return OwnedHandle(started.hProcess);
}

// Wine's desktop is a process, which its first user starts and all runs share. So it must neither be in this run's job,
// nor keep its output open.
void start_desktop() {
    constexpr int write_only = 1, copy_until_exec = 1030, above_standard = 3;
    const std::int64_t error_output = linux_call(LinuxCall::fcntl, 2, copy_until_exec, above_standard);
    const std::int64_t nothing = linux_call(LinuxCall::open, "/dev/null", write_only);
    linux_call(LinuxCall::dup2, nothing, 2);
    linux_call(LinuxCall::close, nothing);
    const HANDLE error_handle = GetStdHandle(STD_ERROR_HANDLE);
    SetStdHandle(STD_ERROR_HANDLE, nullptr);
    GetDesktopWindow();
    SetStdHandle(STD_ERROR_HANDLE, error_handle);
    linux_call(LinuxCall::dup2, error_output, 2);
    linux_call(LinuxCall::close, error_output);
}

// One that was just ending then is started again by the application, and outlasts this process.
bool is_desktop(ULONG_PTR id) {
    const OwnedHandle process(OpenProcess(PROCESS_QUERY_LIMITED_INFORMATION, FALSE, static_cast<DWORD>(id)));
    WCHAR path[MAX_PATH] = {};
    DWORD length = MAX_PATH;
    QueryFullProcessImageNameW(process.get(), 0, path, &length);
    return lowercase(to_utf8(path)).ends_with("\\system32\\explorer.exe");
}

bool has_processes(HANDLE job) {
    JOBOBJECT_BASIC_PROCESS_ID_LIST one{};
    QueryInformationJobObject(job, JobObjectBasicProcessIdList, &one, sizeof one, nullptr);
    return one.NumberOfAssignedProcesses > 1 ||
           (one.NumberOfProcessIdsInList == 1 && !is_desktop(one.ProcessIdList[0]));
}

// Wine gives a process that a signal has ended the status 0. This gives what a shell would.
DWORD status_after_signal() {
    int status = 0;
    linux_call(LinuxCall::wait4, -1, &status, 0, 0);
    return (status & 0x7F) == 0 ? 0 : 128 + (status & 0x7F);
}

// An exit status on Linux has only 8 bits.
void explain(DWORD status) {
    const auto* fault = std::ranges::find(windows_faults, status, &WindowsFault::code);
    if (status == missing_library)
        tell("the application needs a DLL that is neither beside it nor part of Wine");
    else if (status != 0 && fault != std::end(windows_faults))
        tell(cat("the application crashed with ", fault->name));
}

int run(const std::wstring& command) {
    // Ctrl-C is the application's.
    SetConsoleCtrlHandler([](DWORD) { return TRUE; }, TRUE);
    start_desktop();
    offer_classes(own_path());
    for (const wchar_t* name : {L"TEMP", L"TMP"})
        SetEnvironmentVariableW(name, to_wide(variable(temporary_variable)).c_str());
    const OwnedHandle job(CreateJobObjectW(nullptr, nullptr));
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{
        {.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_BREAKAWAY_OK}};
    SetInformationJobObject(job.get(), JobObjectExtendedLimitInformation, &limits, sizeof limits);
    // Wine forks twice. For that moment this process adopts orphans, so that the application is its child on Linux.
    linux_call(LinuxCall::prctl, set_child_subreaper, 1);
    const OwnedHandle process = start_in(job.get(), command);

    MessageBoxes boxes(job.get());
    const bool unseen = !variable(unseen_variable).empty();
    while (WaitForSingleObject(process.get(), glance) == WAIT_TIMEOUT) {
        if (unseen) boxes.answer_all();
    }
    DWORD status = 0;
    GetExitCodeProcess(process.get(), &status);
    if (status == 0) status = status_after_signal();
    explain(status);
    // A program that has done no more than start another leaves the work to that one.
    for (; status == 0 && has_processes(job.get()); Sleep(glance)) {
        if (unseen) boxes.answer_all();
    }
    return static_cast<int>(status);
}

}  // namespace
}  // namespace wia::windows

int main() {
    using namespace wia::windows;
    const std::wstring arguments = PathGetArgsW(GetCommandLineW());
    if (arguments == serve_argument) return serve_classes();
    linux_call(LinuxCall::write, started_descriptor, "", 1);
    try {
        return run(arguments);
    } catch (const wia::Error& error) {
        return tell(error.what()), 1;
    }
}
