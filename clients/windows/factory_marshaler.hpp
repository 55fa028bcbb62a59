// Applications ask for a local server, and their objects must live in their own process. So the server's class
// factory marshals itself as no more than its class id, and comes out as the DLL's factory for that class.
#pragma once

#include "class_ids.hpp"
#include "com_object.hpp"

namespace wia::windows {

// The server's factory. The DLL's unmarshaler is one too.
class FactoryMarshaler : public ComObject<IMarshal, IClassFactory> {
public:
    explicit FactoryMarshaler(const CLSID& id) : id_(id) {}

    STDMETHODIMP GetUnmarshalClass(REFIID, void*, DWORD, void*, DWORD, CLSID* id) override {
        return *id = unmarshaler_class, S_OK;
    }
    STDMETHODIMP GetMarshalSizeMax(REFIID, void*, DWORD, void*, DWORD, DWORD* size) override {
        return *size = sizeof id_, S_OK;
    }
    STDMETHODIMP MarshalInterface(IStream* stream, REFIID, void*, DWORD, void*, DWORD) override {
        return WriteClassStm(stream, id_);
    }
    STDMETHODIMP UnmarshalInterface(IStream*, REFIID, void**) override { return E_UNEXPECTED; }
    STDMETHODIMP DisconnectObject(DWORD) override { return S_OK; }
    STDMETHODIMP CreateInstance(IUnknown*, REFIID, void**) override { return E_UNEXPECTED; }
    STDMETHODIMP LockServer(BOOL) override { return S_OK; }

    STDMETHODIMP ReleaseMarshalData(IStream* stream) override {
        CLSID ignored{};
        return ReadClassStm(stream, &ignored);
    }

private:
    CLSID id_;
};

}  // namespace wia::windows
