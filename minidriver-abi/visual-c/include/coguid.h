/* The ids of COM's own interfaces, which MinGW declares in cguid.h. */
#pragma once

#include <objbase.h>
#include <cguid.h>
