// A driver that is a sample with one bug. DeviceData\Sample names the sample, and DeviceData\Bug the bug.
#include <algorithm>
#include <cstring>

#include "bug.hpp"
#include "camera/camera.hpp"
#include "driver-base/device_data.hpp"
#include "driver-base/text.hpp"
#include "legacy/legacy.hpp"
#include "scanner/scanner.hpp"
#include "usb/usb_scanner.hpp"

namespace broken {
namespace {

std::vector<Bug> hooks;
Memory memory;

HRESULT through(Point point, Call call, const std::function<HRESULT(Call&)>& real) {
    call.pass = [&] { return call.result = real(call); };
    const auto run = [&](When when) {
        bool any = false;
        for (const Bug& bug : hooks) {
            if (bug.point != point || bug.when != when) continue;
            bug.hook(call, memory);
            any = true;
        }
        return any;
    };
    run(When::before);
    if (!run(When::instead)) call.pass();
    run(When::after);
    return call.result;
}

// Passes its references on to the object that it stands for, so the service counts them as ever.
template <class Interface>
class Proxy : public Interface {
public:
    STDMETHODIMP QueryInterface(REFIID id, void** object) override { return real->QueryInterface(id, object); }
    STDMETHODIMP_(ULONG) AddRef() override { return real->AddRef(); }
    STDMETHODIMP_(ULONG) Release() override { return real->Release(); }

    Interface* real = nullptr;
};

class StreamProxy final : public Proxy<IStream> {
public:
    STDMETHODIMP Write(const void* data, ULONG size, ULONG* written) override {
        const auto* first = static_cast<const BYTE*>(data);
        const HRESULT result = through(Point::write, {.bytes = {first, first + size}}, [&](Call& c) {
            return real->Write(c.bytes.data(), static_cast<ULONG>(c.bytes.size()), nullptr);
        });
        ++memory.writes;
        if (written) *written = size;
        return result;
    }
    STDMETHODIMP Seek(LARGE_INTEGER move, DWORD origin, ULARGE_INTEGER* position) override {
        return through(Point::seek, {}, [&](Call&) { return real->Seek(move, origin, position); });
    }
    STDMETHODIMP Read(void* data, ULONG size, ULONG* read) override { return real->Read(data, size, read); }
    STDMETHODIMP SetSize(ULARGE_INTEGER size) override { return real->SetSize(size); }
    STDMETHODIMP Stat(STATSTG* status, DWORD flags) override { return real->Stat(status, flags); }
    STDMETHODIMP CopyTo(IStream*, ULARGE_INTEGER, ULARGE_INTEGER*, ULARGE_INTEGER*) override { return E_NOTIMPL; }
    STDMETHODIMP Commit(DWORD) override { return E_NOTIMPL; }
    STDMETHODIMP Revert() override { return E_NOTIMPL; }
    STDMETHODIMP LockRegion(ULARGE_INTEGER, ULARGE_INTEGER, DWORD) override { return E_NOTIMPL; }
    STDMETHODIMP UnlockRegion(ULARGE_INTEGER, ULARGE_INTEGER, DWORD) override { return E_NOTIMPL; }
    STDMETHODIMP Clone(IStream**) override { return E_NOTIMPL; }
};

class StreamCallbackProxy final : public Proxy<IWiaMiniDrvTransferCallback> {
public:
    STDMETHODIMP GetNextStream(LONG flags, BSTR name, BSTR full_name, IStream** stream) override {
        *stream = nullptr;
        const HRESULT result = through(Point::next_stream, {.root_name = full_name, .stream = stream},
                                       [&](Call& c) { return real->GetNextStream(flags, name, c.root_name, stream); });
        ++memory.streams;
        memory.writes = 0;
        if (*stream) memory.stream = stream_.real = std::exchange(*stream, &stream_);
        return result;
    }
    STDMETHODIMP SendMessage(LONG flags, WiaTransferParams* message) override {
        return through(Point::message, {.message = message}, [&](Call&) { return real->SendMessage(flags, message); });
    }

private:
    StreamProxy stream_;
};

class CallbackProxy final : public Proxy<IWiaMiniDrvCallBack> {
public:
    STDMETHODIMP QueryInterface(REFIID id, void** object) override {
        const HRESULT result = real->QueryInterface(id, object);
        if (FAILED(result) || id != IID_IWiaMiniDrvTransferCallback) return result;
        memory.callback = streams_.real = static_cast<IWiaMiniDrvTransferCallback*>(*object);
        *object = &streams_;
        return result;
    }
    STDMETHODIMP MiniDrvCallback(LONG reason, LONG status, LONG percent, LONG offset, LONG length,
                                 PMINIDRV_TRANSFER_CONTEXT context, LONG reserved) override {
        const HRESULT result =
            through(Point::band, {.number = reason, .transfer = context, .offset = offset}, [&](Call& c) {
                return real->MiniDrvCallback(c.number, status, percent, c.offset, length, context, reserved);
            });
        ++memory.writes;
        return result;
    }

private:
    StreamCallbackProxy streams_;
};

class Wrapper final : public drivers::ComObject {
public:
    ~Wrapper() override {
        through(Point::destroy, {}, [&](Call&) { return sample_.reset(), S_OK; });
    }

