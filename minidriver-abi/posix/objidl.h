/* What a driver needs of this header is in objbase.h. */
#pragma once

#include <objbase.h>
