/*
 * GCC's C++ library uses __in, __out, __try, min and max for its own ends. So the parts of it that a driver includes
 * are read first, between this file and after_library.h, and those names then get their Windows meanings.
 */
#pragma once

#pragma push_macro("NOMINMAX")

#ifdef __cplusplus
/* The library asks for MinGW's own printf functions, which know no %ws and take %s for narrow text in the wide ones. */
#include <bits/c++config.h>
#undef __USE_MINGW_ANSI_STDIO
#define __USE_MINGW_ANSI_STDIO 0

/* Windows headers include these. */
#include <math.h>
#include <stdlib.h>
#include <new>
#endif
