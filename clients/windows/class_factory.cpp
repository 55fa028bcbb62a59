// The exports of wiad-client.dll.
#include "device_manager.hpp"
#include "factory_marshaler.hpp"

namespace wia::windows {
namespace {

class Unmarshaler final : public FactoryMarshaler {
public:
    Unmarshaler() : FactoryMarshaler(unmarshaler_class) {}

    STDMETHODIMP UnmarshalInterface(IStream* stream, REFIID id, void** object) override {
        CLSID wanted{};
        const HRESULT result = ReadClassStm(stream, &wanted);
        return FAILED(result) ? result : DllGetClassObject(wanted, id, object);
    }
};

class Factory final : public ComObject<IClassFactory> {
public:
    explicit Factory(const CLSID& id) : id_(id) {}

    STDMETHODIMP CreateInstance(IUnknown* outer, REFIID id, void** object) override {
        return answer([&] {
            cleared(object);
            if (outer) return CLASS_E_NOAGGREGATION;
            if (id_ == unmarshaler_class) return make_object<Unmarshaler>()->QueryInterface(id, object);
            return make_device_manager(id_ == CLSID_WiaDevMgr ? DriverModel::wia1 : DriverModel::wia2)
                ->QueryInterface(id, object);
        });
    }

    STDMETHODIMP LockServer(BOOL) override { return S_OK; }

private:
    CLSID id_;
};

}  // namespace
}  // namespace wia::windows

// The DLL stays even after CoUninitialize, since its threads for events never end.
STDAPI DllGetClassObject(REFCLSID class_id, REFIID id, void** object) {
    using namespace wia::windows;
    if (class_id != CLSID_WiaDevMgr && class_id != CLSID_WiaDevMgr2 && class_id != unmarshaler_class)
        return CLASS_E_CLASSNOTAVAILABLE;
    HMODULE self = nullptr;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS,
                       reinterpret_cast<LPCWSTR>(&unmarshaler_class), &self);
    return answer([&] { return make_object<Factory>(class_id)->QueryInterface(id, object); });
}