    STDMETHODIMP Initialize(IStiDeviceControl* control, DWORD version, HKEY key) override {
        const std::string bug = drivers::read_device_data(key, "Bug").value_or("");
        for (const std::span<const Bug> table : {bugs(), picture_bugs()})
            std::copy_if(table.begin(), table.end(), std::back_inserter(hooks),
                         [&](const Bug& hook) { return hook.name == bug; });
        const std::string name = drivers::read_device_data(key, "Sample").value_or("scanner");
        sample_ = (name == "legacy"   ? drivers::legacy_class
                   : name == "camera" ? drivers::camera_class
                   : name == "usb"    ? drivers::usb_class
                                      : drivers::scanner_class)
                      .create();
        memory = {.usd = sample_.get(), .sample = sample_.get(), .driver = this, .control = control, .key = key};
        return through(Point::initialize, {}, [&](Call&) { return sample_->Initialize(control, version, key); });
    }
    STDMETHODIMP GetCapabilities(STI_USD_CAPS* caps) override {
        return through(Point::sti_capabilities, {.sti_capabilities = caps},
                       [&](Call&) { return sample_->GetCapabilities(caps); });
    }
    STDMETHODIMP GetStatus(STI_DEVICE_STATUS* status) override {
        return through(Point::status, {.status = status}, [&](Call&) { return sample_->GetStatus(status); });
    }
    STDMETHODIMP Diagnostic(STI_DIAG* diagnostic) override {
        return through(Point::diagnostic, {}, [&](Call&) { return sample_->Diagnostic(diagnostic); });
    }
    STDMETHODIMP Escape(STI_RAW_CONTROL_CODE code, LPVOID in, DWORD in_size, LPVOID out, DWORD out_size,
                        LPDWORD written) override {
        return through(Point::escape, {},
                       [&](Call&) { return sample_->Escape(code, in, in_size, out, out_size, written); });
    }
    STDMETHODIMP LockDevice() override {
        return through(Point::sti_lock, {}, [&](Call&) { return sample_->LockDevice(); });
    }
    STDMETHODIMP SetNotificationHandle(HANDLE event) override {
        if (event) memory.event = event;
        return through(Point::set_handle, {.handle = event},
                       [&](Call& c) { return sample_->SetNotificationHandle(c.handle); });
    }
    STDMETHODIMP GetNotificationData(STINOTIFY* data) override {
        return through(Point::notification, {.notification = data},
                       [&](Call&) { return sample_->GetNotificationData(data); });
    }
    STDMETHODIMP UnLockDevice() override { return sample_->UnLockDevice(); }
    STDMETHODIMP DeviceReset() override { return sample_->DeviceReset(); }
    STDMETHODIMP GetLastError(LPDWORD error) override { return sample_->GetLastError(error); }
    STDMETHODIMP GetLastErrorInfo(STI_ERROR_INFO* error) override { return sample_->GetLastErrorInfo(error); }
    STDMETHODIMP RawReadData(LPVOID, LPDWORD, LPOVERLAPPED) override { return E_NOTIMPL; }
    STDMETHODIMP RawWriteData(LPVOID, DWORD, LPOVERLAPPED) override { return E_NOTIMPL; }
    STDMETHODIMP RawReadCommand(LPVOID, LPDWORD, LPOVERLAPPED) override { return E_NOTIMPL; }
    STDMETHODIMP RawWriteCommand(LPVOID, DWORD, LPOVERLAPPED) override { return E_NOTIMPL; }

