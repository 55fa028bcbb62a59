/* The driver kit's name for one version of wia.h. Here one header has every version. */
#pragma once

#include <wia.h>
