#include "camera.hpp"

STDAPI DllGetClassObject(REFCLSID class_id, REFIID id, LPVOID* object) {
    return sample::get_class_object(sample::camera_class, class_id, id, object);
}

STDAPI DllCanUnloadNow() { return sample::can_unload_now(); }
