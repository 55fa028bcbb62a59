/* A subset of ATL: the smart pointers, CComBSTR and the conversions of text. */
#pragma once

#include <atlcomcli.h>
#include <atlconv.h>
#include <shlwapi.h>
