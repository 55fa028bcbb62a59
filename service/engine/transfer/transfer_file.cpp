#include "transfer_file.hpp"

#include "call_log.hpp"

namespace wia {
namespace {

[[noreturn]] void fail(std::string_view action) {
    const DWORD cause = GetLastError();
    throw Error::from_call(cat(action, " the transfer's temporary file"),
                           cause == ERROR_DISK_FULL ? STG_E_MEDIUMFULL : HRESULT_FROM_WIN32(cause));
}

HANDLE create_temporary_file() {
    WCHAR folder[MAX_PATH];
    WCHAR path[MAX_PATH];
    if (GetTempPathW(MAX_PATH, folder) == 0 || GetTempFileNameW(folder, L"wia", 0, path) == 0) fail("naming");
    HANDLE file = CreateFileW(path, GENERIC_READ | GENERIC_WRITE, 0, nullptr, OPEN_EXISTING,
                              FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE, nullptr);
    if (file == INVALID_HANDLE_VALUE) fail("opening");
    return file;
}

}  // namespace

TransferFile::TransferFile() : handle_(create_temporary_file()), owner_(handle_) {}

TransferFile::TransferFile(const MINIDRV_TRANSFER_CONTEXT& context) : handle_(reinterpret_cast<HANDLE>(context.hFile)) {
    if (!handle_) throw Error(E_INVALIDARG, "this is no file transfer: hFile is null");
}

std::uint64_t TransferFile::seek(std::int64_t distance, DWORD origin) {
    LARGE_INTEGER position;
    position.QuadPart = distance;
    if (!SetFilePointerEx(handle_, position, &position, origin)) fail("seeking in");
    return static_cast<std::uint64_t>(position.QuadPart);
}

void TransferFile::write(std::span<const BYTE> bytes) {
    CallLog::progress();
    for (DWORD done = 0; !bytes.empty(); bytes = bytes.subspan(done)) {
        if (!WriteFile(handle_, bytes.data(), static_cast<DWORD>(bytes.size()), &done, nullptr)) fail("writing");
    }
}

std::span<const BYTE> TransferFile::read(std::span<BYTE> buffer) {
    DWORD done = 0;
    if (!ReadFile(handle_, buffer.data(), static_cast<DWORD>(buffer.size()), &done, nullptr)) fail("reading");
    return buffer.first(done);
}

}  // namespace wia
