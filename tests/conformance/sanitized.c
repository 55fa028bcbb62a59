/* The minimal sample, built with sanitizers and coverage, after a fault that SANITIZED_FAULT chooses. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "minimal/minimal.h"

static __attribute__((noinline)) void commit_fault(const char* fault) {
    volatile int number = INT_MAX;
    volatile char* volatile block = malloc(8);
    if (strcmp(fault, "overflow") == 0) block[8] = 1;
    if (strcmp(fault, "undefined") == 0) number += 1;
    if (strcmp(fault, "leak") != 0) free((char*)block);
    block = NULL; /* NOLINT(clang-analyzer-unix.Malloc) */
}

STDAPI DllGetClassObject(REFCLSID class_id, REFIID id, LPVOID* object) {
    const char* fault = getenv("SANITIZED_FAULT");
    commit_fault(fault ? fault : "");
    return minimal_get_class_object(class_id, id, object);
}

STDAPI DllCanUnloadNow(void) { return minimal_can_unload_now(); }
