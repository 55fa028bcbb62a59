// A driver that calls a function which nothing provides.
#include <windows.h>

STDAPI NoSuchFunction();

STDAPI DllGetClassObject(REFCLSID, REFIID, LPVOID*) { return NoSuchFunction(); }
