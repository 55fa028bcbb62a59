/* COM: the class factory, and the inner unknown through which the service aggregates the driver. */
#include <stdlib.h>

#include "driver.h"

static const CLSID own_class = {0x5C1A7E04, 0x3B64, 0x4D52, {0x9A, 0x0E, 0x77, 0x69, 0x61, 0x64, 0x00, 0x04}};

/* Drivers, references to the factory and LockServer calls. */
static LONG module_users;

static ULONG STDMETHODCALLTYPE inner_add_ref(IUnknown* self) {
    return InterlockedIncrement(&DRIVER_OF(self, inner)->references);
}

static ULONG STDMETHODCALLTYPE inner_release(IUnknown* self) {
    Driver* driver = DRIVER_OF(self, inner);
    const LONG left = InterlockedDecrement(&driver->references);
    if (left > 0) return left;
    unlink_tree(driver);
    SysFreeString(driver->device_id);
    SysFreeString(driver->root_name);
    free(driver);
    InterlockedDecrement(&module_users);
    return 0;
}

static HRESULT STDMETHODCALLTYPE inner_query(IUnknown* self, REFIID id, void** object) {
    Driver* driver = DRIVER_OF(self, inner);
    if (!object) return E_POINTER;
    *object = NULL;
    if (IsEqualIID(id, &IID_IUnknown)) *object = self;
    if (IsEqualIID(id, &IID_IStiUSD)) *object = &driver->sti;
    if (IsEqualIID(id, &IID_IWiaMiniDrv)) *object = &driver->wia;
    if (!*object) return E_NOINTERFACE;
    IUnknown* counted = *object == self ? self : driver->outer;
    counted->lpVtbl->AddRef(counted);
    return S_OK;
}

static IUnknownVtbl inner_methods = {inner_query, inner_add_ref, inner_release};

static ULONG STDMETHODCALLTYPE factory_add_ref(IClassFactory* self) { return InterlockedIncrement(&module_users); }

static ULONG STDMETHODCALLTYPE factory_release(IClassFactory* self) { return InterlockedDecrement(&module_users); }

static HRESULT STDMETHODCALLTYPE factory_query(IClassFactory* self, REFIID id, void** object) {
    if (!object) return E_POINTER;
    *object = IsEqualIID(id, &IID_IUnknown) || IsEqualIID(id, &IID_IClassFactory) ? self : NULL;
    if (!*object) return E_NOINTERFACE;
    factory_add_ref(self);
    return S_OK;
}

static HRESULT STDMETHODCALLTYPE factory_create(IClassFactory* self, IUnknown* outer, REFIID id, void** object) {
    if (!object) return E_POINTER;
    *object = NULL;
    if (outer && !IsEqualIID(id, &IID_IUnknown)) return CLASS_E_NOAGGREGATION;
    Driver* driver = malloc(sizeof *driver);
    if (!driver) return E_OUTOFMEMORY;
    *driver = (Driver){.inner = {&inner_methods},
                       .sti = {&sti_methods},
                       .wia = {&wia_methods},
                       .outer = outer ? outer : &driver->inner,
                       .references = 1};
    InterlockedIncrement(&module_users);
    const HRESULT result = inner_query(&driver->inner, id, object);
    inner_release(&driver->inner);
    return result;
}

static HRESULT STDMETHODCALLTYPE factory_lock(IClassFactory* self, BOOL lock) {
    InterlockedExchangeAdd(&module_users, lock ? 1 : -1);
    return S_OK;
}

static IClassFactoryVtbl factory_methods = {factory_query, factory_add_ref, factory_release, factory_create,
                                            factory_lock};
static IClassFactory factory = {&factory_methods};

HRESULT minimal_get_class_object(REFCLSID class_id, REFIID id, void** object) {
    if (!object) return E_POINTER;
    *object = NULL;
    return IsEqualCLSID(class_id, &own_class) ? factory_query(&factory, id, object) : CLASS_E_CLASSNOTAVAILABLE;
}

HRESULT minimal_can_unload_now(void) { return InterlockedExchangeAdd(&module_users, 0) == 0 ? S_OK : S_FALSE; }
