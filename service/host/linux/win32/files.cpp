#include "devices.hpp"

#include <fcntl.h>
#include <strsafe.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include <wia/descriptor.hpp>
#include <wia/text.hpp>

#include "setbacks.hpp"

using namespace wia::win32;

namespace {

struct File : KernelObject {
    explicit File(int number) : descriptor(number) {}
    wia::Descriptor descriptor;
};

BOOL fail_with_errno() {
    switch (errno) {
    case ENOENT: return fail(ERROR_FILE_NOT_FOUND);
    case EACCES:
    case EBADF:
    case EISDIR: return fail(ERROR_ACCESS_DENIED);
    case EEXIST: return fail(ERROR_FILE_EXISTS);
    case ENOSPC:
    case EDQUOT:
    case EFBIG: return fail(ERROR_DISK_FULL);
    case EINVAL: return fail(ERROR_INVALID_PARAMETER);
    default: return fail(ERROR_GEN_FAILURE);
    }
}

}  // namespace

HANDLE CreateFileA(LPCSTR path, DWORD access, DWORD, LPSECURITY_ATTRIBUTES, DWORD disposition, DWORD flags, HANDLE) {
    if (const auto device = open_device && path ? open_device(path, flags & FILE_FLAG_OVERLAPPED) : std::nullopt)
        return *device ? open_handle(*device) : (fail(ERROR_FILE_NOT_FOUND), INVALID_HANDLE_VALUE);
    int mode = !(access & GENERIC_WRITE) ? O_RDONLY : access & GENERIC_READ ? O_RDWR : O_WRONLY;
    if (disposition == CREATE_NEW) mode |= O_CREAT | O_EXCL;
    if (disposition == CREATE_ALWAYS) mode |= O_CREAT | O_TRUNC;
    if (disposition == OPEN_ALWAYS) mode |= O_CREAT;
    const int descriptor = open(path ? path : "", mode | O_CLOEXEC | O_NOCTTY, 0666);
    if (descriptor < 0) {
        fail_with_errno();
        if (path && GetLastError() == ERROR_FILE_NOT_FOUND) wia::note_missing_file(path);
        return INVALID_HANDLE_VALUE;
    }
    if (flags & FILE_FLAG_DELETE_ON_CLOSE) unlink(path);
    return open_handle(std::make_shared<File>(descriptor));
}

HANDLE CreateFileW(LPCWSTR path, DWORD access, DWORD sharing, LPSECURITY_ATTRIBUTES security, DWORD disposition,
                   DWORD flags, HANDLE model) {
    return CreateFileA(wia::to_utf8(path ? path : L"").c_str(), access, sharing, security, disposition, flags, model);
}

BOOL ReadFile(HANDLE file, LPVOID buffer, DWORD size, LPDWORD done, LPOVERLAPPED overlapped) {
    if (done) *done = 0;
    if (const auto device = std::dynamic_pointer_cast<Device>(find_object(file)))
        return device->read({static_cast<BYTE*>(buffer), size}, done, overlapped);
    const auto object = object_of<File>(file);
    if (!object) return FALSE;
    if (overlapped) return fail(ERROR_NOT_SUPPORTED);
    const ssize_t count = TEMP_FAILURE_RETRY(read(object->descriptor.get(), buffer, size));
    if (count < 0) return fail_with_errno();
    if (done) *done = static_cast<DWORD>(count);
    return TRUE;
}

BOOL WriteFile(HANDLE file, LPCVOID buffer, DWORD size, LPDWORD done, LPOVERLAPPED overlapped) {
    if (done) *done = 0;
    if (const auto device = std::dynamic_pointer_cast<Device>(find_object(file)))
        return device->write({static_cast<const BYTE*>(buffer), size}, done, overlapped);
    const auto object = object_of<File>(file);
    if (!object) return FALSE;
    if (overlapped) return fail(ERROR_NOT_SUPPORTED);
    if (!wia::write_all(object->descriptor.get(), {static_cast<const char*>(buffer), size})) return fail_with_errno();
    if (done) *done = size;
    return TRUE;
}

BOOL SetFilePointerEx(HANDLE file, LARGE_INTEGER distance, PLARGE_INTEGER position, DWORD origin) {
    const auto object = object_of<File>(file);
    if (!object) return FALSE;
    const int whence = origin == FILE_BEGIN ? SEEK_SET : origin == FILE_CURRENT ? SEEK_CUR : SEEK_END;
    const off_t reached = lseek(object->descriptor.get(), distance.QuadPart, whence);
    if (reached < 0) return errno == EINVAL ? fail(ERROR_NEGATIVE_SEEK) : fail_with_errno();
    if (position) position->QuadPart = reached;
    return TRUE;
}

DWORD SetFilePointer(HANDLE file, LONG low, PLONG high, DWORD origin) {
    LARGE_INTEGER position{};
    position.QuadPart = low;
    if (high) position.HighPart = *high;
    if (!SetFilePointerEx(file, position, &position, origin)) return INVALID_SET_FILE_POINTER;
    if (high) *high = position.HighPart;
    return position.LowPart;
}

BOOL GetFileSizeEx(HANDLE file, PLARGE_INTEGER size) {
    const auto object = object_of<File>(file);
    if (!object) return FALSE;
    struct stat status {};
    if (fstat(object->descriptor.get(), &status) != 0) return fail_with_errno();
    size->QuadPart = status.st_size;
    return TRUE;
}

DWORD GetTempPathW(DWORD size, LPWSTR path) {
    const char* chosen = std::getenv("TMPDIR");
    const std::wstring folder = wia::to_wide(chosen && *chosen ? chosen : "/tmp") + L"/";
    return static_cast<DWORD>(folder.size()) + (SUCCEEDED(StringCchCopyW(path, size, folder.c_str())) ? 0 : 1);
}

UINT GetTempFileNameW(LPCWSTR folder, LPCWSTR prefix, UINT unique, LPWSTR path) {
    std::string name = wia::cat(wia::to_utf8(folder), "/", wia::to_utf8(prefix), "XXXXXX");
    if (unique != 0 || name.size() >= MAX_PATH) return static_cast<UINT>(fail(ERROR_INVALID_PARAMETER));
    if (!wia::Descriptor(mkostemp(name.data(), O_CLOEXEC))) return static_cast<UINT>(fail_with_errno());
    StringCchCopyW(path, MAX_PATH, wia::to_wide(name).c_str());
    return 1;
}
