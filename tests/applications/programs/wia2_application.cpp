// A WIA 2.0 application that does what its arguments say.
#include <thread>
#include <utility>

#include "script.hpp"

namespace {

// Counts the bytes, and copies them as any application would.
class Drain final : public Object<IStream> {
public:
    STDMETHODIMP Write(const void* bytes, ULONG count, ULONG* written) override {
        buffer_.assign(static_cast<const char*>(bytes), count);
        total += count;
        return *written = count, S_OK;
    }
    STDMETHODIMP Read(void*, ULONG, ULONG*) override { return E_NOTIMPL; }
    STDMETHODIMP Seek(LARGE_INTEGER, DWORD, ULARGE_INTEGER*) override { return E_NOTIMPL; }
    STDMETHODIMP SetSize(ULARGE_INTEGER) override { return S_OK; }
    STDMETHODIMP CopyTo(IStream*, ULARGE_INTEGER, ULARGE_INTEGER*, ULARGE_INTEGER*) override { return E_NOTIMPL; }
    STDMETHODIMP Commit(DWORD) override { return E_NOTIMPL; }
    STDMETHODIMP Revert() override { return E_NOTIMPL; }
    STDMETHODIMP LockRegion(ULARGE_INTEGER, ULARGE_INTEGER, DWORD) override { return E_NOTIMPL; }
    STDMETHODIMP UnlockRegion(ULARGE_INTEGER, ULARGE_INTEGER, DWORD) override { return E_NOTIMPL; }
    STDMETHODIMP Stat(STATSTG*, DWORD) override { return E_NOTIMPL; }
    STDMETHODIMP Clone(IStream**) override { return E_NOTIMPL; }

    std::uint64_t total = 0;

private:
    IUnknown* find(REFIID) override { return this; }

    std::string buffer_;
};

class Files final : public Object<IWiaTransferCallback, IWiaAppErrorHandler> {
public:
    explicit Files(std::wstring stem) : stem_(std::move(stem)) {}

    STDMETHODIMP TransferCallback(LONG, WiaTransferParams* message) override {
        if (message->lMessage != WIA_TRANSFER_MSG_STATUS) story += std::to_wstring(message->lMessage);
        return message->lMessage == WIA_TRANSFER_MSG_STATUS && on_progress ? on_progress() : S_OK;
    }

    STDMETHODIMP GetNextStream(LONG, BSTR, BSTR, IStream** stream) override {
        if (drain) return drain->AddRef(), *stream = drain, S_OK;
        return SHCreateStreamOnFileW((stem_ + std::to_wstring(++pages_) + L".bmp").c_str(),
                                     STGM_CREATE | STGM_READWRITE, stream);
    }

    STDMETHODIMP GetWindow(HWND* window) override { return *window = GetDesktopWindow(), S_OK; }

    STDMETHODIMP ReportStatus(LONG, IWiaItem2*, HRESULT status, LONG) override {
        if (std::exchange(last_status_, status) != status) say(L"status " + code_of(status));
        return status == WIA_STATUS_WARMING_UP ? S_OK : WIA_STATUS_NOT_HANDLED;
    }

    std::wstring story;
    std::function<HRESULT()> on_progress;
    bool handles_errors = false;
    Drain* drain = nullptr;

private:
    IUnknown* find(REFIID id) override {
        if (id == IID_IWiaAppErrorHandler) return handles_errors ? static_cast<IWiaAppErrorHandler*>(this) : nullptr;
        return static_cast<IWiaTransferCallback*>(this);
    }

    std::wstring stem_;
    int pages_ = 0;
    HRESULT last_status_ = S_OK;
};

class Listener final : public Object<IWiaEventCallback> {
public:
    STDMETHODIMP ImageEventCallback(const GUID*, BSTR description, BSTR, BSTR device, DWORD, BSTR item, ULONG*,
                                    ULONG) override {
        say(std::wstring(description) + L", " + device + L", " + item);
        return SetEvent(heard), S_OK;
    }

