/* The driver kit's name for one version of wiamindr.h. Here one header has every version. */
#pragma once

#include <wiamindr.h>