    STDMETHODIMP drvInitializeWia(BYTE* context, LONG flags, BSTR id, BSTR root_name, IUnknown* sti, IUnknown* outer,
                                  IWiaDrvItem** root, IUnknown** inner, LONG* error) override {
        memory.device_id = id;
        ++memory.connections;
        return through(Point::connect, {.context = context, .error = error, .root_name = root_name, .root = root},
                       [&](Call& c) {
                           const HRESULT result = sample_->drvInitializeWia(
                               context, flags, memory.device_id.data(), c.root_name, sti, outer, root, inner, error);
                           memory.root = *root;
                           return result;
                       });
    }
    STDMETHODIMP drvUnInitializeWia(BYTE* context) override {
        --memory.connections;
        return through(Point::disconnect, {context}, [&](Call&) { return sample_->drvUnInitializeWia(context); });
    }
    STDMETHODIMP drvLockWiaDevice(BYTE* context, LONG flags, LONG* error) override {
        return serve(Point::lock, {context, error},
                     [&](Call&) { return sample_->drvLockWiaDevice(context, flags, error); });
    }
    STDMETHODIMP drvUnLockWiaDevice(BYTE* context, LONG flags, LONG* error) override {
        return serve(Point::unlock, {context, error},
                     [&](Call&) { return sample_->drvUnLockWiaDevice(context, flags, error); });
    }
    STDMETHODIMP drvInitItemProperties(BYTE* context, LONG flags, LONG* error) override {
        return serve(drivers::Item(context).is_root() ? Point::init_root : Point::init_item, {context, error},
                     [&](Call&) { return sample_->drvInitItemProperties(context, flags, error); });
    }
    STDMETHODIMP drvReadItemProperties(BYTE* context, LONG flags, ULONG count, const PROPSPEC* specs,
                                       LONG* error) override {
        return serve(Point::read, {context, error, 0, {specs, count}},
                     [&](Call&) { return sample_->drvReadItemProperties(context, flags, count, specs, error); });
    }
    STDMETHODIMP drvValidateItemProperties(BYTE* context, LONG flags, ULONG count, const PROPSPEC* specs,
                                           LONG* error) override {
        return serve(drivers::Item(context).is_root() ? Point::validate_root : Point::validate,
                     {context, error, 0, {specs, count}}, [&](Call& c) {
                         return sample_->drvValidateItemProperties(context, flags, static_cast<ULONG>(c.specs.size()),
                                                                   c.specs.data(), error);
                     });
    }
    STDMETHODIMP drvAcquireItemData(BYTE* context, LONG flags, MINIDRV_TRANSFER_CONTEXT* transfer,
                                    LONG* error) override {
        CallbackProxy callback;
        if (transfer->pIWiaMiniDrvCallBack) callback.real = std::exchange(transfer->pIWiaMiniDrvCallBack, &callback);
        memory.streams = memory.writes = 0;
        memory.stream = nullptr;
        return serve(Point::acquire, {.context = context, .error = error, .number = flags, .transfer = transfer},
                     [&](Call&) { return sample_->drvAcquireItemData(context, flags, transfer, error); });
    }
    STDMETHODIMP drvGetWiaFormatInfo(BYTE* context, LONG flags, LONG* count, WIA_FORMAT_INFO** list,
                                     LONG* error) override {
        return serve(Point::formats, {.context = context, .error = error, .count = count, .formats = list},
                     [&](Call&) { return sample_->drvGetWiaFormatInfo(context, flags, count, list, error); });
    }
    STDMETHODIMP drvGetCapabilities(BYTE* context, LONG kinds, LONG* count, WIA_DEV_CAP_DRV** list,
                                    LONG* error) override {
        return serve(Point::capabilities,
                     {.context = context, .error = error, .number = kinds, .count = count, .capabilities = list},
                     [&](Call& c) { return sample_->drvGetCapabilities(context, c.number, count, list, error); });
    }
    STDMETHODIMP drvDeviceCommand(BYTE* context, LONG flags, const GUID* command, IWiaDrvItem** made,
                                  LONG* error) override {
        return serve(Point::command, {.context = context, .error = error, .guid = command},
                     [&](Call&) { return sample_->drvDeviceCommand(context, flags, command, made, error); });
    }
    STDMETHODIMP drvNotifyPnpEvent(const GUID* event, BSTR id, ULONG reserved) override {
        return through(Point::pnp, {.guid = event},
                       [&](Call&) { return sample_->drvNotifyPnpEvent(event, id, reserved); });
    }
    STDMETHODIMP drvDeleteItem(BYTE* context, LONG flags, LONG* error) override {
        return serve(Point::erase, {context, error},
                     [&](Call&) { return sample_->drvDeleteItem(context, flags, error); });
    }
    STDMETHODIMP drvFreeDrvItemContext(LONG, BYTE* block, LONG* error) override {
        return serve(Point::free_context, {block, error}, [](Call&) { return S_OK; });
    }
    STDMETHODIMP drvGetDeviceErrorStr(LONG flags, LONG value, LPOLESTR* text, LONG* error) override {
        return serve(Point::error_text, {.error = error, .text = text},
                     [&](Call&) { return sample_->drvGetDeviceErrorStr(flags, value, text, error); });
    }
    STDMETHODIMP drvWriteItemProperties(BYTE* context, LONG flags, MINIDRV_TRANSFER_CONTEXT* transfer,
                                        LONG* error) override {
        return sample_->drvWriteItemProperties(context, flags, transfer, error);
    }
    STDMETHODIMP drvAnalyzeItem(BYTE* context, LONG flags, LONG* error) override {
        return sample_->drvAnalyzeItem(context, flags, error);
    }

private:
    static HRESULT serve(Point point, Call call, const std::function<HRESULT(Call&)>& real) {
        if (call.error) *call.error = 0;
        return through(point, std::move(call), real);
    }

