#pragma once

#include <windows.h>

// What a test adds to the plain driver.
void before_scan(HKEY device_data);
