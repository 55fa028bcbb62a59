/* How the codes for DeviceIoControl are made. */
#pragma once

#include <windows.h>

#define METHOD_BUFFERED 0
#define FILE_ANY_ACCESS 0
#define CTL_CODE(type, function, method, access) \
    ((DWORD)(type) << 16 | (DWORD)(access) << 14 | (DWORD)(function) << 2 | (DWORD)(method))
