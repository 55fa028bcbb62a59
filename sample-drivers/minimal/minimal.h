/* The least that a WIA 2.0 scanner must do, in plain C: one flatbed, grey pixels, one resolution, BMP. */
#pragma once

#include <stiusd.h>
#include <wiamindr.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The bodies of DllGetClassObject and DllCanUnloadNow. */
HRESULT minimal_get_class_object(REFCLSID class_id, REFIID id, void** object);
HRESULT minimal_can_unload_now(void);

#ifdef __cplusplus
}
#endif