    std::unique_ptr<drivers::ComObject> sample_;
};

class LonerFactory final : public Proxy<IClassFactory> {
public:
    STDMETHODIMP CreateInstance(IUnknown* outer, REFIID id, void** object) override {
        return outer && refuses ? CLASS_E_NOAGGREGATION : real->CreateInstance(nullptr, id, object);
    }
    STDMETHODIMP LockServer(BOOL lock) override { return real->LockServer(lock); }

    bool refuses = false;
};

const drivers::DriverClass wrapper_class{{0x5C1A7EBA, 0x3B64, 0x4D52, {0x9A, 0x0E, 0x77, 0x69, 0x61, 0x64, 0x00, 0x01}},
                                         drivers::create_driver<Wrapper>};

}  // namespace
}  // namespace broken

STDAPI DllGetClassObject(REFCLSID class_id, REFIID id, LPVOID* object) {
    using namespace broken;
    const auto fault = static_cast<ClassFault>(class_id.Data4[7]);
    const bool loner = fault == ClassFault::no_aggregation || fault == ClassFault::ignored_outer;
    const HRESULT result = drivers::get_class_object(wrapper_class, loner ? wrapper_class.id : class_id, id, object);
    static LonerFactory factory;
    factory.refuses = fault == ClassFault::no_aggregation;
    if (loner) factory.real = static_cast<IClassFactory*>(std::exchange(*object, &factory));
    return result;
}

STDAPI DllCanUnloadNow() { return drivers::can_unload_now(); }
