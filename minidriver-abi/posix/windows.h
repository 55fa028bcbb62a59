/*
 * The Win32 subset for Linux drivers. wia-host implements it, and the symbols resolve when a driver is loaded.
 * Any thread may call any function, with or without the device lock. Ownership is as on Windows.
 * Narrow strings are UTF-8, and paths are Linux paths.
 */
#pragma once

#include <win32/types.h>
#include <win32/errors.h>
#include <win32/guid.h>
#include <win32/bitmap.h>
#include <win32/files.h>
#include <win32/registry.h>
#include <win32/synchronization.h>
#include <win32/system.h>
#include <win32/text.h>
#include <objbase.h>
#include <oleauto.h>
#include <propidl.h>
