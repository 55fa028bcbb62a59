#include "minimal.h"

STDAPI DllGetClassObject(REFCLSID class_id, REFIID id, LPVOID* object) {
    return minimal_get_class_object(class_id, id, object);
}

STDAPI DllCanUnloadNow(void) { return minimal_can_unload_now(); }
