#include <strsafe.h>

#include <future>

#include "bench.hpp"

namespace wia::test {

TEST_CASE("Formats follow Visual C++, and bounded strings are cut short") {
    wchar_t wide[40];
    char narrow[6];
    CHECK(_snwprintf(wide, 40, L"%s %S %ls %hs %ld %I64d %03x", L"a", "b", L"c", "d", LONG{-1}, 1LL << 40, 10) == 28);
    CHECK(text_of(wide) == "a b c d -1 1099511627776 00a");
    CHECK(_snprintf(narrow, 3, "%ws", L"four") < 0);
    CHECK((StringCchPrintfA(narrow, 6, "%d", 1234567) == STRSAFE_E_INSUFFICIENT_BUFFER &&
           std::string(narrow) == "12345"));
    CHECK((StringCchCopyW(wide, 4, L"ab") == S_OK && StringCchCatW(wide, 4, L"cd") == STRSAFE_E_INSUFFICIENT_BUFFER &&
           text_of(wide) == "abc"));
    const Bstr counted(SysAllocStringLen(L"a\0b", 3));
    CHECK((SysStringLen(counted.get()) == 3 && SysStringLen(nullptr) == 0));
}

TEST_CASE("Events reset as they were told to, and wake a thread that waits") {
    const OwnedHandle automatic(CreateEventW(nullptr, FALSE, TRUE, nullptr));
    const OwnedHandle manual(CreateEventW(nullptr, TRUE, FALSE, nullptr));
    CHECK((WaitForSingleObject(automatic.get(), 0) == WAIT_OBJECT_0 &&
           WaitForSingleObject(automatic.get(), 0) == WAIT_TIMEOUT));
    const HANDLE both[] = {automatic.get(), manual.get()};
    auto waiting = std::async(std::launch::async, [&] { return WaitForMultipleObjects(2, both, FALSE, INFINITE); });
    SetEvent(manual.get());
    CHECK((waiting.get() == WAIT_OBJECT_0 + 1 && WaitForSingleObject(manual.get(), 0) == WAIT_OBJECT_0));
    CHECK(WaitForSingleObject(nullptr, 0) == WAIT_FAILED);
}

TEST_CASE("The registry reports sizes, converts between widths, and knows a closed key") {
    HKEY key = nullptr;
    REQUIRE(RegCreateKeyExA(HKEY_CURRENT_USER, "Software\\Test", 0, nullptr, 0, KEY_ALL_ACCESS, nullptr, &key,
                            nullptr) == ERROR_SUCCESS);
    RegSetValueExA(key, "Name", 0, REG_SZ, reinterpret_cast<const BYTE*>("abc"), 4);
    wchar_t text[4];
    DWORD size = 2;
    CHECK((RegQueryValueExW(key, L"NAME", nullptr, nullptr, reinterpret_cast<BYTE*>(text), &size) == ERROR_MORE_DATA &&
           size == sizeof text));
    CHECK((RegQueryValueExW(key, L"NAME", nullptr, nullptr, reinterpret_cast<BYTE*>(text), &size) == ERROR_SUCCESS &&
           text_of(text) == "abc"));
    CHECK(RegQueryValueExW(key, L"Other", nullptr, nullptr, nullptr, &size) == ERROR_FILE_NOT_FOUND);
    CHECK(RegCloseKey(key) == ERROR_SUCCESS);
    CHECK(RegCloseKey(key) == ERROR_INVALID_HANDLE);
}

}  // namespace wia::test
