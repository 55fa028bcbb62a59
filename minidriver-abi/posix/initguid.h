/* On Linux DEFINE_GUID always defines, so there is nothing to switch on. */
#pragma once

#include <win32/guid.h>
