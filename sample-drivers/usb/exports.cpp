#include "usb_scanner.hpp"

STDAPI DllGetClassObject(REFCLSID class_id, REFIID id, LPVOID* object) {
    return drivers::get_class_object(drivers::usb_class, class_id, id, object);
}

STDAPI DllCanUnloadNow() { return drivers::can_unload_now(); }