    HANDLE heard = CreateEventW(nullptr, FALSE, FALSE, nullptr);

private:
    IUnknown* find(REFIID) override { return this; }
};

IWiaDevMgr2* manager = nullptr;
IWiaItem2 *root = nullptr, *item = nullptr;

BSTR bstr(const std::wstring& text) { return SysAllocString(text.c_str()); }
IWiaTransfer* transfer() { return as<IWiaTransfer>(item, IID_IWiaTransfer); }
IWiaPropertyStorage* storage() { return as<IWiaPropertyStorage>(item, IID_IWiaPropertyStorage); }
void connect() { must(CoCreateInstance(CLSID_WiaDevMgr2, nullptr, CLSCTX_LOCAL_SERVER, IID_PPV_ARGS(&manager))); }

void download(Files* files, LONG flags = 0) {
    const HRESULT result = transfer()->Download(flags, files);
    say(code_of(result) + L' ' + files->story);
}

void offer_items(Script& script) {
    script.offer_common(manager, [] { return item; });
    script.on(L"open", [] {
        BSTR id = nullptr;
        must(manager->SelectDeviceDlgID(nullptr, 0, 0, &id)), must(manager->CreateDevice(0, id, &root)), item = root;
    });
    script.on(L"item", [&] {
        must(root->FindItemByName(0, bstr(L"0000\\Root" + script.word()), &item) == S_OK ? S_OK : E_FAIL);
    });
    script.on(L"source", [&] {
        IEnumWiaItem2* found = nullptr;
        must(root->EnumChildItems(script.word() == L"feeder" ? &WIA_CATEGORY_FEEDER : &WIA_CATEGORY_FLATBED, &found));
        must(found->Next(1, &item, nullptr) == S_OK ? S_OK : E_FAIL);
    });
    script.on(L"type", [] {
        LONG type = 0;
        must(item->GetItemType(&type)), say(code_of(type));
    });
    script.on(L"delete", [] { must(item->DeleteItem(0)); });
    script.on(L"picture", [] { must(root->DeviceCommand(0, &WIA_CMD_TAKE_PICTURE, &item)); });
    script.on(L"count", [] {
        IEnumSTATPROPSTG* all = nullptr;
        ULONG count = 0, named = 0;
        must(storage()->GetCount(&count)), must(storage()->Enum(&all));
        for (STATPROPSTG one; all->Next(1, &one, nullptr) == S_OK;) named += *one.lpwstrName != 0;
        say(std::to_wstring(count) + L' ' + std::to_wstring(named));
    });
    static GUID compatibility;
    static IStream* snapshot;
    script.on(L"snapshot", [] { must(storage()->GetPropertyStream(&compatibility, &snapshot)); });
    script.on(L"restore", [] { must(storage()->SetPropertyStream(&compatibility, snapshot)); });
    static Listener* listener;
    script.on(L"listen", [] {
        IUnknown* registration = nullptr;
        must(manager->RegisterEventCallbackInterface(0, nullptr, &WIA_EVENT_ITEM_DELETED, listener = new Listener,
                                                     &registration));
        say(L"listening");
    });
    script.on(L"hear", [] { WaitForSingleObject(listener->heard, INFINITE); });
}

void offer_transfers(Script& script) {
    script.on(L"scan", [&] { download(new Files(script.word())); });
    script.on(L"folder", [&] { download(new Files(script.word()), WIA_TRANSFER_ACQUIRE_CHILDREN); });
    script.on(L"handling", [&] {
        auto* files = new Files(script.word());
        files->handles_errors = true;
        download(files);
    });
    // Runs the next command once, within the callback.
    script.on(L"during", [&] {
        auto* files = new Files(script.word());
        files->on_progress = [&, done = false]() mutable {
            return std::exchange(done, true) ? S_OK : (script.step(), S_OK);
        };
        download(files);
    });
    // Runs the next two on another thread, once the page has begun.
    script.on(L"beside", [&] {
        auto* files = new Files(script.word());
        std::thread other;
        files->on_progress = [&] {
            if (!other.joinable()) other = std::thread([&] { script.step(), script.step(); });
            return S_OK;
        };
        download(files);
        other.join();
    });
    script.on(L"cancel", [] { must(transfer()->Cancel()); });
    script.on(L"upload", [&] {
        IStream* file = nullptr;
        must(item->CreateChildItem(WiaItemTypeImage | WiaItemTypeFile, 0, bstr(script.word()), &item));
        must(SHCreateStreamOnFileW(script.word().c_str(), STGM_READ, &file));
        say(code_of(transfer()->Upload(0, file, new Files(L""))));
    });
    script.on(L"dialog", [&] {
        LONG count = 0;
        BSTR* paths = nullptr;
        must(manager->GetImageDlg(0, nullptr, nullptr, bstr(script.word()), bstr(L"Page"), &count, &paths, &item));
        for (LONG i = 0; i < count; ++i) say(PathFindFileNameW(paths[i]));
    });
    static IWiaPreview* preview;
    script.on(L"preview", [&] {
        must(item->GetPreviewComponent(0, &preview)), must(preview->GetNewPreview(0, item, new Files(script.word())));
    });
    script.on(L"update", [&] { must(preview->UpdatePreview(0, item, new Files(script.word()))); });
    script.on(L"regions", [] { say(code_of(preview->DetectRegions(0))); });
    // Prints bytes and microseconds.
    script.on(L"time", [] {
        auto* files = new Files(L"");
        files->drain = new Drain;
        const auto start = std::chrono::steady_clock::now();
        must(transfer()->Download(0, files));
        say(std::to_wstring(files->drain->total) + L' ' +
            std::to_wstring((std::chrono::steady_clock::now() - start).count() / 1000));
    });
}

void offer_processes(Script& script) {
    // Runs the next command in another apartment, on the item as the global interface table gives it there.
    script.on(L"apartment", [&] {
        IGlobalInterfaceTable* table = nullptr;
        DWORD cookie = 0;
        must(CoCreateInstance(CLSID_StdGlobalInterfaceTable, nullptr, CLSCTX_INPROC_SERVER, IID_PPV_ARGS(&table)));
        must(table->RegisterInterfaceInGlobal(item, IID_IWiaItem2, &cookie));
        std::thread([&] {
            must(CoInitializeEx(nullptr, script.word() == L"sta" ? COINIT_APARTMENTTHREADED : COINIT_MULTITHREADED));
            must(table->GetInterfaceFromGlobal(cookie, IID_PPV_ARGS(&item)));
            connect();
            script.step();
            CoUninitialize();
        }).join();
    });
    script.on(L"child", [&] {
        wchar_t self[MAX_PATH];
        GetModuleFileNameW(nullptr, self, MAX_PATH);
        std::wstring command = L"child " + script.word();
        STARTUPINFOW start{sizeof start};
        PROCESS_INFORMATION started;
        must(CreateProcessW(self, command.data(), nullptr, nullptr, TRUE, 0, nullptr, nullptr, &start, &started)
                 ? S_OK
                 : E_FAIL);
    });
    script.on(L"say", [&] { say(script.word()); });
    script.on(L"exit", [&] { ExitProcess(script.number()); });
    script.on(L"crash", [] { RaiseException(EXCEPTION_ACCESS_VIOLATION, 0, 0, nullptr); });
    script.on(L"hang", [] { say(L"hanging"), Sleep(INFINITE); });
    script.on(L"box", [] { say(std::to_wstring(MessageBoxW(nullptr, L"Clear the jam", L"Scan", MB_RETRYCANCEL))); });
}

}  // namespace

int wmain(int count, wchar_t** arguments) {
    must(CoInitialize(nullptr));
    connect();
    Script script(count, arguments);
    offer_items(script);
    offer_transfers(script);
    offer_processes(script);
    return script.run();
}
