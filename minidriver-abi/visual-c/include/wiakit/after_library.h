/* See before_library.h. */
#pragma once

#pragma pop_macro("NOMINMAX")

#undef __try
#define __in
#define __out

#include <sal.h>
#include <specstrings.h>
#include <driverspecs.h>
#include <wiakit/annotations.h>
