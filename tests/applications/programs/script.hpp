// What the test programs share. It needs nothing of wiad's.
#pragma once

#include <windows.h>

#include <shlwapi.h>
#include <wia.h>

#include <atomic>
#include <cstdio>
#include <functional>
#include <map>
#include <string>
#include <vector>

inline void say(const std::wstring& line) {
    char text[4096];
    const int size = WideCharToMultiByte(CP_UTF8, 0, (line + L'\n').c_str(), -1, text, sizeof text, nullptr, nullptr);
    DWORD written = 0;
    WriteFile(GetStdHandle(STD_OUTPUT_HANDLE), text, size - 1, &written, nullptr);
}

inline std::wstring code_of(HRESULT result) {
    wchar_t text[12];
    return wsprintfW(text, L"%08lX", result), text;
}

// Ends the program at a failure.
inline HRESULT must(HRESULT result) {
    if (FAILED(result)) say(L"failed " + code_of(result)), ExitProcess(3);
    return result;
}

template <class Interface>
Interface* as(IUnknown* object, REFIID id) {
    Interface* found = nullptr;
    return must(object->QueryInterface(id, reinterpret_cast<void**>(&found))), found;
}

template <class... Interfaces>
class Object : public Interfaces... {
public:
    virtual ~Object() = default;

    STDMETHODIMP QueryInterface(REFIID id, void** object) override {
        *object = find(id);
        return *object ? (AddRef(), S_OK) : E_NOINTERFACE;
    }
    STDMETHODIMP_(ULONG) AddRef() override { return ++references_; }
    STDMETHODIMP_(ULONG) Release() override {
        const ULONG left = --references_;
        if (left == 0) delete this;
        return left;
    }

private:
    virtual IUnknown* find(REFIID id) = 0;

    std::atomic<ULONG> references_ = 1;
};

inline std::wstring text_of(const PROPVARIANT& value) {
    wchar_t guid[40];
    if (value.vt == VT_BSTR) return value.bstrVal;
    if (value.vt == VT_CLSID) return StringFromGUID2(*value.puuid, guid, 40), guid;
    if (value.vt != (VT_VECTOR | VT_I4)) return value.vt == VT_EMPTY ? L"empty" : std::to_wstring(value.lVal);
    std::wstring text;
    for (ULONG i = 0; i < value.cal.cElems; ++i) text += (i == 0 ? L"" : L",") + std::to_wstring(value.cal.pElems[i]);
    return text;
}

// A number, or a name.
inline PROPSPEC spec_of(std::wstring& property) {
    PROPSPEC spec{PRSPEC_PROPID, {static_cast<PROPID>(_wtoi(property.c_str()))}};
    if (spec.propid == 0) spec.ulKind = PRSPEC_LPWSTR, spec.lpwstr = property.data();
    return spec;
}

inline std::wstring read(IUnknown* item, std::wstring property) {
    const PROPSPEC spec = spec_of(property);
    PROPVARIANT value;
    auto* storage = as<IWiaPropertyStorage>(item, IID_IWiaPropertyStorage);
    const HRESULT result = storage->ReadMultiple(1, &spec, &value);
    storage->Release();
    return result == S_OK ? text_of(value) : code_of(result);
}

// A number, a GUID in braces, or else text.
inline HRESULT write(IUnknown* item, std::wstring property, const std::wstring& text) {
    const PROPSPEC spec = spec_of(property);
    GUID guid{};
    PROPVARIANT value{};
    if (SUCCEEDED(IIDFromString(text.c_str(), &guid)))
        value.vt = VT_CLSID, value.puuid = &guid;
    else if (text.find_first_not_of(L"-0123456789") == text.npos)
        value.vt = VT_I4, value.lVal = _wtoi(text.c_str());
    else
        value.vt = VT_BSTR, value.bstrVal = SysAllocString(text.c_str());
    auto* storage = as<IWiaPropertyStorage>(item, IID_IWiaPropertyStorage);
    const HRESULT result = storage->WriteMultiple(1, &spec, &value, WIA_IPA_FIRST);
    return storage->Release(), result;
}

// The arguments are commands, each of which takes the words that it needs.
class Script {
public:
    Script(int count, wchar_t** arguments) : words_(arguments + 1, arguments + count) {}

    std::wstring word() { return words_.at(next_++); }
    int number() { return _wtoi(word().c_str()); }
    void on(const std::wstring& name, std::function<void()> action) { commands_[name] = std::move(action); }
    void step() { commands_.at(word())(); }

    int run() {
        while (next_ < words_.size()) step();
        return 0;
    }

    // The commands that either version has. `item` gives the current one.
    template <class Manager>
    void offer_common(Manager*& manager, const std::function<IUnknown*()>& item) {
        on(L"get", [=, this] { say(read(item(), word())); });
        on(L"set", [=, this] {
            const std::wstring property = word();
            must(write(item(), property, word()));
        });
        on(L"try", [=, this] {
            const std::wstring property = word();
            say(code_of(write(item(), property, word())));
        });
        on(L"valid", [=, this] {
            std::wstring property = word();
            PROPSPEC spec = spec_of(property);
            ULONG flags = 0;
            PROPVARIANT valid;
            must(as<IWiaPropertyStorage>(item(), IID_IWiaPropertyStorage)
                     ->GetPropertyAttributes(1, &spec, &flags, &valid));
            say(text_of(valid));
        });
        on(L"list", [&manager] {
            IEnumWIA_DEV_INFO* devices = nullptr;
            must(manager->EnumDeviceInfo(WIA_DEVINFO_ENUM_LOCAL, &devices));
            for (IWiaPropertyStorage* device = nullptr; devices->Next(1, &device, nullptr) == S_OK;)
                say(read(device, L"Name"));
        });
    }

private:
    std::vector<std::wstring> words_;
    std::size_t next_ = 0;
    std::map<std::wstring, std::function<void()>> commands_;
};
